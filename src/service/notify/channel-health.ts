import type { SendError } from '../../notify/failure.js';
import type { Instant } from '../../time/clock.js';
import { MINUTE_MS, SECOND_MS } from '../../time/durations.js';
import type { ServiceContext } from '../context.js';

/** 1 s after the first failure, and twice as long after each further one. */
export function backOffMs(failures: number, longestMs = MINUTE_MS): number {
  return Math.min(SECOND_MS * 2 ** (failures - 1), longestMs);
}

/** Whether a channel works, and when it may be tried again. Each change is logged once. */
export class ChannelHealth {
  trouble: { since: Instant; error: string } | undefined;
  /** Whether anything has been tried since the service started. */
  tried = false;
  private failures = 0;
  private retryAtMs = -Infinity;

  constructor(
    private readonly channel: string,
    private readonly context: Pick<ServiceContext, 'clock' | 'log'>,
  ) {}

  /** Nothing gets through. A channel can be in trouble without that. */
  get isDown(): boolean {
    return this.failures > 0;
  }

  get mayTry(): boolean {
    return this.context.clock.now().monotonicMs >= this.retryAtMs;
  }

  /** The receiver answered. `problem` is what it did not take. */
  reached(problem?: string): void {
    this.failures = 0;
    this.retryAtMs = -Infinity;
    this.note(problem);
  }

  failed({ message, hints }: SendError): void {
    const waitMs = Math.max(backOffMs(++this.failures), hints.waitMs ?? 0);
    this.retryAtMs = this.context.clock.now().monotonicMs + waitMs;
    this.note(message);
  }

  private note(error: string | undefined): void {
    const { clock, log } = this.context;
    this.tried = true;
    if (error === this.trouble?.error) return;
    if (error === undefined) log.info(`Channel ${this.channel} works again.`);
    else log.warn(`Channel ${this.channel} is failing. ${error}`);
    const since = this.trouble?.since ?? clock.now();
    this.trouble = error === undefined ? undefined : { since, error };
  }
}
