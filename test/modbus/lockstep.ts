// Simulated time over real sockets. Time moves only while no byte is on its way, so a timeout
// fires exactly when a reply was withheld, however busy the machine is.
import { setImmediate as nextTurn, setTimeout as pause } from 'node:timers/promises';
import { openWire } from '../../src/modbus/wire.js';

const START_MS = Date.parse('2026-01-15T00:00:00Z');

export function lockstep() {
  const timers = new Set();
  const ends = new Set();
  const farEnds = new Map();
  let nowMs = 0;

  function schedule(delayMs, action, intervalMs) {
    const timer = { dueMs: nowMs + delayMs, action, intervalMs };
    timers.add(timer);
    return () => void timers.delete(timer);
  }

  function open(bus) {
    const wire = openWire(bus);
    const end = { sent: 0, received: 0, key: undefined };
    const write = wire.stream.write.bind(wire.stream);
    wire.stream.write = (bytes) => {
      end.sent += bytes.length;
      return write(bytes);
    };
    wire.stream.on('data', (bytes) => (end.received += bytes.length));
    wire.opened.then(
      () => (end.key = wire.stream.localPort ?? 'serial'),
      () => undefined,
    );
    ends.add(end);
    function release() {
      if (end.key !== 'serial') farEnds.delete(end.key);
      end.key = undefined;
      return wire.release().then(() => void ends.delete(end));
    }
    return { ...wire, release };
  }

  function isStill(end) {
    const far = farEnds.get(end.key);
    return far && !far.closing && far.received === end.sent && far.sent === end.received;
  }

  async function stillness() {
    for (let turns = 0, stillTurns = 0; stillTurns < 2; turns++) {
      await (turns < 200 ? nextTurn() : pause(1));
      stillTurns = [...ends].every(isStill) ? stillTurns + 1 : 0;
    }
  }

  async function run(untilMs, isDone) {
    for (await stillness(); !isDone(); await stillness()) {
      const [timer] = [...timers].sort((a, b) => a.dueMs - b.dueMs);
      if (!timer || timer.dueMs > untilMs) return;
      nowMs = timer.dueMs;
      if (timer.intervalMs) timer.dueMs += timer.intervalMs;
      else timers.delete(timer);
      timer.action();
    }
  }

  const clock = {
    now: () => ({ timeMs: START_MS + nowMs, monotonicMs: nowMs }),
    after: (delayMs, action) => schedule(delayMs, action),
    every: (intervalMs, action) => schedule(intervalMs, action, intervalMs),
  };
  return {
    clock,
    /** The options that put a channel on this time. */
    channels: { clock, open },
    /** For the far end: its byte counts, by the near end's port. */
    farEnds,
    timerCount: () => timers.size,
    async advance(durationMs) {
      const untilMs = nowMs + durationMs;
      await run(untilMs, () => false);
      nowMs = untilMs;
    },
    /** Lets time pass until `promise` settles. */
    async until(promise) {
      let settled = false;
      const result = promise.finally(() => (settled = true));
      await run(Infinity, () => settled);
      if (!settled) throw new Error('This would hang: no timer is left, and no byte is on its way');
      return result;
    },
  };
}
