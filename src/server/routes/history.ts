import { z } from 'zod';
import { sumEnergy } from '../../history/energy-span.js';
import type { HistoryRecord } from '../../history/record.js';
import { plainNumber } from '../../input/fields.js';
import { InputError } from '../../input/problems.js';
import { allLineSeries, roleOf } from '../../readings/parts.js';
import { roles, roleUnits } from '../../readings/roles.js';
import { toCsv } from '../../reports/csv.js';
import type { EnergyTrend, Trend } from '../../service/history/history-service.js';
import { storedDigits } from '../../store/record-codec.js';
import { DAY_MS, isoTime, SECOND_MS } from '../../time/durations.js';
import { displayUnit, type UnitSystem } from '../../units/format.js';
import { convert, type Unit } from '../../units/units.js';
import { lookUp } from '../http/errors.js';
import { timeField } from '../http/fields.js';
import { Download, route } from '../http/route.js';

/** `heating` is the share of the time that the circuit was on; `energyUsed` is kWh per step. */
const quantities = [...roles, ...allLineSeries, 'heating', 'energyUsed'] as const;
export type HistoryQuantity = (typeof quantities)[number];
type RecordedQuantity = Exclude<HistoryQuantity, 'energyUsed'>;

export interface HistoryPoint {
  time: string;
  min: number;
  mean: number;
  max: number;
  /** For `energyUsed`: the kWh of it that a counter gained in gaps, and the seconds that it covers. */
  inGaps?: number;
  covered?: number;
}

export interface HistoryView {
  quantity: HistoryQuantity;
  unit: Unit | null;
  /** The seconds that one point covers. Points that lie further apart have a gap between them. */
  step: number;
  points: HistoryPoint[];
  /** For `energyUsed`. `coverage` is the share of the period that `energy` accounts for. */
  total?: { energy: number | null; inGaps: number; coverage: number };
}

function rangeOf(
  { summaries, observedS, onTimeS }: HistoryRecord,
  quantity: RecordedQuantity,
): Pick<HistoryPoint, 'min' | 'mean' | 'max'> | undefined {
  if (quantity !== 'heating') return summaries[quantity];
  if (observedS === 0) return undefined;
  const share = onTimeS / observedS;
  return { min: Math.floor(share), mean: share, max: Math.ceil(share) };
}

function recordedView({ stepMs, records }: Trend, quantity: RecordedQuantity): HistoryView {
  const points = records.flatMap((record) => {
    const range = rangeOf(record, quantity);
    if (!range) return [];
    return {
      time: isoTime(record.timeMs),
      min: storedDigits(range.min),
      mean: storedDigits(range.mean),
      max: storedDigits(range.max),
    };
  });
  const unit = quantity === 'heating' ? null : roleUnits[roleOf(quantity)];
  return { quantity, unit, step: stepMs / SECOND_MS, points };
}

function energyView({ period, stepMs, steps }: EnergyTrend): HistoryView {
  const points = steps.map(({ timeMs, energyKwh, gapKwh, coveredS }) => {
    const kwh = storedDigits(energyKwh);
    const parts = { inGaps: storedDigits(gapKwh), covered: Math.round(coveredS) };
    return { time: isoTime(timeMs), min: kwh, mean: kwh, max: kwh, ...parts };
  });
  const { energyKwh, gapKwh, coveredS } = sumEnergy(steps);
  const total = {
    energy: energyKwh && storedDigits(energyKwh),
    inGaps: storedDigits(gapKwh),
    coverage: coveredS && storedDigits((coveredS * SECOND_MS) / (period.toMs - period.fromMs)),
  };
  return { quantity: 'energyUsed', unit: 'kWh', step: stepMs / SECOND_MS, points, total };
}

function historyCsv(circuit: string, view: HistoryView, units: UnitSystem): Download {
  const { quantity, unit, points, total } = view;
  const shownUnit = unit && displayUnit(unit, units);
  const shown = (value: number): number =>
    unit && shownUnit ? storedDigits(convert(value, unit, shownUnit)) : value;
  const heading = (name: string): string => `${quantity} ${name}${unit ? ` (${shownUnit})` : ''}`;
  const header = ['Time', heading('min'), heading('mean'), heading('max')];
  if (total) header.push('Of it in gaps (kWh)', 'Covered (s)');
  const rows = points.map(({ time, min, mean, max, inGaps, covered }) => [
    time,
    ...[min, mean, max].map(shown),
    ...(total ? [inGaps, covered] : []),
  ]);
  return new Download('text/csv', toCsv([header, ...rows]), `${circuit}-${quantity}.csv`);
}

export const routes = [
  route({
    method: 'get',
    path: '/api/v1/circuits/:id/history',
    role: 'viewer',
    summary: "Read a circuit's history, by default of the last day",
    returns:
      '{quantity, unit, step, points: [{time, min, mean, max}]}, or CSV. Gaps have no points. energyUsed has what a counter gained in them, and a total.',
    query: z.strictObject({
      quantity: z.enum(quantities).default('current'),
      from: timeField.optional(),
      to: timeField.optional(),
      points: plainNumber({ whole: true, min: 1, max: 50_000 }).default(2000),
      format: z.enum(['json', 'csv']).default('json'),
      units: z.enum(['metric', 'us']).default('metric'),
    }),
    handle({ service, params, query }) {
      const { quantity, points, format, units } = query;
      const { id } = lookUp('circuit', service.context.site.circuits, params.id);
      const toMs = query.to ?? service.context.clock.now().timeMs;
      const fromMs = query.from ?? toMs - DAY_MS;
      if (fromMs > toMs) throw new InputError([{ key: 'from', message: 'must not be after "to"' }]);
      if (format === 'json' && units !== 'metric') {
        throw new InputError([{ key: 'units', message: 'is for format=csv: JSON is metric' }]);
      }

      const view =
        quantity === 'energyUsed'
          ? energyView(service.history.energy(id, fromMs, toMs, points))
          : recordedView(service.history.trend(id, fromMs, toMs, points), quantity);
      return format === 'csv' ? historyCsv(id, view, units) : view;
    },
  }),
];
