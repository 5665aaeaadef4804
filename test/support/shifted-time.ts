import { tempFile } from './files.js';

/** The environment of a process whose wall clock is `shiftMs` ahead of this one's. */
export function shiftedEnvironment(shiftMs) {
  return {
    ...process.env,
    CLOCK_SHIFT_FILE: tempFile('shift', `${shiftMs}`),
    NODE_OPTIONS: `--import=${new URL('shifted-clock.js', import.meta.url)}`,
  };
}
