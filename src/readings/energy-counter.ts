// What two readings of a kWh counter say. Diagnosis and history both go by this.
import { HOUR_MS } from '../time/durations.js';

/** A counter that gains more than this many times the design's power, and one step, has jumped. */
const MOST_POWER_FACTOR = 4;
export const COARSEST_STEP_KWH = 1;

export interface CounterReading {
  kwh: number;
  timeMs: number;
}

/** The reading before a jump, and the energy that was counted for the jump. */
export interface Jump extends CounterReading {
  countedKwh: number;
}

export interface CounterTrail extends CounterReading {
  /** Kept until the counter moves again, which shows whether the jump was a wild reading. */
  jump?: Jump | undefined;
}

export function mostUsedKwh(durationMs: number, designW: number): number {
  return ((MOST_POWER_FACTOR * designW) / 1000) * (Math.max(0, durationMs) / HOUR_MS);
}

function mostGainKwh(earlier: Readonly<CounterReading>, timeMs: number, designW: number): number {
  return COARSEST_STEP_KWH + mostUsedKwh(timeMs - earlier.timeMs, designW);
}

/**
 * The energy since the trail's reading: the counter's gain, unless it was reset, rolled over or
 * replaced. Then it is `estimatedKwh`, or what the counter has gathered since zero if that is more.
 * After a wild reading, the trail goes back to the one before it, and the result may be negative.
 */
export function energySinceKwh(
  trail: CounterTrail,
  counterKwh: number,
  timeMs: number,
  designW: number,
  estimatedKwh: number,
): number {
  const { jump } = trail;
  const gainKwh = counterKwh - trail.kwh;
  const mostKwh = mostGainKwh(trail, timeMs, designW);
  const follows = gainKwh >= 0 && gainKwh <= mostKwh;
  if (jump) {
    trail.jump = undefined;
    const acrossKwh = counterKwh - jump.kwh;
    const isBack = acrossKwh >= 0 && acrossKwh <= mostGainKwh(jump, timeMs, designW);
    // After a long gap, either reading may fit. The nearer one is believed.
    if (isBack && (!follows || acrossKwh < gainKwh)) {
      trail.timeMs = jump.timeMs;
      return acrossKwh - jump.countedKwh;
    }
  }
  if (follows) return gainKwh;
  const startedAgain = gainKwh < 0 && counterKwh <= mostKwh && counterKwh < -gainKwh;
  const countedKwh = Math.max(estimatedKwh, startedAgain ? counterKwh : 0);
  trail.jump = { kwh: trail.kwh, timeMs: trail.timeMs, countedKwh };
  return countedKwh;
}
