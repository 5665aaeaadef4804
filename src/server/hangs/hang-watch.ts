// Gets a process that hangs restarted: it ends itself, and it stops answering systemd's watchdog.
import { execFile } from 'node:child_process';
import { Worker } from 'node:worker_threads';
import type { Logger } from 'pino';
import { errorMessage } from '../../input/problems.js';
import type { CancelTimer, Clock } from '../../time/clock.js';
import { MINUTE_MS } from '../../time/durations.js';
import type { HangThreadData } from './hang-thread.js';

const LONGEST_HANG_MS = MINUTE_MS;
const KILL_AFTER_BEATS = 60;
const MARK_AFTER_BEATS = 15;
const PINGS_IN_A_LIMIT = 4;

/** Half of systemd's `WatchdogSec`, so that we act, and leave the mark, before it does. */
function longestHangMs(): number {
  const systemdMs = Number(process.env.WATCHDOG_USEC) / 1000;
  return systemdMs > 0 ? systemdMs / 2 : LONGEST_HANG_MS;
}

/** `markFile` is left behind by a process that was killed while it hung. Gives the way to stop. */
export function endWhenHung(markFile: string, clock: Clock, log: Logger): () => Promise<void> {
  const workerData: HangThreadData = {
    missedBeats: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)),
    beatMs: longestHangMs() / KILL_AFTER_BEATS,
    markAfterBeats: MARK_AFTER_BEATS,
    killAfterBeats: KILL_AFTER_BEATS,
    markFile,
  };
  const thread = new Worker(new URL('hang-thread.js', import.meta.url), { workerData });
  thread.on('error', (error) => log.error(`A hang would go unnoticed: ${errorMessage(error)}`));
  const stopBeating = clock.every(workerData.beatMs, () =>
    Atomics.store(workerData.missedBeats, 0, 0),
  );
  return async () => {
    await thread.terminate();
    stopBeating();
  };
}

/** Says "ready" and "alive" to systemd, if it listens. Node.js cannot write to its kind of socket. */
export function reportToSystemd(clock: Clock, log: Logger): CancelTimer {
  if (!process.env.NOTIFY_SOCKET) return () => undefined;
  let hasFailed = false;
  const ping = (): void => {
    execFile('systemd-notify', ['READY=1', 'WATCHDOG=1'], (error) => {
      if (error && !hasFailed) log.error(`systemd could not be told: ${errorMessage(error)}`);
      hasFailed = error !== null;
    });
  };
  ping();
  return clock.every(longestHangMs() / PINGS_IN_A_LIMIT, ping);
}
