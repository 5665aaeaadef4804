import { readFileSync } from 'node:fs';
import { ClockWatch, type ClockDoubt } from '../../history/clock-watch.js';
import type { EnergyEntries } from '../../history/energy-ledger.js';
import type { CounterMark } from '../../history/energy-meter.js';
import type { HistoryRecord } from '../../history/record.js';
import { errorMessage } from '../../input/problems.js';
import { counterMarks, saveEnergy } from '../../store/energy.js';
import {
  hasHeldRecords,
  holdRecords,
  shiftHeldRecords,
  takeHeldRecords,
} from '../../store/history-held.js';
import { HistoryTable } from '../../store/history.js';
import { lastQueuedId, shiftUndatedEvents } from '../../store/influx-queue.js';
import { StateTable } from '../../store/state.js';
import type { Instant } from '../../time/clock.js';
import { formatDuration, isoTime } from '../../time/durations.js';
import type { ServiceContext } from '../context.js';

/** While the disk takes nothing, this many records wait in memory. The oldest go first. */
const MOST_UNSAVED_RECORDS = 100_000;
const RECORDS_PER_PIECE = 10_000;

interface Change {
  records: number;
  write: () => void;
}

/** Differs after each restart of the computer. Only Linux tells it. */
function bootId(): string {
  try {
    return readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
  } catch {
    return '';
  }
}

/** Gets records into the store in spite of a full disk or a wrong clock. */
export class HistoryWriter {
  /** As of the last records that were given, even if they still wait for the disk. */
  counterMarks: readonly CounterMark[];
  private readonly table: HistoryTable;
  private readonly watch: ClockWatch;
  private readonly earlierEventsThroughId: number;
  private unsaved: Change[] = [];

  constructor(private context: ServiceContext) {
    const { store } = context;
    this.table = new HistoryTable(store);
    this.counterMarks = counterMarks(store);
    this.earlierEventsThroughId = store.tryRead(() => lastQueuedId(store, 'influx_events')) ?? 0;

    const state = new StateTable<string>(store, 'history');
    const [boot, earlierBoot] = [bootId(), state.get('boot')];
    const rebooted = earlierBoot !== undefined && earlierBoot !== boot;
    const newestRecordMs = store.tryRead(() => this.table.lastIntervalMs()) ?? null;
    this.watch = new ClockWatch({ newestRecordMs, rebooted });
    if (earlierBoot !== boot)
      this.unsaved.push({ records: 0, write: () => state.set('boot', boot) });

    // What an earlier run held cannot be dated any better than it is.
    if (store.tryRead(() => hasHeldRecords(store)))
      this.unsaved.push({ records: 0, write: () => this.releaseAll() });
  }

  /** Goes on under the site file that has just started. */
  serve(context: ServiceContext): void {
    this.context = context;
    this.retry();
  }

  get clockDoubt(): ClockDoubt | undefined {
    return this.watch.doubt;
  }

  /** Saves the records of an interval that has ended, and the counters as they stood then. */
  save(records: HistoryRecord[], energy: EnergyEntries): void {
    const isHeld = this.watch.doubt !== undefined;
    this.counterMarks = energy.marks;
    const write = (): void => {
      const { store, site } = this.context;
      if (isHeld) holdRecords(store, records);
      else this.append(records);
      saveEnergy(store, energy, site);
    };
    this.add({ records: records.length, write });
  }

  /** Held records move with the clock, so they end up dated by the time that is believed in the end. */
  observeClock(now: Instant): void {
    const { store, site, log } = this.context;
    const earlierDoubt = this.watch.doubt;
    const stepMs = this.watch.observe(now);
    const { doubt } = this.watch;
    if (stepMs !== 0) {
      const direction = stepMs > 0 ? 'forward' : 'back';
      log.warn(`The clock jumped ${direction} by ${formatDuration(Math.abs(stepMs))}`);
    }
    if (doubt && !earlierDoubt) {
      log.warn(`The clock may be wrong at ${isoTime(now.timeMs)}. History waits for its date.`);
    }
    if (!doubt && earlierDoubt) log.info('The clock is believed again, and history is dated by it');
    if (stepMs === 0 || !earlierDoubt) return;

    const { intervalMs } = site.history;
    const write = (): void => {
      shiftHeldRecords(store, Math.round(stepMs / intervalMs) * intervalMs);
      if (earlierDoubt === 'unset') shiftUndatedEvents(store, this.earlierEventsThroughId, stepMs);
    };
    this.add({ records: 0, write });
  }

  /** Saves some of what waits in memory. Gives false if the disk refuses it. */
  retry(): boolean {
    let saved = 0;
    for (let next = this.unsaved[0]; next && saved < RECORDS_PER_PIECE; next = this.unsaved[0]) {
      if (!this.isDoneWith(next)) return false;
      this.unsaved.shift();
      // A commit costs about as much as a few hundred records.
      saved += next.records + 200;
    }
    return true;
  }

  /** Saves all that the disk takes. */
  flush(): void {
    let isTaken = true;
    while (isTaken && !this.isSaved()) isTaken = this.retry();
  }

  isSaved(): boolean {
    return this.unsaved.length === 0;
  }

  /** Files some held records under their date. Gives whether there was anything to do. */
  releasePiece(): boolean {
    const { store } = this.context;
    if (this.watch.doubt || !this.isSaved() || !hasHeldRecords(store)) return false;
    store.write(() => this.append(takeHeldRecords(store, RECORDS_PER_PIECE)));
    return true;
  }

  /** Only the disk is worth waiting for. Records that a user's own node has spoilt are dropped. */
  private isDoneWith(change: Change): boolean {
    try {
      return this.context.store.tryWrite(change.write, this);
    } catch (error) {
      this.context.log.error(`A history interval was not saved: ${errorMessage(error)}`);
      return true;
    }
  }

  private releaseAll(): void {
    const { store } = this.context;
    while (hasHeldRecords(store)) this.append(takeHeldRecords(store, RECORDS_PER_PIECE));
  }

  private append(records: HistoryRecord[]): void {
    const { circuits } = this.context.site;
    this.table.append(records, (id) => circuits.get(id)?.design.application ?? 'unknown');
  }

  private add(change: Change): void {
    this.unsaved.push(change);
    this.retry();
    let excess = this.unsaved.reduce((sum, { records }) => sum + records, -MOST_UNSAVED_RECORDS);
    if (excess <= 0) return;
    this.unsaved = this.unsaved.filter(({ records }) => {
      if (excess <= 0 || records === 0) return true;
      excess -= records;
      return false;
    });
  }
}
