/** A moment on both clocks. Durations use `monotonicMs`, because the wall clock can step. */
export interface Instant {
  /** Wall-clock milliseconds since 1970 (UTC). */
  timeMs: number;
  /** Milliseconds from an arbitrary start. It never steps, and means nothing after a restart. */
  monotonicMs: number;
}

export type CancelTimer = () => void;

/** The only way in which the service learns the time or waits, so that tests can drive both. */
export interface Clock {
  now(): Instant;
  after(delayMs: number, action: () => void): CancelTimer;
  every(intervalMs: number, action: () => void): CancelTimer;
}

export const systemClock: Clock = {
  now: () => ({ timeMs: Date.now(), monotonicMs: performance.now() }),
  after(delayMs, action) {
    const timer = setTimeout(action, delayMs);
    return () => clearTimeout(timer);
  },
  every(intervalMs, action) {
    const timer = setInterval(action, intervalMs);
    return () => clearInterval(timer);
  },
};
