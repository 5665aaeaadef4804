import type { IPoint } from 'influx';
import type { Logger } from 'pino';
import { errorMessage } from '../input/problems.js';
import type { InfluxSettings } from '../site/sections/storage.js';
import { HistoryTable } from '../store/history.js';
import {
  lastQueuedId,
  nextQueued,
  queuedEntries,
  removeQueuedThrough,
  type Queue,
} from '../store/influx-queue.js';
import type { Store } from '../store/store.js';
import type { CancelTimer, Clock } from '../time/clock.js';
import { isoTimeOrNull, SECOND_MS } from '../time/durations.js';
import { InfluxError } from './answers.js';
import { InfluxClient } from './client.js';
import { hasField, Losses, withoutField } from './losses.js';
import { circuitPoint, eventPoint } from './points.js';

export const POINTS_PER_WRITE = 1000;
const IDLE_PAUSE_MS = SECOND_MS;
const LONGEST_PAUSE_MS = 15 * SECOND_MS;

export interface SenderStatus {
  /** `starting` until the first write. `refused` and `incomplete` need a change of settings. */
  state: 'starting' | 'connected' | 'incomplete' | 'unreachable' | 'refused';
  error: string | null;
  /** History intervals and events that wait to be sent. */
  backlog: number;
  oldestQueuedAt: string | null;
  /** Points that the server rejected since the start, and that were given up. */
  rejectedPoints: number;
  lastRejection: string | null;
}

export interface InfluxStatus extends SenderStatus {
  /** Intervals wait for this many days, and this many events wait. Then the oldest are dropped. */
  queueLimit: { days: number; events: number };
  /** The intervals and events that this limit has ever cost. */
  droppedEntries: number;
}

interface SenderOptions {
  siteId: string;
  settings: InfluxSettings;
  store: Store;
  clock: Clock;
  log: Logger;
  isPaused?: () => boolean;
  /** The time over which the writes of an interval are spread, if it takes several. */
  spreadMs?: number;
}

interface Batch {
  queue: Queue;
  throughId: number;
  /** A point is made only for its own write, as a large site's would hold up a poll together. */
  points: (() => IPoint)[];
}

/** Sends the store's queues to InfluxDB, oldest first. Sending a point twice is harmless. */
export class InfluxSender {
  state: SenderStatus['state'] = 'starting';
  error: string | null = null;
  /** Until then, `connected` says nothing of the circuits' fields. */
  hasSentHistory = false;
  private readonly losses = new Losses();
  private readonly client: InfluxClient;
  private readonly history: HistoryTable;
  private rejectedPoints = 0;
  private lastRejection: string | null = null;
  /** Kept here too, so that a disk that takes no deletion does not make us repeat ourselves. */
  private readonly sentThroughId: Record<Queue, number> = { influx_events: 0, influx_intervals: 0 };
  private pointsPerWrite = POINTS_PER_WRITE;
  private pauseMs = IDLE_PAUSE_MS;
  private cancelPause: CancelTimer | undefined;
  private stopped = false;

  constructor(private readonly options: SenderOptions) {
    this.client = new InfluxClient(options.settings, options.clock);
    this.history = new HistoryTable(options.store);
  }

  start(): void {
    this.cancelPause = this.options.clock.after(0, () => void this.runRound());
  }

  stop(): void {
    this.stopped = true;
    this.cancelPause?.();
    this.client.abort();
  }

  status(): SenderStatus {
    const { store } = this.options;
    let backlog = 0;
    let oldestMs: number | undefined;
    for (const queue of ['influx_events', 'influx_intervals'] as const) {
      const head = nextQueued(store, queue, this.sentThroughId[queue]);
      if (!head) continue;
      backlog += lastQueuedId(store, queue) - head.id + 1;
      // An inspection carries its own date, which can be years before it was queued.
      oldestMs = head.timeMs;
    }
    const { state, error, rejectedPoints, lastRejection } = this;
    const oldestQueuedAt = isoTimeOrNull(oldestMs);
    return { state, error, backlog, oldestQueuedAt, rejectedPoints, lastRejection };
  }

  /** Sends until the queues are empty or a write fails. Gives whether they were emptied. */
  async drain(): Promise<boolean> {
    try {
      for (let batch = this.nextBatch(); batch; batch = this.nextBatch()) await this.send(batch);
      return true;
    } catch (error) {
      const refused = error instanceof InfluxError && error.failure === 'refused';
      if (!this.stopped) this.report(refused ? 'refused' : 'unreachable', errorMessage(error));
      return false;
    }
  }

  private async runRound(): Promise<void> {
    const emptied = await this.drain();
    if (this.stopped) return;
    this.pauseMs = emptied ? IDLE_PAUSE_MS : Math.min(2 * this.pauseMs, LONGEST_PAUSE_MS);
    this.cancelPause = this.options.clock.after(this.pauseMs, () => void this.runRound());
  }

