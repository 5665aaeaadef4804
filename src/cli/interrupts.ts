import { constants } from 'node:os';

/** Has a signal end the command by `process.exit`, so that its `exit` listeners clean up. */
export function exitOnInterrupt(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => process.exit(128 + constants.signals[signal]));
  }
}
