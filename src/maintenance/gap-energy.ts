// Shares out the energy that counters gained in gaps. Nothing says when it was used, so evenly.
import type { EnergyGap } from '../history/energy-ledger.js';
import { addMonths, localDate, startOfDateMs } from './calendar.js';

export interface MonthSpan {
  /** YYYY-MM. */
  month: string;
  fromMs: number;
  toMs: number;
}

/** The part of each calendar month that lies in [fromMs, toMs). */
export function monthSpans(fromMs: number, toMs: number, timezone: string): MonthSpan[] {
  const spans: MonthSpan[] = [];
  let month = localDate(fromMs, timezone).slice(0, 7);
  let startMs = fromMs;
  while (startMs < toMs) {
    const nextFirst = addMonths(`${month}-01`, 1);
    const endMs = Math.min(startOfDateMs(nextFirst, timezone), toMs);
    spans.push({ month, fromMs: startMs, toMs: endMs });
    month = nextFirst.slice(0, 7);
    startMs = endMs;
  }
  return spans;
}

/** In kWh. A month that no gap touches is left out. */
export function gapEnergyByMonth(
  gaps: readonly EnergyGap[],
  spans: readonly MonthSpan[],
): Map<string, number> {
  const monthsKwh = new Map<string, number>();
  for (const gap of gaps) {
    for (const { month, fromMs, toMs } of spans) {
      const sharedMs = Math.min(gap.toMs, toMs) - Math.max(gap.fromMs, fromMs);
      if (sharedMs <= 0) continue;
      const shareKwh = (gap.energyKwh * sharedMs) / (gap.toMs - gap.fromMs);
      monthsKwh.set(month, (monthsKwh.get(month) ?? 0) + shareKwh);
    }
  }
  return monthsKwh;
}
