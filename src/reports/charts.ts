import { dayNumber } from '../maintenance/calendar.js';
import type { EnergyFigures } from '../maintenance/energy.js';
import type { TemperatureDay } from '../maintenance/hot-water.js';
import type { InsulationView, TrendPoint } from '../maintenance/model.js';
import { megohms } from '../maintenance/words.js';
import { displayUnit, formatQuantity, type UnitSystem } from '../units/format.js';
import { convert } from '../units/units.js';
import { Chart, dateAxis, linearAxis, logAxis, strokes, type Point } from './chart-frame.js';
import type { Block } from './document.js';

const LEAST_SHOWN_MOHM = 0.01;
/** A crossing further off than this would squeeze the readings into a corner. */
const LOOK_AHEAD_DAYS = 6 * 365;

function logOf(mohm: number): number {
  return Math.log10(Math.max(mohm, LEAST_SHOWN_MOHM));
}

function placed({ date, corrected }: TrendPoint): Point {
  return [dayNumber(date), logOf(corrected)];
}

function markReading(chart: Chart, point: TrendPoint): void {
  if (!point.used) chart.marker(placed(point), 'ring', 'Not compared');
  else if (point.bound === 'above') chart.marker(placed(point), 'up', 'At least');
  else if (point.bound === 'below') chart.marker(placed(point), 'down', 'At most');
  else chart.marker(placed(point), 'dot', 'Test');
}

export function insulationChart(view: InsulationView): Block[] {
  const { inspections, monitor, limit, repairedOn } = view;
  const points = [...inspections.points, ...(monitor?.points ?? [])];
  if (points.length === 0) return [];
  const falling = [inspections, monitor].find((trend) => trend?.line);
  const days = points.map(({ date }) => dayNumber(date));
  const [first, lastRead] = [Math.min(...days), Math.max(...days)];
  const { earliest, latest } = falling?.crossing ?? {};
  const crossing = [earliest, latest].flatMap((date) => (date ? dayNumber(date) : []));
  const last = Math.max(lastRead, ...crossing.filter((day) => day < lastRead + LOOK_AHEAD_DAYS));
  const padding = Math.max((last - first) * 0.06, last === first ? 180 : 1);
  const values = [limit, ...points.map(({ corrected }) => Math.max(corrected, LEAST_SHOWN_MOHM))];
  const x = dateAxis(first - padding, last + padding);
  const chart = new Chart(x, logAxis(Math.min(...values), Math.max(...values)), 'MΩ');

  const [from = Infinity, to = x.max] = crossing;
  if (from < x.max) {
    const range = [from, to].map((day): Point => [day, logOf(limit)]);
    chart.lines([range], strokes.wide, 'May cross');
  }
  chart.horizontal(logOf(limit), strokes.dashed, `Limit ${megohms(limit)}`);
  if (repairedOn) chart.vertical(dayNumber(repairedOn), strokes.dotted, 'Repair');
  if (monitor?.points.length) chart.lines([monitor.points.map(placed)], strokes.grey, 'Monitor');
  const line = falling?.line?.map(({ date, value }): Point => [dayNumber(date), logOf(value)]);
  if (line) chart.lines([line], strokes.solid, 'Trend');
  for (const point of inspections.points) markReading(chart, point);
  const description = (falling ?? inspections).message;
  return [{ type: 'chart', svg: chart.toSvg(), description }];
}

/** A day without readings is left empty. */
export function temperatureChart(
  days: readonly TemperatureDay[],
  setpointC: number | undefined,
  units: UnitSystem,
): Block[] {
  const unit = displayUnit('°C', units);
  const shown = (celsius: number): number => convert(celsius, '°C', unit);
  const measured = days.flatMap(({ date, temperature }) =>
    temperature ? { day: dayNumber(date), ...temperature } : [],
  );
  const [first, last] = [days[0], days.at(-1)];
  if (measured.length === 0 || !first || !last) return [];
  const values = [...measured.flatMap(({ min, max }) => [min, max]), setpointC ?? []].flat();
  const x = dateAxis(dayNumber(first.date) - 0.5, dayNumber(last.date) + 0.5);
  const y = linearAxis(shown(Math.min(...values)), shown(Math.max(...values)));
  const chart = new Chart(x, y, unit, 160);

  const runs: Point[][] = [];
  for (const [index, { day, min, mean, max }] of measured.entries()) {
    chart.bar(day, 1, [shown(min), shown(max)], '#ccc', 'Daily range');
    if (measured[index - 1]?.day !== day - 1) runs.push([[day - 0.4, shown(mean)]]);
    runs.at(-1)?.push([day, shown(mean)]);
  }
  chart.lines(runs, strokes.solid, 'Daily mean');
  if (setpointC !== undefined) {
    const key = `Setpoint ${formatQuantity(setpointC, '°C', units)}`;
    chart.horizontal(shown(setpointC), strokes.dashed, key);
  }
  const description = 'The lowest, mean and highest temperature of each day';
  return [{ type: 'chart', svg: chart.toSvg(), description }];
}

export function energyChart(months: readonly [month: string, EnergyFigures][]): Block[] {
  const highest = Math.max(0, ...months.map(([, { alwaysOnKwh }]) => alwaysOnKwh ?? 0));
  if (highest === 0) return [];
  const every = Math.ceil(months.length / 13);
  const ticks = months.map(([label], at) => ({ at, label })).filter(({ at }) => at % every === 0);
  const x = { min: -0.6, max: months.length - 0.4, ticks };
  const chart = new Chart(x, linearAxis(0, highest), 'kWh', 150);
  const width = Math.min(0.34, months.length / 16);
  for (const [at, [, { energyKwh, alwaysOnKwh }]] of months.entries()) {
    if (energyKwh === null || alwaysOnKwh === null) continue;
    chart.bar(at - width / 2, width, [0, energyKwh], '#000', 'Used');
    chart.bar(at + width / 2, width, [0, alwaysOnKwh], '#bbb', 'If always on');
  }
  const description = 'The energy used in each month, beside that of cables that are always on';
  return [{ type: 'chart', svg: chart.toSvg(), description }];
}
