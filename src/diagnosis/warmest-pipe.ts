// The warmest that a pipe of still water can be, by the heat that it gets and the air around it.
import { SECOND_MS } from '../time/durations.js';
import { referenceWPerMK } from './heat-loss-fit.js';
import type { Scene } from './scene.js';

/** The least that it may lose, as a share of its measured loss and of its design's. Assumed. */
const LEAST_LOSS = { measured: 0.9, design: 0.6 };

/** One poll on from `fromC`. Undefined unless the pipe's size, length and insulation are known. */
export function warmestAfter(
  { pipe, memory, spanMs }: Scene,
  fromC: number,
  airC: number,
  powerW: number,
): number | undefined {
  const measured = referenceWPerMK(memory.heatLoss);
  const designed = pipe?.lossWPerMK ?? 0;
  const loss = measured ? LEAST_LOSS.measured * measured : LEAST_LOSS.design * designed;
  if (!pipe?.lengthM || loss === 0) return undefined;
  const restsAtC = airC + powerW / pipe.lengthM / loss;
  const timeConstantMs = (SECOND_MS * pipe.capacityJPerMK) / loss;
  return fromC + (restsAtC - fromC) * -Math.expm1(-spanMs / timeConstantMs);
}
