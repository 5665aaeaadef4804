import type { Series } from '../readings/parts.js';

/** A poll speaks for the time since the one before, but never for a longer silence than this. */
export const LONGEST_SPAN_IN_POLLS = 3;

/** The good readings of one role during one record. */
export interface Summary {
  count: number;
  min: number;
  mean: number;
  max: number;
}

/** What one circuit did during one interval. A role without a good reading is left out. */
export interface HistoryRecord {
  circuit: string;
  /** The start of the interval. */
  timeMs: number;
  /** For how long it was known whether the circuit was heating. */
  observedS: number;
  onTimeS: number;
  /** By the circuit's counter, or else its power. Null when neither was ever known. */
  energyKwh: number | null;
  summaries: Partial<Record<Series, Summary>>;
}

export function emptyRecord(circuit: string, timeMs: number): HistoryRecord {
  return { circuit, timeMs, observedS: 0, onTimeS: 0, energyKwh: null, summaries: {} };
}

export function absorbSummary(record: HistoryRecord, role: Series, added: Summary): void {
  const { count, min, mean, max } = added;
  const summary = (record.summaries[role] ??= { count: 0, min, mean, max });
  summary.count += count;
  summary.mean += ((mean - summary.mean) * count) / summary.count;
  summary.min = Math.min(summary.min, min);
  summary.max = Math.max(summary.max, max);
}

/** Adds `other` into `record`. */
export function absorb(record: HistoryRecord, other: HistoryRecord): void {
  record.observedS += other.observedS;
  record.onTimeS += other.onTimeS;
  if (other.energyKwh !== null) record.energyKwh = (record.energyKwh ?? 0) + other.energyKwh;
  for (const role in other.summaries) {
    const added = other.summaries[role as Series];
    if (added) absorbSummary(record, role as Series, added);
  }
}

export function intervalStart(timeMs: number, intervalMs: number): number {
  return Math.floor(timeMs / intervalMs) * intervalMs;
}

/** Merges one circuit's records, which are in time order, into steps of `stepMs`. */
export function coarsen(records: readonly HistoryRecord[], stepMs: number): HistoryRecord[] {
  const steps: HistoryRecord[] = [];
  for (const record of records) {
    const timeMs = intervalStart(record.timeMs, stepMs);
    let step = steps.at(-1);
    if (step?.timeMs !== timeMs) steps.push((step = emptyRecord(record.circuit, timeMs)));
    absorb(step, record);
  }
  return steps;
}
