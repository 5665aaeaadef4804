// How a three-phase load is wired. Its three elements are taken to be resistive.
import type { Lines } from '../readings/parts.js';

export const connections = ['star', 'star-no-neutral', 'delta'] as const;
export type Connection = (typeof connections)[number];

export const SQRT3 = Math.sqrt(3);

interface Wired {
  connection?: Connection | undefined;
}

export function lineCount({ connection }: Wired): number {
  return connection ? 3 : 1;
}

/** What a healthy load takes for each ampere in a line. `voltageV` is from phase to neutral. */
export function wattsPerAmp(design: Wired, voltageV: number): number {
  return lineCount(design) * voltageV;
}

/** What lies across the cable itself. */
export function cableVoltageV({ connection }: Wired, voltageV: number): number {
  return connection === 'delta' ? SQRT3 * voltageV : voltageV;
}

/**
 * The currents in the delta that draws these line currents, each opposite its line: L2–L3 first.
 * Three wires' currents close a triangle, and the elements' are its corners' distances from the
 * point where they meet at 120°.
 */
export function deltaCurrentsA([l1, l2, l3]: Lines): Lines {
  const squares = l1 ** 2 + l2 ** 2 + l3 ** 2;
  const heron = squares ** 2 - 2 * (l1 ** 4 + l2 ** 4 + l3 ** 4);
  const totalA = Math.sqrt((squares + SQRT3 * Math.sqrt(Math.max(0, heron))) / 2);
  const opposite = (lineA: number): number =>
    totalA > 0 ? Math.max(0, (totalA ** 2 + squares - 3 * lineA ** 2) / (3 * totalA)) : 0;
  return [opposite(l1), opposite(l2), opposite(l3)];
}

/** Without a neutral, the sum of U × I over the lines would overstate an unbalanced load. */
export function threePhasePowerW(connection: Connection, linesA: Lines, phasesV: Lines): number {
  const [v1, v2, v3] = phasesV;
  if (connection === 'star') return v1 * linesA[0] + v2 * linesA[1] + v3 * linesA[2];
  const [i23, i31, i12] = deltaCurrentsA(linesA);
  return (SQRT3 * (i23 * (v2 + v3) + i31 * (v3 + v1) + i12 * (v1 + v2))) / 2;
}
