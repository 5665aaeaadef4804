import type { Table } from '../devices/model.js';
import type { Span } from '../devices/plan.js';
import type { Instant } from '../time/clock.js';
import type { Failure } from './exchange.js';

/** After this many reads in a row without an answer, a value is no longer shown. */
export const MISSES_UNTIL_BAD = 3;

/** The latest that is known of one span of a device. */
export class Cell implements Span {
  readonly table: Table;
  readonly address: number;
  readonly count: number;
  /** The reply that holds the span's words, from `offset`. Undefined if there is no value. */
  data: Buffer | undefined;
  offset = 0;
  /** When `data` came; without data, when the last attempt failed. */
  at: Instant | undefined;
  /** Set until the next good read. */
  failure: Failure | undefined;
  private misses = 0;

  constructor({ table, address, count }: Span) {
    this.table = table;
    this.address = address;
    this.count = count;
  }

  /** Takes the reply to a read that began at `start`. */
  fill(data: Buffer, start: number, at: Instant): void {
    this.data = data;
    this.offset = 2 * (this.address - start);
    this.at = at;
    this.failure = undefined;
    this.misses = 0;
  }

  /** A read went unanswered. The last value stays for a while, as stale. */
  miss(failure: Failure, at: Instant): void {
    if (++this.misses >= MISSES_UNTIL_BAD || !this.data) this.clear(failure, at);
    else this.failure = failure;
  }

  clear(failure: Failure, at: Instant): void {
    this.data = undefined;
    this.at = at;
    this.failure = failure;
  }
}
