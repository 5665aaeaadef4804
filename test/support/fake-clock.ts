/** A clock that moves only when told to. `step` moves the wall clock alone, as NTP does. */
export function fakeClock(start = '2026-01-15T00:00:00Z') {
  let wallOffsetMs = Date.parse(start);
  let monotonicMs = 0;
  const timers = new Set();

  function schedule(delayMs, action, intervalMs) {
    const timer = { dueMs: monotonicMs + delayMs, action, intervalMs };
    timers.add(timer);
    return () => void timers.delete(timer);
  }

  function nextDue(untilMs) {
    const due = [...timers].filter((timer) => timer.dueMs <= untilMs);
    return due.sort((a, b) => a.dueMs - b.dueMs)[0];
  }

  return {
    now: () => ({ timeMs: wallOffsetMs + monotonicMs, monotonicMs }),
    after: (delayMs, action) => schedule(delayMs, action),
    every: (intervalMs, action) => schedule(intervalMs, action, intervalMs),
    timerCount: () => timers.size,
    step(deltaMs) {
      wallOffsetMs += deltaMs;
    },
    advance(durationMs) {
      const untilMs = monotonicMs + durationMs;
      for (let timer = nextDue(untilMs); timer; timer = nextDue(untilMs)) {
        monotonicMs = timer.dueMs;
        if (timer.intervalMs) timer.dueMs += timer.intervalMs;
        else timers.delete(timer);
        timer.action();
      }
      monotonicMs = untilMs;
    },
  };
}
