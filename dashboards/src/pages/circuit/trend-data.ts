import { isoTime } from '../../../../src/time/durations.js';
import { api, path, withQuery } from '../../api/client.js';
import type {
  AlarmLogView,
  CircuitView,
  HistoryQuantity,
  HistoryView,
  Role,
  UnitSystem,
} from '../../api/types.js';
import type { Marks } from '../../charts/marks.js';
import type { ChartData } from '../../charts/options.js';
import { gapsOf, seriesOf, type Period } from '../../charts/series.js';
import { roleWords } from '../../format/readings.js';
import type { Format } from '../../format/use-format.js';

/** About one to a pixel. */
const CHART_POINTS = 800;
const MOST_ALARMS = 1000;

export interface Trend {
  period: Period;
  charts: { role: Role; unit: string; data: ChartData }[];
}

function spanQuery({ fromMs, toMs }: Period): { from: string; to: string } {
  return { from: isoTime(fromMs), to: isoTime(toMs) };
}

export function historyAddress(
  id: string,
  period: Period,
  query: { quantity: string; points: number; format?: 'csv'; units?: UnitSystem },
): string {
  return withQuery(path`circuits/${id}/history`, { ...spanQuery(period), ...query });
}

async function alarmMarks({ id, zone }: CircuitView, period: Period): Promise<Marks['alarms']> {
  const logs = await Promise.all(
    [...new Set([id, zone?.id ?? id])].map((subject) =>
      api<AlarmLogView>(
        'GET',
        withQuery('alarms/log', { subject, limit: MOST_ALARMS, ...spanQuery(period) }),
      ),
    ),
  );
  return logs
    .flatMap(({ alarms }) => alarms)
    .map(({ raisedAt, clearedAt, priority, title }) => ({
      fromMs: Date.parse(raisedAt),
      toMs: clearedAt === null ? period.toMs : Date.parse(clearedAt),
      tone: priority,
      label: title,
    }));
}

function heatingMarks({ points, step }: HistoryView): Marks['heating'] {
  return points.map(({ time, mean }) => {
    const fromMs = Date.parse(time);
    return { fromMs, toMs: fromMs + step * 1000, share: mean };
  });
}

/** A state is drawn as the share of the time for which it held. */
export function chartUnit(role: Role, format: Format): string {
  const { unit, states } = roleWords[role];
  return unit ? format.unit(unit) : `% ${states?.[1].toLowerCase() ?? 'on'}`;
}

export async function loadTrend(
  circuit: CircuitView,
  roles: Role[],
  period: Period,
  format: Format,
): Promise<Trend> {
  const history = (quantity: HistoryQuantity): Promise<HistoryView> =>
    api('GET', historyAddress(circuit.id, period, { quantity, points: CHART_POINTS }));
  const [alarms, heating, views] = await Promise.all([
    alarmMarks(circuit, period),
    history('heating').then(heatingMarks),
    Promise.all(roles.map(async (role) => ({ role, view: await history(role) }))),
  ]);

  const charts = views.map(({ role, view }) => {
    const { unit } = roleWords[role];
    const convert = (value: number): number => (unit ? format.convert(value, unit) : 100 * value);
    const marks: Marks = { alarms, heating, gaps: gapsOf(view, period) };
    if (role === 'temperature' && circuit.setpoint !== null)
      marks.level = convert(circuit.setpoint);
    if (role === 'current' || role === 'power') marks.band = circuit.diagnosis?.expected?.[role];
    const series = seriesOf(view, period, convert);
    const logarithmic = role === 'insulationResistance';
    return {
      role,
      unit: chartUnit(role, format),
      data: { period, series, marks, logarithmic },
    };
  });
  return { period, charts };
}
