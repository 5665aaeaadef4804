// Starts a cycle on every bus at each interval, and decides when the poll goes out.
import type { CancelTimer, Clock } from '../time/clock.js';
import type { BusReader } from './bus-reader.js';
import type { Channel } from './channel.js';
import type { ChannelPool } from './channel-pool.js';

/** The shares of the interval for which a poll waits: for quick buses, or, with none, for any. */
const WAIT_FOR_QUICK_BUSES = 0.5;
const WAIT_FOR_SLOW_BUSES = 0.9;

export interface PollLoopOptions {
  readers: BusReader[];
  /** The loop closes it when it stops. */
  pool: ChannelPool;
  pollMs: number;
  clock: Clock;
  onDue: () => void;
  onError: (error: unknown) => void;
}

/** One run from start to stop. */
export class PollLoop {
  readonly pool: ChannelPool;

  private readonly running = new Map<BusReader, Promise<void>>();
  private awaited = new Set<BusReader>();
  private cancelTicks: CancelTimer | undefined;
  /** Set while a poll is owed. */
  private cancelDeadline: CancelTimer | undefined;
  private stopped = false;
  private nextTickMs = -Infinity;
  private waitingForTick: (() => void)[] = [];

  constructor(private readonly options: PollLoopOptions) {
    this.pool = options.pool;
  }

  start(): void {
    if (this.stopped) return;
    this.cancelTicks = this.options.clock.every(this.options.pollMs, () => this.tick());
    this.tick();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.cancelTicks?.();
    this.cancelDeadline?.();
    this.cancelDeadline = undefined;
    this.wakeWaiting();
    await this.pool.close();
    await Promise.all(this.running.values());
  }

  polls(channel: Channel): boolean {
    return this.options.readers.some(({ bus }) => this.pool.channelOf(bus) === channel);
  }

  /** Resolves when the channel is between cycles, with `needMs` or half an interval to spare. */
  async gap(channel: Channel, needMs: number): Promise<void> {
    const { pollMs, clock } = this.options;
    const cycles = (): Promise<void>[] =>
      [...this.running].flatMap(([{ bus }, cycle]) =>
        this.pool.channelOf(bus) === channel ? [cycle] : [],
      );
    const spareMs = this.nextTickMs - clock.now().monotonicMs;
    if (!this.stopped && cycles().length === 0 && spareMs < Math.min(needMs, pollMs / 2)) {
      await new Promise<void>((resolve) => this.waitingForTick.push(resolve));
    }
    await Promise.all(cycles());
  }

  private wakeWaiting(): void {
    for (const wake of this.waitingForTick.splice(0)) wake();
  }

  private tick(): void {
    const { readers, pollMs, clock } = this.options;
    this.release();
    if (this.stopped) return;
    const quick = readers.filter(
      (reader) =>
        !this.running.has(reader) &&
        reader.isAnswering() &&
        reader.answerMs <= pollMs * WAIT_FOR_QUICK_BUSES,
    );
    this.awaited = new Set(quick.length > 0 ? quick : readers);
    const share = quick.length > 0 ? WAIT_FOR_QUICK_BUSES : WAIT_FOR_SLOW_BUSES;
    this.cancelDeadline = clock.after(pollMs * share, () => this.release());
    for (const reader of readers) {
      if (this.running.has(reader)) reader.skippedCycles++;
      else this.running.set(reader, this.runCycle(reader));
    }
    this.nextTickMs = clock.now().monotonicMs + pollMs;
    this.wakeWaiting();
    if (readers.length === 0) this.release();
  }

  private async runCycle(reader: BusReader): Promise<void> {
    const answered = (): void => {
      if (this.awaited.delete(reader) && this.awaited.size === 0) this.release();
    };
    await reader.cycle(this.pool.channelOf(reader.bus), answered).catch(this.options.onError);
    this.running.delete(reader);
    answered();
  }

  private release(): void {
    if (!this.cancelDeadline) return;
    this.cancelDeadline();
    this.cancelDeadline = undefined;
    try {
      this.options.onDue();
    } catch (error) {
      this.options.onError(error);
    }
  }
}
