import { intervalStart } from '../../history/record.js';
import { errorMessage } from '../../input/problems.js';
import { diskUse } from '../../store/disk.js';
import {
  expiryMs,
  pruneHoursPiece,
  pruneIntervalsPiece,
  sumUpPiece,
} from '../../store/history-upkeep.js';
import { dropExcessEvents } from '../../store/influx-queue.js';
import { StateTable } from '../../store/state.js';
import type { Store } from '../../store/store.js';
import { DAY_MS, HOUR_MS } from '../../time/durations.js';
import type { ServiceContext } from '../context.js';
import type { HistoryWriter } from './history-writer.js';

/** With less room than this, old intervals go early, so that alarms can still be saved. */
const RESERVE_BYTES = 64 * 1024 * 1024;
const SHORTEST_KEEP_MS = DAY_MS;

/** How many entries have left the InfluxDB queue unsent because of its limits, ever. */
export function droppedEntries(store: Store): number {
  return new StateTable<number>(store, 'influx').get('dropped') ?? 0;
}

/** Keeps the store bounded. It has work once an hour, and does one piece of it at each `step`. */
export class Upkeep {
  private nowMs: number | undefined;
  private due = false;

  constructor(
    private readonly context: ServiceContext,
    private readonly writer: HistoryWriter,
  ) {}

  /** Call it with the time of each poll, and whether the clock was in doubt before it. */
  notice(timeMs: number, wasInDoubt: boolean): void {
    const hourMs = intervalStart(timeMs, HOUR_MS);
    if (wasInDoubt || hourMs !== intervalStart(this.nowMs ?? -Infinity, HOUR_MS)) this.due = true;
    this.nowMs = timeMs;
  }

  step(): void {
    const { nowMs, writer } = this;
    if (!this.due || nowMs === undefined || writer.clockDoubt) return;
    try {
      // Pruning comes before summing up, as on a full disk it makes the room for that.
      const busy =
        writer.releasePiece() || this.prune(nowMs) || sumUpPiece(this.context.store, nowMs);
      this.due = busy || !writer.isSaved();
    } catch (error) {
      // A damaged record must not end the watch over the cables. The next hour tries again.
      this.due = false;
      this.context.log.error(`Old history was not tidied: ${errorMessage(error)}`);
    }
  }

  private prune(nowMs: number): boolean {
    const { store, site } = this.context;
    const shortOfRoom = (diskUse(store).freeBytes ?? Infinity) < RESERVE_BYTES;
    const keepMs = shortOfRoom ? SHORTEST_KEEP_MS : site.history.keepMs;
    return store.write(() => {
      const intervals = pruneIntervalsPiece(store, expiryMs(store, nowMs, keepMs));
      this.countDropped((intervals ?? 0) + dropExcessEvents(store));
      if (intervals !== undefined) return true;
      return pruneHoursPiece(store, expiryMs(store, nowMs, site.history.keepHourlyMs));
    });
  }

  /** Without an InfluxDB the queue is kept only in case one is added, and nothing is lost. */
  private countDropped(count: number): void {
    const { store, site, log } = this.context;
    if (count === 0 || !site.influx) return;
    new StateTable<number>(store, 'influx').set('dropped', droppedEntries(store) + count);
    log.warn(`The InfluxDB queue is at its limit: its oldest ${count} entries were dropped`);
  }
}
