// A delay counts only time in which its condition was being watched.

/** A silence longer than this many of the source's usual intervals is a gap. */
const INTERVALS_IN_A_GAP = 3;

export interface Delay {
  seenForMs: number;
  /** Null while the condition is unknown. */
  lastSeenMs: number | null;
  lastIntervalMs: number;
}

export function newDelay(): Delay {
  return { seenForMs: 0, lastSeenMs: null, lastIntervalMs: 0 };
}

/** Notes one more sighting, and gives how long the condition has been seen in all. */
export function sight(delay: Delay, monotonicMs: number, pollMs: number): number {
  if (delay.lastSeenMs !== null) {
    const intervalMs = Math.max(0, monotonicMs - delay.lastSeenMs);
    // A replay or a slow source keeps its own pace, which the interval before this one shows.
    const usualMs = Math.max(pollMs, delay.lastIntervalMs);
    if (intervalMs <= INTERVALS_IN_A_GAP * usualMs) delay.seenForMs += intervalMs;
    delay.lastIntervalMs = intervalMs;
  }
  delay.lastSeenMs = monotonicMs;
  return delay.seenForMs;
}

/** Keeps what was seen, so that a fault which shows only in short heating spells still adds up. */
export function pause(delay: Delay): void {
  delay.lastSeenMs = null;
}
