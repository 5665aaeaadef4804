// A proportional controller may say "heat" between its pulses. A circuit's own checks learn that,
// but not while the meter cannot tell whose pause it is. All figures are assumptions.
import { DAY_MS, HOUR_MS } from '../../time/durations.js';
import { has, type Conclusion } from './accounts.js';

const PAUSES_TO_LEARN = 3;
const PAUSES_APART_MS = HOUR_MS;
const REMEMBERED_MS = 7 * DAY_MS;

export class Pauses {
  private pausing = 0;
  private readonly seen = new Map<number, { count: number; atMs: number }>();

  /** Whether this circuit's call says nothing about the present moment. */
  areKnown(index: number, nowMs: number): boolean {
    const seen = this.seen.get(index);
    return seen !== undefined && seen.count >= PAUSES_TO_LEARN && nowMs - seen.atMs < REMEMBERED_MS;
  }

  /** `called` is by the circuits' points, and `count` is how many circuits there are. */
  follow({ doubt, likely, on }: Conclusion, called: number, count: number, nowMs: number): void {
    const resumed = this.pausing & called & on;
    for (let index = 0; index < count && resumed !== 0; index++) {
      if (!has(resumed, index)) continue;
      const last = this.seen.get(index);
      const goesOn = last && (this.areKnown(index, nowMs) || nowMs - last.atMs <= PAUSES_APART_MS);
      this.seen.set(index, { count: goesOn ? last.count + 1 : 1, atMs: nowMs });
    }
    let paused = doubt?.trouble === 'dead' ? doubt.suspects : 0;
    for (const index of this.seen.keys()) {
      if (this.areKnown(index, nowMs) && likely.some((one) => !has(one.on, index)))
        paused |= 1 << index;
    }
    this.pausing = (this.pausing | paused) & called & ~on;
  }
}
