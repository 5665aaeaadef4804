import { convert } from '../../units/units.js';
import { roundUp } from '../arithmetic.js';
import type { CableType } from '../catalogue/cable-type.js';

/** Below this many metres of cable for each metre of pipe, the cable runs straight. */
export const LEAST_SPIRAL_RATIO = 1.1;

/** Above this, the US guide asks for parallel lines or a stronger cable. */
export const US_MOST_SPIRAL_RATIO = 1.5;

/** The distance between turns that puts `ratio` metres of cable on each metre of pipe. */
export function spiralPitchM(outerDiameterM: number, ratio: number): number {
  return (Math.PI * outerDiameterM) / Math.sqrt(ratio ** 2 - 1);
}

export function spiralRatio(outerDiameterM: number, pitchM: number): number {
  return Math.hypot(1, (Math.PI * outerDiameterM) / pitchM);
}

/** The US guide's pitch: for the ratio's next tenth, and in whole inches, rounded to more cable. */
export function usPitchM(outerDiameterM: number, ratio: number): number {
  const pitchIn = convert(spiralPitchM(outerDiameterM, roundUp(ratio, 0.1)), 'm', 'in');
  return convert(Math.max(Math.floor(pitchIn), 1), 'in', 'm');
}

/** The diameter of the curve that a spiralled cable follows. */
export function bendDiameterM(outerDiameterM: number, ratio: number): number {
  return (outerDiameterM * ratio ** 2) / (ratio ** 2 - 1);
}

/** The US guide gives no limit for its cables. */
export function leastBendDiameterM(type: CableType): number {
  if (type.kits === 'rscc') return 0;
  return type.technology === 'self-limiting' ? 0.064 : 0.025;
}
