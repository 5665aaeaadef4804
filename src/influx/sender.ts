import type { IPoint } from 'influx';
import type { Logger } from 'pino';
import { errorMessage } from '../input/problems.js';
import type { InfluxSettings } from '../site/sections/storage.js';
import { HistoryTable } from '../store/history.js';
import { queueBacklog, queuedEntries, removeQueuedThrough } from '../store/influx-queue.js';
import type { Store } from '../store/store.js';
import type { CancelTimer, Clock } from '../time/clock.js';
import { isoTimeOrNull, SECOND_MS } from '../time/durations.js';
import { InfluxClient, InfluxError } from './client.js';
import { circuitPoint, eventPoint } from './points.js';

const POINTS_PER_WRITE = 1000;
const IDLE_PAUSE_MS = SECOND_MS;
const LONGEST_PAUSE_MS = 15 * SECOND_MS;

export interface InfluxStatus {
  state: 'starting' | 'connected' | 'unreachable' | 'refused';
  error: string | null;
  /** History intervals and events that wait to be sent. */
  backlog: number;
  oldestQueuedAt: string | null;
  /** Points that the server rejected since the start, and that were given up. */
  rejectedPoints: number;
}

interface SenderOptions {
  siteId: string;
  settings: InfluxSettings;
  store: Store;
  clock: Clock;
  log: Logger;
}

/** Sends the store's queue to InfluxDB, oldest first. Sending a point twice is harmless. */
export class InfluxSender {
  private readonly client: InfluxClient;
  private readonly history: HistoryTable;
  private state: InfluxStatus['state'] = 'starting';
  private error: string | null = null;
  private rejectedPoints = 0;
  private sentThroughId = 0;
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

  status(): InfluxStatus {
    const { entries, oldestMs } = queueBacklog(this.options.store, this.sentThroughId);
    const { state, error, rejectedPoints } = this;
    return {
      state,
      error,
      backlog: entries,
      oldestQueuedAt: isoTimeOrNull(oldestMs),
      rejectedPoints,
    };
  }

  /** Sends until the queue is empty or a write fails. Gives whether it was emptied. */
  async drain(): Promise<boolean> {
    try {
      while (await this.sendNextBatch()) this.report('connected', null);
      return true;
    } catch (error) {
      const status = error instanceof InfluxError ? error.status : undefined;
      const refused = status === 401 || status === 403 || status === 404;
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

  private async sendNextBatch(): Promise<boolean> {
    const { store, siteId } = this.options;
    const points: IPoint[] = [];
    let lastId: number | undefined;
    for (const { id, timeMs, event } of queuedEntries(
      store,
      this.sentThroughId,
      POINTS_PER_WRITE,
    )) {
      if (event) points.push(eventPoint(siteId, event));
      else
        for (const record of this.history.recordsAt(timeMs))
          points.push(circuitPoint(siteId, record));
      lastId = id;
      if (points.length >= POINTS_PER_WRITE) break;
    }
    if (lastId === undefined) return false;

    for (let start = 0; start < points.length; start += POINTS_PER_WRITE) {
      await this.deliver(points.slice(start, start + POINTS_PER_WRITE));
    }
    if (this.stopped) return false;
    this.sentThroughId = lastId;
    store.tryWrite(() => removeQueuedThrough(store, this.sentThroughId));
    return true;
  }

  /** Halves a batch that the server rejects, until only the offending points are left out. */
  private async deliver(points: IPoint[]): Promise<void> {
    try {
      await this.writeCreatingDatabase(points);
    } catch (error) {
      if (!(error instanceof InfluxError) || ![400, 413, 422].includes(error.status ?? 0))
        throw error;
      if (points.length === 1) {
        if (this.rejectedPoints++ === 0)
          this.options.log.warn(`InfluxDB rejected a point: ${error.message}`);
        return;
      }
      const half = Math.ceil(points.length / 2);
      await this.deliver(points.slice(0, half));
      await this.deliver(points.slice(half));
    }
  }

  private async writeCreatingDatabase(points: IPoint[]): Promise<void> {
    try {
      await this.client.write(points);
    } catch (error) {
      if (!(error instanceof InfluxError) || error.status !== 404) throw error;
      await this.client.createDatabase().catch(() => Promise.reject(error));
      await this.client.write(points);
    }
  }

  private report(state: InfluxStatus['state'], error: string | null): void {
    const { log } = this.options;
    if (state !== this.state && error === null) log.info('InfluxDB is taking data');
    if (state !== this.state && error !== null)
      log.warn(`InfluxDB ${state}, data is kept: ${error}`);
    this.state = state;
    this.error = error;
  }
}
