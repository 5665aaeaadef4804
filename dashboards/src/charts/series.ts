import type { HistoryView } from '../api/types.js';

export interface Period {
  fromMs: number;
  toMs: number;
}

/** Columns of equal length. A null breaks the line. */
export interface Series {
  timesMs: number[];
  mean: (number | null)[];
  min: (number | null)[];
  max: (number | null)[];
}

/** The stretches of a period that no point covers. */
export function gapsOf({ points, step }: HistoryView, { fromMs, toMs }: Period): Period[] {
  const stepMs = step * 1000;
  const gaps: Period[] = [];
  let coveredMs = fromMs;
  for (const startMs of [...points.map(({ time }) => Date.parse(time)), toMs]) {
    if (startMs - coveredMs >= stepMs) gaps.push({ fromMs: coveredMs, toMs: startMs });
    coveredMs = startMs + stepMs;
  }
  return gaps;
}

/** Each point sits in the middle of its step. The line is never drawn across a gap. */
export function seriesOf(
  { points, step }: HistoryView,
  { toMs }: Period,
  convert: (value: number) => number,
): Series {
  const stepMs = step * 1000;
  const series: Series = { timesMs: [], mean: [], min: [], max: [] };
  const add = (timeMs: number, point?: HistoryView['points'][number]): void => {
    series.timesMs.push(timeMs);
    for (const key of ['mean', 'min', 'max'] as const) {
      series[key].push(point ? convert(point[key]) : null);
    }
  };

  let coveredMs = Infinity;
  for (const point of points) {
    const startMs = Date.parse(point.time);
    if (startMs - coveredMs >= stepMs) add(coveredMs);
    coveredMs = startMs + stepMs;
    add((startMs + Math.min(coveredMs, Math.max(toMs, startMs))) / 2, point);
  }
  return series;
}
