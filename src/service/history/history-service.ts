import { Aggregator } from '../../history/aggregator.js';
import type { ClockDoubt } from '../../history/clock-watch.js';
import { EnergyLedger } from '../../history/energy-ledger.js';
import { energySteps, type EnergyStep, type Span } from '../../history/energy-span.js';
import { intervalStart, type HistoryRecord } from '../../history/record.js';
import { InfluxSender, POINTS_PER_WRITE, type InfluxStatus } from '../../influx/sender.js';
import type { DiagnosedPoll } from '../../readings/diagnosed.js';
import { diskUse, type DiskUse } from '../../store/disk.js';
import { energyGaps } from '../../store/energy.js';
import { heldRecords } from '../../store/history-held.js';
import { HistoryTable, inSteps, type Stretch } from '../../store/history.js';
import { MOST_QUEUED_EVENTS } from '../../store/influx-queue.js';
import type { CancelTimer } from '../../time/clock.js';
import { DAY_MS, HOUR_MS, SECOND_MS } from '../../time/durations.js';
import { isClockSet } from '../../time/wall-clock.js';
import type { AlarmService } from '../alarms/alarm-service.js';
import type { Part, ServiceContext } from '../context.js';
import type { HistoryWriter } from './history-writer.js';
import { StorageWatch, type StorageTimes } from './storage-watch.js';
import { droppedEntries, Upkeep } from './upkeep.js';

/** A week of minutes fits. A trend of more, and of over a day, comes from hourly records. */
const MOST_INTERVALS_IN_A_TREND = 12_000;

export interface Trend {
  /** The time that one record covers. A longer distance between two records is a gap. */
  stepMs: number;
  records: HistoryRecord[];
}

export interface EnergyTrend {
  /** What was asked for, from the start of its first record and no further than now. */
  period: Span;
  stepMs: number;
  steps: EnergyStep[];
}

function timesOf({ packed, loose }: Stretch): number[] {
  return packed.timesMs.concat(loose.map(({ timeMs }) => timeMs));
}

function stepFor(timesMs: number[], baseMs: number, mostSteps: number): number {
  timesMs.sort((a, b) => a - b);
  const spanMs = (timesMs.at(-1) ?? 0) - (timesMs[0] ?? 0);
  return baseMs * Math.max(1, Math.ceil(spanMs / baseMs / mostSteps));
}

/** A large site sends for this share of each interval, so a backlog still shrinks quickly. */
const SENDING_SHARE = 1 / 8;

export interface StorageStatus extends DiskUse {
  /** Why the disk refuses writes, if it does. */
  fault: string | null;
  /** Why new history waits for its date, if it does. */
  clockDoubt: ClockDoubt | null;
}

export class HistoryService implements Part {
  readonly table: HistoryTable;
  private aggregator!: Aggregator;
  private ledger!: EnergyLedger;
  private readonly writer: HistoryWriter;
  private readonly upkeep: Upkeep;
  private readonly storageWatch: StorageWatch;
  private readonly sender: InfluxSender | undefined;
  private cancelTicks: CancelTimer | undefined;

  constructor(
    private readonly context: ServiceContext,
    parts: { alarms: Pick<AlarmService, 'list' | 'process'> },
    lasting: { historyWriter: HistoryWriter; storageTimes: StorageTimes },
  ) {
    const { site, store } = context;
    this.table = new HistoryTable(store);
    this.writer = lasting.historyWriter;
    this.openInterval();
    this.upkeep = new Upkeep(context, this.writer);
    this.storageWatch = new StorageWatch(context, parts, lasting.storageTimes);
    this.sender =
      site.influx &&
      new InfluxSender({
        ...context,
        siteId: site.id,
        settings: site.influx,
        isPaused: () => !this.hasRealTime(),
        spreadMs:
          site.circuits.size > POINTS_PER_WRITE ? site.history.intervalMs * SENDING_SHARE : 0,
      });
  }

  start(): void {
    // The site before this one has read the counters on since this one was built.
    this.openInterval();
    this.writer.serve(this.context);
    this.sender?.start();
    this.cancelTicks = this.context.clock.every(SECOND_MS, () => this.tick());
  }

  stop(): void {
    this.cancelTicks?.();
    this.sender?.stop();
    this.save(this.aggregator.close());
    this.writer.flush();
  }

  /** Gives the records of the interval that this poll ended, if it ended one. */
  record(poll: DiagnosedPoll): HistoryRecord[] {
    const doubt = this.writer.clockDoubt;
    const closed = this.aggregator.closeBefore(poll.timeMs);
    this.save(closed);
    this.writer.observeClock(poll);
    this.ledger.isClockBelieved = this.writer.clockDoubt === undefined;
    this.aggregator.add(poll);
    this.upkeep.notice(poll.timeMs, doubt !== undefined);
    return doubt === 'unset' ? [] : closed;
  }

