// A delay counts only time in which its condition was being watched.

/** A silence longer than this many of the source's usual intervals is a gap. */
const INTERVALS_IN_A_GAP = 3;

/** A poll ends a little sooner or later each time: by this share of its interval, up to a limit. */
const JITTER = { share: 0.1, mostMs: 200 };

export interface Delay {
  seenForMs: number;
  lastSeenMs: number;
  lastIntervalMs: number;
  /** Whether the condition has been unknown since it was last seen. */
  paused: boolean;
}

export function newDelay(monotonicMs: number): Delay {
  return { seenForMs: 0, lastSeenMs: monotonicMs, lastIntervalMs: 0, paused: false };
}

/** Notes one more sighting, and gives how long the condition has been seen in all. */
export function sight(delay: Delay, monotonicMs: number, pollMs: number): number {
  const intervalMs = Math.max(0, monotonicMs - delay.lastSeenMs);
  // A replay or a slow source keeps its own pace, which the interval before this one shows.
  const usualMs = Math.max(pollMs, delay.lastIntervalMs);
  const watched = !delay.paused && intervalMs <= INTERVALS_IN_A_GAP * usualMs;
  // A lone sighting is worth one poll, or a link that drops every other one would hide a fault.
  delay.seenForMs += watched ? intervalMs : Math.min(intervalMs, pollMs);
  if (!delay.paused) delay.lastIntervalMs = intervalMs;
  delay.lastSeenMs = monotonicMs;
  delay.paused = false;
  return delay.seenForMs;
}

/** A delay of three polls ends at the third, even if that comes a few milliseconds early. */
export function hasRunOut(seenForMs: number, delayMs: number, pollMs: number): boolean {
  const jitterMs = seenForMs > 0 ? Math.min(JITTER.share * pollMs, JITTER.mostMs) : 0;
  return seenForMs + jitterMs >= delayMs;
}

/** Keeps what was seen, so that a fault which shows only in short heating spells still adds up. */
export function pause(delay: Delay, monotonicMs: number): void {
  // A device may share its id with a circuit, and is silent on that circuit's kinds.
  if (delay.lastSeenMs !== monotonicMs) delay.paused = true;
}
