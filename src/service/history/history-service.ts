import { Aggregator } from '../../history/aggregator.js';
import { absorb, coarsen, intervalStart, type HistoryRecord } from '../../history/record.js';
import { InfluxSender, type InfluxStatus } from '../../influx/sender.js';
import type { DiagnosedPoll } from '../../readings/diagnosed.js';
import { HistoryTable } from '../../store/history.js';
import { DAY_MS, HOUR_MS } from '../../time/durations.js';
import type { Part, ServiceContext } from '../context.js';
import type { SiteService } from '../site-service.js';

/** While the disk takes nothing, this many records wait in memory. The oldest go first. */
const MOST_UNSAVED_RECORDS = 50_000;
/** Longer spans are answered from hourly records. */
const LONGEST_DETAILED_SPAN_MS = 7 * DAY_MS;

export interface Trend {
  /** The time that one record covers. A longer distance between two records is a gap. */
  stepMs: number;
  records: HistoryRecord[];
}

export class HistoryService implements Part {
  readonly table: HistoryTable;
  private readonly aggregator: Aggregator;
  private readonly sender: InfluxSender | undefined;
  private unsaved: HistoryRecord[] = [];

  constructor(
    private readonly context: ServiceContext,
    readonly parts: Pick<SiteService, 'alarms'>,
  ) {
    const { site, store } = context;
    this.table = new HistoryTable(store);
    this.aggregator = new Aggregator(site.history.intervalMs, site.pollMs);
    this.sender =
      site.influx && new InfluxSender({ ...context, siteId: site.id, settings: site.influx });
  }

  start(): void {
    this.sender?.start();
  }

  stop(): void {
    this.save(this.aggregator.close());
    this.sender?.stop();
  }

  /** Gives the records of the interval that this poll ended, if it ended one. */
  record(poll: DiagnosedPoll): HistoryRecord[] {
    const closed = this.aggregator.add(poll);
    if (closed.length > 0) this.save(closed);
    return closed;
  }

  /** Null when no InfluxDB is configured. */
  influxStatus(): InfluxStatus | null {
    return this.sender?.status() ?? null;
  }

  /** A circuit's records that overlap [fromMs, toMs), merged until about `mostRecords` are left. */
  trend(circuit: string, fromMs: number, toMs: number, mostRecords: number): Trend {
    const { intervalMs, keepMs } = this.context.site.history;
    const oldestDetailMs = this.context.clock.now().timeMs - keepMs - HOUR_MS;
    const detailed = toMs - fromMs <= LONGEST_DETAILED_SPAN_MS && fromMs >= oldestDetailMs;
    const baseMs = detailed ? intervalMs : HOUR_MS;
    const startMs = intervalStart(fromMs, baseMs);
    const records = detailed
      ? this.table.intervals(circuit, startMs, toMs)
      : this.table.hours(circuit, startMs, toMs);
    this.addOpenInterval(records, circuit, startMs, toMs);

    const spanMs = (records.at(-1)?.timeMs ?? 0) - (records[0]?.timeMs ?? 0);
    const stepMs = baseMs * Math.max(1, Math.ceil(spanMs / baseMs / mostRecords));
    return { stepMs, records: coarsen(records, stepMs) };
  }

  private addOpenInterval(
    records: HistoryRecord[],
    circuit: string,
    fromMs: number,
    toMs: number,
  ): void {
    const open = this.aggregator.peek(circuit);
    if (!open || open.timeMs < fromMs || open.timeMs >= toMs) return;
    const last = records.at(-1);
    if (last?.timeMs === open.timeMs) absorb(last, open);
    else records.push(open);
  }

  private save(records: HistoryRecord[]): void {
    const { site, store } = this.context;
    const applicationOf = (id: string): string =>
      site.circuits.get(id)?.design.application ?? 'unknown';
    const waiting = this.unsaved.concat(records);
    const saved = store.tryWrite(() => this.table.append(waiting, applicationOf));
    this.unsaved = saved ? [] : waiting.slice(-MOST_UNSAVED_RECORDS);
  }
}