  get diskFault(): string | null {
    return this.context.store.fault ?? null;
  }

  get clockDoubt(): ClockDoubt | null {
    return this.writer.clockDoubt ?? null;
  }

  get influxError(): string | null {
    return this.sender?.error ?? null;
  }

  /** Null when no InfluxDB is configured. */
  influxStatus(): InfluxStatus | null {
    if (!this.sender) return null;
    const { site, store } = this.context;
    return {
      ...this.sender.status(),
      queueLimit: { days: site.history.keepMs / DAY_MS, events: MOST_QUEUED_EVENTS },
      droppedEntries: droppedEntries(store),
    };
  }

  storageStatus(): StorageStatus {
    return { fault: this.diskFault, clockDoubt: this.clockDoubt, ...diskUse(this.context.store) };
  }

  /** A circuit's records that overlap [fromMs, toMs), merged until about `mostRecords` are left. */
  trend(circuit: string, fromMs: number, toMs: number, mostRecords: number): Trend {
    const { stretch, baseMs } = this.stretch(circuit, fromMs, toMs);
    const stepMs = stepFor(timesOf(stretch), baseMs, mostRecords);
    return { stepMs, records: inSteps(stretch, stepMs) };
  }

  /** As `trend`, with what the circuit's counter gained in gaps. */
  energy(circuit: string, fromMs: number, toMs: number, mostSteps: number): EnergyTrend {
    const { store, clock } = this.context;
    const { stretch, baseMs, startMs } = this.stretch(circuit, fromMs, toMs);
    const period = { fromMs: startMs, toMs: Math.min(toMs, clock.now().timeMs) };
    const gaps = energyGaps(store, circuit, period);
    const endsMs = gaps.flatMap((gap) => [Math.max(gap.fromMs, startMs), Math.min(gap.toMs, toMs)]);
    const stepMs = stepFor(timesOf(stretch).concat(endsMs), baseMs, mostSteps);
    return { period, stepMs, steps: energySteps(period, stepMs, inSteps(stretch, stepMs), gaps) };
  }

  /** The records as finely as they are kept: one for each `baseMs` from `startMs`. */
  private stretch(
    circuit: string,
    fromMs: number,
    toMs: number,
  ): { stretch: Stretch; baseMs: number; startMs: number } {
    const { history, pollMs } = this.context.site;
    const detailed = this.isDetailed(fromMs, toMs);
    const intervalsPerPoll = Math.ceil(pollMs / history.intervalMs);
    const baseMs = detailed ? history.intervalMs * intervalsPerPoll : HOUR_MS;
    const startMs = intervalStart(fromMs, baseMs);
    const stretch = detailed
      ? this.table.intervalStretch(circuit, startMs, toMs)
      : this.table.hourStretch(circuit, startMs, toMs);
    stretch.loose.push(
      ...this.unfiled(circuit).filter(({ timeMs }) => timeMs >= startMs && timeMs < toMs),
    );
    return { stretch, baseMs, startMs };
  }

  /** Goes by the records that there are, so a young store shows its detail in any wide range. */
  private isDetailed(fromMs: number, toMs: number): boolean {
    const firstMs = this.table.nextIntervalMs(fromMs) ?? toMs;
    const lastMs = this.table.lastIntervalMs(toMs) ?? firstMs;
    const { intervalMs } = this.context.site.history;
    const longestMs = Math.max(DAY_MS, MOST_INTERVALS_IN_A_TREND * intervalMs);
    return lastMs - firstMs <= longestMs && this.table.isDetailed(fromMs, toMs);
  }

  /** The open interval, and those that wait for the clock to settle. */
  private unfiled(circuit: string): HistoryRecord[] {
    const records =
      this.writer.clockDoubt === 'unset' ? [] : heldRecords(this.context.store, circuit);
    const open = this.aggregator.peek(circuit);
    return records.concat(open ?? []).filter(({ timeMs }) => isClockSet(timeMs));
  }

  private openInterval(): void {
    const { site } = this.context;
    this.ledger = new EnergyLedger(site.circuits.values(), site.pollMs, this.writer.counterMarks);
    this.aggregator = new Aggregator(site.history.intervalMs, site.pollMs, this.ledger);
  }

  private save(records: HistoryRecord[]): void {
    if (records.length > 0) this.writer.save(records, this.ledger.takeEntries());
  }

  private hasRealTime(): boolean {
    return this.writer.clockDoubt !== 'unset' && isClockSet(this.context.clock.now().timeMs);
  }

  private tick(): void {
    this.writer.retry();
    this.upkeep.step();
    this.storageWatch.check({
      clockDoubt: this.writer.clockDoubt,
      influx: this.sender,
    });
  }
}