  /** Events go first, so that alarms do not wait behind weeks of history. */
  private nextBatch(): Batch | undefined {
    if (this.stopped || this.options.isPaused?.()) return undefined;
    return this.nextEvents() ?? this.nextIntervals();
  }

  private nextEvents(): Batch | undefined {
    const { store, siteId } = this.options;
    const entries = queuedEntries(store, this.sentThroughId.influx_events, POINTS_PER_WRITE);
    const last = entries.at(-1);
    if (!last) return undefined;
    const points = entries.flatMap(({ event }) => eventPoint(siteId, event) ?? []);
    return {
      queue: 'influx_events',
      throughId: last.id,
      points: points.map((point) => () => point),
    };
  }

  private nextIntervals(): Batch | undefined {
    const { store, siteId } = this.options;
    const queue = 'influx_intervals';
    const batch: Batch = { queue, throughId: this.sentThroughId[queue], points: [] };
    while (batch.points.length < POINTS_PER_WRITE) {
      const entry = nextQueued(store, queue, batch.throughId);
      if (!entry) break;
      batch.throughId = entry.id;
      for (const record of this.history.recordsAt(entry.timeMs)) {
        batch.points.push(() => circuitPoint(siteId, record));
      }
    }
    return batch.throughId === this.sentThroughId[queue] ? undefined : batch;
  }

  private async send({ queue, throughId, points }: Batch): Promise<void> {
    const { store, clock, spreadMs = 0 } = this.options;
    const writes = Math.ceil(points.length / POINTS_PER_WRITE);
    this.losses.beginBatch();
    for (let write = 0; write < writes && !this.stopped; write++) {
      if (write > 0 && spreadMs > 0) {
        await new Promise<void>((resume) => {
          this.cancelPause = clock.after(spreadMs / writes, resume);
        });
      }
      const some = points.slice(write * POINTS_PER_WRITE, (write + 1) * POINTS_PER_WRITE);
      const made = some.map((make) => make());
      this.losses.noteSent(made);
      await this.deliverAll(made, POINTS_PER_WRITE);
    }
    if (this.stopped) return;
    this.sentThroughId[queue] = throughId;
    store.tryWrite(() => removeQueuedThrough(store, queue, throughId));
    if (points.length === 0) return;
    this.hasSentHistory ||= queue === 'influx_intervals';
    const lost = this.losses.endBatch();
    this.report(lost === null ? 'connected' : 'incomplete', lost);
  }

  private async deliverAll(points: IPoint[], mostPerWrite: number): Promise<void> {
    for (let start = 0; start < points.length;) {
      const end = start + Math.min(mostPerWrite, this.pointsPerWrite);
      await this.deliver(points.slice(start, end));
      start = end;
    }
  }

  /** Halves what the server rejects until only the offenders are left out: under 2n writes for n points. */
  private async deliver(points: IPoint[]): Promise<void> {
    try {
      await this.writeCreatingDatabase(points);
    } catch (error) {
      if (!(error instanceof InfluxError)) throw error;
      if (error.failure === 'unreachable' || error.failure === 'refused') throw error;
      const { conflict } = error;
      if (conflict && points.some((point) => hasField(point, conflict))) {
        this.losses.noteConflict(points, conflict);
        await this.deliverAll(withoutField(points, conflict), points.length);
        return;
      }
      if (points.length === 1 || error.dropped !== undefined) {
        this.giveUp(Math.min(error.dropped ?? 1, points.length), error.message);
        return;
      }
      const half = Math.ceil(points.length / 2);
      if (error.failure === 'too-large') this.pointsPerWrite = half;
      await this.deliverAll(points, half);
    }
  }

  private async writeCreatingDatabase(points: IPoint[]): Promise<void> {
    if (this.stopped) throw new InfluxError('stopped');
    try {
      await this.client.write(points);
    } catch (error) {
      const missing = error instanceof InfluxError && error.status === 404;
      // A token means 2.x or 3, whose buckets are made by their own tools.
      if (!missing || this.options.settings.token !== undefined) throw error;
      await this.client.createDatabase();
      await this.client.write(points);
    }
  }

  private giveUp(count: number, reason: string): void {
    if (this.rejectedPoints === 0) this.options.log.warn(`InfluxDB rejected a point: ${reason}`);
    this.rejectedPoints += count;
    this.lastRejection = reason;
    this.losses.noteGivenUp(reason);
  }

  private report(state: SenderStatus['state'], error: string | null): void {
    const { log } = this.options;
    if (state !== this.state) {
      if (error === null) log.info('InfluxDB is taking data');
      else if (state === 'incomplete') log.warn(`InfluxDB takes only part of the data: ${error}`);
      else log.warn(`InfluxDB ${state}, data is kept: ${error}`);
    }
    this.state = state;
    this.error = error;
  }
}
