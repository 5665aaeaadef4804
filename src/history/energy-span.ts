// The energy of a span of time: its records', and its share of what a counter gained in gaps.
// Pages, exports, reports and InfluxDB all take their figures from here.
import { SECOND_MS } from '../time/durations.js';
import type { EnergyGap } from './energy-ledger.js';
import { intervalStart, type HistoryRecord } from './record.js';

export interface Span {
  fromMs: number;
  toMs: number;
}

export interface SpanEnergy {
  /** Null where nothing measured it. */
  energyKwh: number | null;
  /** The part of it that a counter gained in gaps. */
  gapKwh: number;
  /** The time that the energy accounts for: what was watched, and what a counter bridged. */
  coveredS: number;
}

type Recorded = Pick<HistoryRecord, 'energyKwh' | 'observedS'>;

export function overlapMs(a: Span, b: Span): number {
  return Math.max(0, Math.min(a.toMs, b.toMs) - Math.max(a.fromMs, b.fromMs));
}

/** Nothing says when a gap's energy was used, so it is shared out evenly. */
export function shareKwh(gap: EnergyGap, span: Span): number {
  return (gap.energyKwh * overlapMs(gap, span)) / (gap.toMs - gap.fromMs);
}

export function energyIn(
  span: Span,
  recorded: Recorded | undefined,
  gaps: readonly EnergyGap[],
): SpanEnergy {
  const lengthS = Math.max(0, span.toMs - span.fromMs) / SECOND_MS;
  let energyKwh = recorded?.energyKwh ?? null;
  // A circuit that has only a counter is never seen heating, yet the counter misses nothing.
  let coveredS = energyKwh === null ? 0 : recorded?.observedS || lengthS;
  let gapKwh = 0;
  for (const gap of gaps) {
    const bridgedMs = overlapMs(gap, span);
    if (bridgedMs === 0) continue;
    energyKwh = (energyKwh ?? 0) + shareKwh(gap, span);
    gapKwh += shareKwh(gap, span);
    coveredS += bridgedMs / SECOND_MS;
  }
  return { energyKwh, gapKwh, coveredS: Math.min(coveredS, lengthS) };
}

export function sumEnergy(parts: readonly SpanEnergy[]): SpanEnergy {
  const total: SpanEnergy = { energyKwh: null, gapKwh: 0, coveredS: 0 };
  for (const { energyKwh, gapKwh, coveredS } of parts) {
    if (energyKwh !== null) total.energyKwh = (total.energyKwh ?? 0) + energyKwh;
    total.gapKwh += gapKwh;
    total.coveredS += coveredS;
  }
  return total;
}

export interface EnergyStep extends SpanEnergy {
  timeMs: number;
  energyKwh: number;
}

/** Each step of `period` that has energy, in time order. `records` are merged into steps already. */
export function energySteps(
  period: Span,
  stepMs: number,
  records: readonly HistoryRecord[],
  gaps: readonly EnergyGap[],
): EnergyStep[] {
  const recordAt = new Map(records.map((record) => [record.timeMs, record]));
  const gapsAt = new Map<number, EnergyGap[]>();
  for (const gap of gaps) {
    const firstMs = intervalStart(Math.max(gap.fromMs, period.fromMs), stepMs);
    for (let timeMs = firstMs; timeMs < Math.min(gap.toMs, period.toMs); timeMs += stepMs) {
      gapsAt.set(timeMs, [...(gapsAt.get(timeMs) ?? []), gap]);
    }
  }
  const timesMs = [...new Set([...recordAt.keys(), ...gapsAt.keys()])].sort((a, b) => a - b);
  return timesMs.flatMap((timeMs) => {
    const fromMs = Math.max(timeMs, period.fromMs);
    const step = { fromMs, toMs: Math.min(timeMs + stepMs, period.toMs) };
    const { energyKwh, ...rest } = energyIn(step, recordAt.get(timeMs), gapsAt.get(timeMs) ?? []);
    return energyKwh === null ? [] : { timeMs, energyKwh, ...rest };
  });
}
