import uPlot from 'uplot';
import { DAY_MS, MINUTE_MS } from '../../../src/time/durations.js';
import { formatNumber } from '../../../src/units/format.js';
import type { Format } from '../format/use-format.js';
import { cssColour, drawMarks, STRIP_PX, type Marks } from './marks.js';
import type { Period, Series } from './series.js';

export interface ChartData {
  period: Period;
  series: Series;
  marks: Marks;
  /** For insulation resistance, which spans powers of ten. */
  logarithmic?: boolean;
}

const FONT = '12px -apple-system, "Segoe UI", Roboto, Lato, sans-serif';
const MONTH_MS = 28 * DAY_MS;
const YEAR_MS = 365 * DAY_MS;

export function extentOf(values: (number | null | undefined)[]): [number, number] | undefined {
  const known = values.filter((value) => typeof value === 'number');
  return known.length > 0 ? [Math.min(...known), Math.max(...known)] : undefined;
}

function valueScale({ series, marks, logarithmic }: ChartData): uPlot.Scale {
  const shown = [...series.min, ...series.max, marks.level, marks.band?.min, marks.band?.max];
  shown.push(...(marks.fit ?? []).map(({ value }) => value));
  const [low, high] = extentOf(shown) ?? [0, 1];
  if (logarithmic && low > 0) {
    const range: [number, number] = [
      10 ** Math.floor(Math.log10(low * 0.9)),
      10 ** Math.ceil(Math.log10(high * 1.1)),
    ];
    // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- uPlot's enums exist only as types
    return { distr: 3, range: () => range };
  }
  // A floor on the margin keeps a sensor's last digit from filling the chart.
  const margin = Math.max((high - low) * 0.1, Math.abs(high) * 0.02, 0.05);
  return { range: () => [low >= 0 ? Math.max(0, low - margin) : low - margin, high + margin] };
}

function tickLabel(format: Format, timeMs: number, stepMs: number): string {
  if (stepMs >= YEAR_MS) return format.isoDate(timeMs).slice(0, 4);
  if (stepMs >= MONTH_MS) return format.month(timeMs);
  const startsDay = format.isoDate(timeMs) !== format.isoDate(timeMs - 1);
  if (stepMs >= DAY_MS || startsDay) return format.day(timeMs);
  return stepMs < MINUTE_MS ? format.clockWithSeconds(timeMs) : format.clock(timeMs);
}

/** uPlot would follow the browser's language, and write 1.000 beside the page's own 1.5. */
function valueLabels(_plot: uPlot, ticks: (number | null)[]): string[] {
  return ticks.map((tick) => (tick === null ? '' : formatNumber(tick, 3).replace('-', '−')));
}

function axes(format: Format, logarithmic: boolean): uPlot.Axis[] {
  const common = { font: FONT, stroke: cssColour('muted'), ticks: { show: false } };
  const decadesOnly: uPlot.Axis.Filter = (_plot, values) =>
    values.map((value) => (Number.isInteger(Number(Math.log10(value).toFixed(6))) ? value : null));
  const grid = { stroke: cssColour('line'), width: 1, ...(logarithmic && { filter: decadesOnly }) };
  return [
    {
      ...common,
      grid: { show: false },
      size: 36,
      gap: STRIP_PX + 11,
      space: 74,
      values: (_plot, timesMs, _axis, _space, stepMs) =>
        timesMs.map((timeMs) => tickLabel(format, timeMs, stepMs)),
    },
    {
      ...common,
      grid,
      size: 52,
      space: 32,
      values: valueLabels,
      ...(logarithmic && { filter: decadesOnly }),
    },
  ];
}

/** A point with a gap on both sides has no line, and would not be seen. */
function lonePoints({ mean }: Series): number[] {
  const missing = (index: number): boolean => (mean[index] ?? null) === null;
  return [...mean.keys()].filter(
    (index) => !missing(index) && missing(index - 1) && missing(index + 1),
  );
}

export function chartOptions(
  data: ChartData,
  format: Format,
): Omit<uPlot.Options, 'width' | 'height'> {
  const { period, series, marks } = data;
  const line = cssColour('chart-line');
  const edge = { stroke: 'transparent', points: { show: false } };
  const y = valueScale(data);
  return {
    ms: 1,
    tzDate: (timeMs) => uPlot.tzDate(new Date(timeMs), format.timeZone),
    padding: [STRIP_PX + 4, 28, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: true, y: false, setScale: false, dist: 8 } },
    scales: { x: { range: () => [period.fromMs, period.toMs] }, y },
    axes: axes(format, y.distr !== undefined),
    series: [
      {},
      edge,
      edge,
      {
        stroke: line,
        width: 1.5,
        ...(marks.dots
          ? { paths: () => null, points: { show: false } }
          : { points: { show: false, size: 5, fill: line, filter: lonePoints(series) } }),
      },
    ],
    bands: marks.dots ? [] : [{ series: [1, 2], fill: cssColour('chart-range') }],
    hooks: { drawAxes: [(plot) => drawMarks(plot, marks)] },
  };
}
