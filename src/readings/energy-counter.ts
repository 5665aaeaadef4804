// What two readings of a kWh counter say. Diagnosis and history both go by this.
import { HOUR_MS } from '../time/durations.js';

/** A counter that gains more than this many times the design's power, and one step, has jumped. */
const MOST_POWER_FACTOR = 4;
export const COARSEST_STEP_KWH = 1;

export interface CounterReading {
  kwh: number;
  timeMs: number;
}

/**
 * The energy since `earlier`: the counter's gain, unless it was reset, rolled over or replaced.
 * Then it is `estimatedKwh`, or what the counter has gathered since zero if that is more.
 */
export function energySinceKwh(
  earlier: Readonly<CounterReading>,
  counterKwh: number,
  timeMs: number,
  designW: number,
  estimatedKwh: number,
): number {
  const gainKwh = counterKwh - earlier.kwh;
  const hours = Math.max(0, timeMs - earlier.timeMs) / HOUR_MS;
  const mostKwh = COARSEST_STEP_KWH + ((MOST_POWER_FACTOR * designW) / 1000) * hours;
  if (gainKwh >= 0 && gainKwh <= mostKwh) return gainKwh;
  const startedAgain = gainKwh < 0 && counterKwh <= mostKwh && counterKwh < -gainKwh;
  return Math.max(estimatedKwh, startedAgain ? counterKwh : 0);
}
