import { z } from 'zod';
import type { HistoryRecord } from '../../history/record.js';
import { plainNumber } from '../../input/fields.js';
import { InputError } from '../../input/problems.js';
import { roles, roleUnits } from '../../readings/roles.js';
import { toCsv } from '../../reports/csv.js';
import { storedDigits } from '../../store/record-codec.js';
import { DAY_MS, isoTime, SECOND_MS } from '../../time/durations.js';
import { lookUp } from '../http/errors.js';
import { timeField } from '../http/fields.js';
import { Download, route } from '../http/route.js';

/** `heating` is the share of the time that the circuit was on; `energyUsed` is kWh per step. */
const quantities = [...roles, 'heating', 'energyUsed'] as const;
export type HistoryQuantity = (typeof quantities)[number];

const quantityUnits = { ...roleUnits, heating: null, energyUsed: 'kWh' };

export interface HistoryPoint {
  time: string;
  min: number;
  mean: number;
  max: number;
}

export interface HistoryView {
  quantity: HistoryQuantity;
  unit: string | null;
  /** The seconds that one point covers. Points that lie further apart have a gap between them. */
  step: number;
  points: HistoryPoint[];
}

function rangeOf(
  record: HistoryRecord,
  quantity: HistoryQuantity,
): Omit<HistoryPoint, 'time'> | undefined {
  const { energyKwh, observedS, onTimeS } = record;
  if (quantity === 'energyUsed') {
    return energyKwh === null ? undefined : { min: energyKwh, mean: energyKwh, max: energyKwh };
  }
  if (quantity !== 'heating') return record.summaries[quantity];
  if (observedS === 0) return undefined;
  const share = onTimeS / observedS;
  return { min: Math.floor(share), mean: share, max: Math.ceil(share) };
}

function toPoints(records: HistoryRecord[], quantity: HistoryQuantity): HistoryPoint[] {
  return records.flatMap((record) => {
    const range = rangeOf(record, quantity);
    if (!range) return [];
    const [min, mean, max] = [
      storedDigits(range.min),
      storedDigits(range.mean),
      storedDigits(range.max),
    ];
    return { time: isoTime(record.timeMs), min, mean, max };
  });
}

function historyCsv(circuit: string, { quantity, unit, points }: HistoryView): Download {
  const heading = (name: string): string => `${quantity} ${name}${unit ? ` (${unit})` : ''}`;
  const header = ['Time', heading('min'), heading('mean'), heading('max')];
  const rows = points.map(({ time, min, mean, max }) => [time, min, mean, max]);
  return new Download('text/csv', toCsv([header, ...rows]), `${circuit}-${quantity}.csv`);
}

export const routes = [
  route({
    method: 'get',
    path: '/api/v1/circuits',
    role: 'viewer',
    summary: 'List the circuits',
    returns: 'Every circuit with its status and its latest readings.',
    handle: ({ service }) => service.live.circuits(),
  }),
  route({
    method: 'get',
    path: '/api/v1/circuits/:id',
    role: 'viewer',
    summary: 'Show one circuit',
    returns: 'The circuit with its status and its latest readings.',
    handle: ({ service, params }) =>
      service.live.circuits([lookUp('circuit', service.context.site.circuits, params.id)])[0],
  }),
  route({
    method: 'get',
    path: '/api/v1/circuits/:id/history',
    role: 'viewer',
    summary: "Read a circuit's history, by default of the last day",
    returns:
      '{quantity, unit, step, points: [{time, min, mean, max}]}, or CSV. Gaps have no points.',
    query: z.strictObject({
      quantity: z.enum(quantities).default('current'),
      from: timeField.optional(),
      to: timeField.optional(),
      points: plainNumber({ whole: true, min: 1, max: 50_000 }).default(2000),
      format: z.enum(['json', 'csv']).default('json'),
    }),
    handle({ service, params, query }) {
      const { id } = lookUp('circuit', service.context.site.circuits, params.id);
      const toMs = query.to ?? service.context.clock.now().timeMs;
      const fromMs = query.from ?? toMs - DAY_MS;
      if (fromMs > toMs) throw new InputError([{ key: 'from', message: 'must not be after "to"' }]);

      const { stepMs, records } = service.history.trend(id, fromMs, toMs, query.points);
      const view: HistoryView = {
        quantity: query.quantity,
        unit: quantityUnits[query.quantity],
        step: stepMs / SECOND_MS,
        points: toPoints(records, query.quantity),
      };
      return query.format === 'csv' ? historyCsv(id, view) : view;
    },
  }),
];
