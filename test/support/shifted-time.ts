import { tempFile } from './files.js';

/** The environment of a process whose wall clock is `shiftMs` ahead of this one's. */
export function shiftedEnvironment(shiftMs) {
  return {
    ...process.env,
    CLOCK_SHIFT_FILE: tempFile('shift', `${shiftMs}`),
    NODE_OPTIONS: `--import=${new URL('shifted-clock.js', import.meta.url)}`,
  };
}

/** A weekday's late morning in winter. */
export const PINNED_MS = Date.parse('2026-01-15T10:00Z');

/**
 * A wall clock that runs on from PINNED_MS, whatever today's date is. Weather, schedules and what is
 * due all follow the date. Give `env` to each process that is to share it.
 */
export function pinnedClock() {
  const shiftMs = PINNED_MS - Date.now();
  return { env: shiftedEnvironment(shiftMs), nowMs: () => Date.now() + shiftMs };
}
