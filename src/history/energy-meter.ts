// Books one circuit's energy by its kWh counter, and by its power while that cannot be trusted.
import {
  COARSEST_STEP_KWH,
  energySinceKwh,
  mostUsedKwh,
  type CounterTrail,
  type Jump,
} from '../readings/energy-counter.js';
import type { Instant } from '../time/clock.js';

/** A counter is stuck if it stands still while the power adds up to this. */
const STUCK_KWH = 2 * COARSEST_STEP_KWH;

/** A counter does not count kWh if it runs this far ahead of what the cable can draw. */
const TOO_FAST_KWH = 2 * COARSEST_STEP_KWH;

/** A counter's last reading, and the energy that has been booked beyond it. */
export type CounterMark = [
  circuit: string,
  kwh: number,
  timeMs: number,
  aheadKwh: number,
  point?: string,
  jump?: Jump | null,
];

/**
 * It runs for each circuit in each poll. Amounts pass through its fields, which change in place,
 * because V8 allocates each fraction that is passed to a call or returned from it.
 */
export class EnergyMeter implements CounterTrail {
  /** NaN until the counter has been read. */
  kwh = NaN;
  timeMs = NaN;
  jump: Jump | undefined = undefined;
  /** Booked from the power since that reading, and so taken off the counter's next gain. */
  aheadKwh = 0;
  /** What the power adds up to while the counter waits for its next step. It is not booked. */
  waitingKwh = 0;
  /** What the last `read` found is to be booked. It is never negative. */
  dueKwh = 0;
  /** The time of the reading from which that was counted. */
  dueSinceMs = NaN;
  /** It counts in a smaller unit, or for a far larger load. It stays so until the next reload. */
  isTooFast = false;
  private leadKwh = 0;
  private movedMs = 0;

  constructor(
    readonly point: string,
    private readonly designW: number,
  ) {}

  read(reading: { value: number }, now: Instant): void {
    this.dueKwh = 0;
    if (Number.isNaN(this.kwh)) this.aheadKwh = this.waitingKwh = 0;
    else if (reading.value === this.kwh) this.standStill();
    else this.advance(reading, now);
    this.dueSinceMs = this.timeMs;
    this.kwh = reading.value;
    this.timeMs = now.timeMs;
  }

  private standStill(): void {
    if (this.aheadKwh + this.waitingKwh < STUCK_KWH) return;
    this.dueKwh = this.waitingKwh;
    this.aheadKwh += this.waitingKwh;
    this.waitingKwh = 0;
  }

  /** Each move counts as one step at most, so that no single jump or wild reading decides. */
  private watchPace(gainKwh: number, timeMs: number): void {
    const allowedKwh = mostUsedKwh(timeMs - this.movedMs, this.designW);
    const stepKwh = Math.max(-COARSEST_STEP_KWH, Math.min(gainKwh, COARSEST_STEP_KWH));
    this.leadKwh = Math.max(0, this.leadKwh + stepKwh - allowedKwh);
    this.movedMs = timeMs;
    if (this.leadKwh > TOO_FAST_KWH) this.isTooFast = true;
  }

  private advance({ value }: { value: number }, { timeMs }: Instant): void {
    this.watchPace(value - this.kwh, timeMs);
    const estimatedKwh = this.aheadKwh + this.waitingKwh;
    const usedKwh = energySinceKwh(this, value, timeMs, this.designW, estimatedKwh);
    const excessKwh = Math.max(0, this.aheadKwh - usedKwh);
    this.dueKwh = Math.max(0, usedKwh - this.aheadKwh);
    // Working off a large excess, as a stuck counter leaves, would show hours of heat as none.
    this.aheadKwh = excessKwh <= COARSEST_STEP_KWH ? excessKwh : 0;
    this.waitingKwh = 0;
  }
}
