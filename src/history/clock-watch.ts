import type { Instant } from '../time/clock.js';
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../time/durations.js';
import { isClockSet } from '../time/wall-clock.js';

/**
 * Why the wall clock is not believed.
 * `unset`: it shows a time such as 1970. `behind`: it started before the newest record.
 * `resumed`: after a reboot it went on from about where it had stopped. `stepped`: it jumped.
 */
export type ClockDoubt = 'unset' | 'behind' | 'resumed' | 'stepped';

const SMALLEST_STEP_MS = 10 * SECOND_MS;
/** A clock that is set, and that nothing corrects for this long, is believed. */
export const SETTLING_MS = 15 * MINUTE_MS;
/** A computer without a battery clock starts at the time that it last saved, plus its start-up. */
const LONGEST_RESUME_GAP_MS = 2 * HOUR_MS;

export interface EarlierRun {
  newestRecordMs: number | null;
  /** Whether the computer has been restarted since. */
  rebooted: boolean;
}

function differs(aMs: number, bMs: number): boolean {
  return Math.abs(aMs - bMs) >= SMALLEST_STEP_MS;
}

/** Compares the wall clock with the monotonic one, to tell when it is fit to date history. */
export class ClockWatch {
  doubt: ClockDoubt | undefined;
  private doubtedSinceMs = 0;
  private offsetMs: number | undefined;
  private believedOffsetMs: number | undefined;

  constructor(private readonly earlier: EarlierRun) {}

  /** Gives how far the wall clock has jumped since the last call, or 0. */
  observe(now: Instant): number {
    const previousMs = this.offsetMs;
    const offsetMs = (this.offsetMs = now.timeMs - now.monotonicMs);
    const stepMs =
      previousMs !== undefined && differs(offsetMs, previousMs) ? offsetMs - previousMs : 0;

    if (previousMs === undefined || stepMs !== 0) {
      this.doubt = this.judge(now.timeMs, offsetMs, previousMs === undefined);
      this.doubtedSinceMs = now.monotonicMs;
    } else if (isClockSet(now.timeMs) && now.monotonicMs - this.doubtedSinceMs >= SETTLING_MS) {
      this.doubt = undefined;
    }
    if (!this.doubt) this.believedOffsetMs = offsetMs;
    return stepMs;
  }

  private judge(timeMs: number, offsetMs: number, starting: boolean): ClockDoubt | undefined {
    if (!isClockSet(timeMs)) return 'unset';
    if (this.believedOffsetMs !== undefined) {
      return differs(offsetMs, this.believedOffsetMs) ? 'stepped' : undefined;
    }
    // No time was believed yet, so a step is the correction that was waited for.
    const gapMs = timeMs - (this.earlier.newestRecordMs ?? -Infinity);
    if (gapMs <= -SMALLEST_STEP_MS) return 'behind';
    const resumed = starting && this.earlier.rebooted && gapMs < LONGEST_RESUME_GAP_MS;
    return resumed ? 'resumed' : undefined;
  }
}
