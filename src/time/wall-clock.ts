/** Heatwarden did not exist before this, so an earlier time comes from a clock that was never set. */
export const EARLIEST_REAL_TIME_MS = Date.UTC(2025, 0, 1);

export function isClockSet(timeMs: number): boolean {
  return timeMs >= EARLIEST_REAL_TIME_MS;
}
