import { DateTime, IANAZone } from 'luxon';
import { HOUR_MS, MINUTE_MS } from '../time/durations.js';

/** Time zones change their offset on a quarter of an hour. */
const OFFSET_HOLDS_MS = 15 * MINUTE_MS;

/**
 * The site's wall clock, counted as if it showed UTC, so that schedules are plain arithmetic.
 * It stands still through the hour that autumn repeats, so nothing happens twice.
 */
export class LocalTime {
  private readonly zone: IANAZone;
  private quarter = NaN;
  private offsetMs = 0;
  private latestMs = -Infinity;

  constructor(timezone: string) {
    this.zone = IANAZone.create(timezone);
  }

  at(timeMs: number): number {
    const quarter = Math.floor(timeMs / OFFSET_HOLDS_MS);
    if (quarter !== this.quarter) {
      this.quarter = quarter;
      this.offsetMs = this.zone.offset(timeMs) * MINUTE_MS;
    }
    const localMs = timeMs + this.offsetMs;
    const isRepeated = localMs < this.latestMs && this.latestMs - localMs <= HOUR_MS;
    if (!isRepeated) this.latestMs = localMs;
    return this.latestMs;
  }

  toTimeMs(localMs: number): number {
    return DateTime.fromMillis(localMs, { zone: 'utc' })
      .setZone(this.zone, { keepLocalTime: true })
      .toMillis();
  }
}
