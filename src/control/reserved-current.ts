import type { Installation, Load } from '../design/index.js';
import { knownCurrentA, limitingType, statedCurrentA, type LearnedLoad } from '../design/load.js';
import { wetFactor } from '../design/wet-output.js';

/** The supply may be 10 % high, and a cable's resistance 5 % below its label. */
const HEADROOM = 1.1 / 0.95;
/** Assumed: how much more than an estimate or an unverified rating a circuit may draw. */
const ROUGH_HEADROOM = 1.3;

export interface Supplied {
  design: Installation;
  load: Load;
}

/** What the current limit sets aside for a circuit: its breaker's rating, if nothing else is known. */
export function reservedCurrentA(
  { design, load }: Supplied,
  learned: LearnedLoad | undefined,
): number {
  const headroom = HEADROOM * wetFactor(design, limitingType(load));
  const knownA = knownCurrentA(load, learned);
  if (knownA !== undefined) return headroom * knownA;
  const seedA = statedCurrentA(load);
  return seedA === undefined ? (design.breakerA ?? 0) : headroom * ROUGH_HEADROOM * seedA;
}
