import type { DiagnosedPoll, DiagnosedSample } from '../readings/diagnosed.js';
import { lineSeries, type Series } from '../readings/parts.js';
import type { Reading } from '../readings/poll.js';
import type { Role } from '../readings/roles.js';
import { SECOND_MS } from '../time/durations.js';
import { bookPower, type EnergyLedger } from './energy-ledger.js';
import { emptyRecord, intervalStart, LONGEST_SPAN_IN_POLLS, type HistoryRecord } from './record.js';

function addReading(record: HistoryRecord, series: Series, reading: Reading | undefined): void {
  if (reading?.quality !== 'good') return;
  const { value } = reading;
  // A user's own node may have put anything here, and one NaN would spoil the whole hour.
  if (value === null || !Number.isFinite(value)) return;
  const summary = (record.summaries[series] ??= { count: 0, min: value, mean: 0, max: value });
  summary.count += 1;
  summary.mean += (value - summary.mean) / summary.count;
  if (value < summary.min) summary.min = value;
  if (value > summary.max) summary.max = value;
}

function addSample(record: HistoryRecord, sample: DiagnosedSample, spanMs: number): void {
  for (const key in sample.readings) {
    const reading = sample.readings[key as Role];
    addReading(record, key as Role, reading);
    if (!reading?.parts || (key !== 'current' && key !== 'voltage')) continue;
    for (const [line, series] of lineSeries[key].entries())
      addReading(record, series, reading.parts[line]);
  }
  if (typeof sample.heating === 'boolean') record.observedS += spanMs / SECOND_MS;
  if (sample.heating) record.onTimeS += spanMs / SECOND_MS;
}

/** Folds polls into one record per circuit and interval. */
export class Aggregator {
  private open = new Map<string, HistoryRecord>();
  private openStartMs: number | undefined;
  private lastMonotonicMs: number | undefined;

  constructor(
    private readonly intervalMs: number,
    private readonly pollMs: number,
    /** Without one, all energy is worked out from the power. */
    private readonly ledger?: EnergyLedger,
  ) {}

  /** Ends the open interval if `timeMs` lies outside it, and gives its records. */
  closeBefore(timeMs: number): HistoryRecord[] {
    return intervalStart(timeMs, this.intervalMs) === this.openStartMs ? [] : this.close();
  }

  /** Gives the records of the previous interval when this poll starts a new one. */
  add(poll: DiagnosedPoll): HistoryRecord[] {
    const closed = this.closeBefore(poll.timeMs);
    const startMs = intervalStart(poll.timeMs, this.intervalMs);
    this.openStartMs = startMs;

    const sinceLastMs = poll.monotonicMs - (this.lastMonotonicMs ?? -Infinity);
    const continuous = sinceLastMs >= 0 && sinceLastMs <= LONGEST_SPAN_IN_POLLS * this.pollMs;
    const spanMs = continuous ? sinceLastMs : this.pollMs;
    this.lastMonotonicMs = poll.monotonicMs;

    for (const sample of poll.samples) {
      let record = this.open.get(sample.circuit);
      if (!record) this.open.set(sample.circuit, (record = emptyRecord(sample.circuit, startMs)));
      addSample(record, sample, spanMs);
      if (!this.ledger?.book(record, sample, poll, spanMs)) bookPower(record, sample, spanMs);
    }
    return closed;
  }

  /** The unfinished record of a circuit. */
  peek(circuit: string): HistoryRecord | undefined {
    return this.open.get(circuit);
  }

  /** Ends the open interval. A circuit with no good reading gets no record: that is a gap. */
  close(): HistoryRecord[] {
    const records = [...this.open.values()];
    this.open = new Map();
    return records.filter((record) => Object.keys(record.summaries).length > 0 || record.energyKwh);
  }
}
