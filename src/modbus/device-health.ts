import { MISSES_UNTIL_BAD } from './cell.js';

const LONGEST_BACK_OFF_MS = 30_000;

/** Whether one device answers, and when a silent one is worth another timeout. */
export class DeviceHealth {
  online: boolean | null = null;
  reason: string | undefined;
  /** Rounds in a row without an answer. */
  misses = 0;
  triedAtMs = -Infinity;
  retryAtMs = -Infinity;

  /** `baseMs` is the longer of the poll interval and the timeout. */
  constructor(private readonly baseMs: number) {}

  answered(): void {
    this.forget();
    this.online = true;
  }

  missed(reason: string, nowMs: number): void {
    this.misses++;
    this.reason = reason;
    this.triedAtMs = nowMs;
    if (this.misses < MISSES_UNTIL_BAD) return;
    this.online = false;
    const backOffMs = this.baseMs * 2 ** (this.misses - MISSES_UNTIL_BAD + 1);
    this.retryAtMs = nowMs + Math.min(backOffMs, LONGEST_BACK_OFF_MS);
  }

  /** What a device missed while its whole bus was down says nothing about it. */
  forget(): void {
    this.online = null;
    this.reason = undefined;
    this.misses = 0;
    this.retryAtMs = -Infinity;
  }
}
