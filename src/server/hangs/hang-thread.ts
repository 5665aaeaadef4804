// Runs in a thread of its own, and ends the process when the main thread no longer beats.
import { rmSync, writeFileSync, writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';

export interface HangThreadData {
  /** The main thread sets this to 0, and this thread counts it up. */
  missedBeats: Int32Array;
  beatMs: number;
  markAfterBeats: number;
  killAfterBeats: number;
  markFile: string;
}

const STANDARD_ERROR = 2;
const { missedBeats, beatMs, markAfterBeats, killAfterBeats, markFile } =
  workerData as HangThreadData;
let isMarked = false;

function evenOnABadDisk(write: () => unknown): void {
  try {
    write();
  } catch {
    // The restart matters more than the record of it.
  }
}

// Beats are counted, not timed, so that a computer that was suspended does not seem hung.
setInterval(() => {
  const missed = Atomics.add(missedBeats, 0, 1);
  // The mark comes early, as a supervisor or a person may kill the process first.
  if (isMarked !== missed >= markAfterBeats) {
    isMarked = !isMarked;
    evenOnABadDisk(() =>
      isMarked ? writeFileSync(markFile, '', { flush: true }) : rmSync(markFile),
    );
  }
  if (missed < killAfterBeats) return;
  const words = 'Heatwarden hangs, and ends itself to be restarted.\n';
  evenOnABadDisk(() => writeSync(STANDARD_ERROR, words));
  process.kill(process.pid, 'SIGKILL');
}, beatMs);
