// A hot-water sensor's temperatures by day, and the times for which it has none.
import type { Span } from '../history/energy-span.js';
import { coarsen, intervalStart, type HistoryRecord, type Summary } from '../history/record.js';
import { groupBy } from '../lists/group-by.js';
import { HOUR_MS, MINUTE_MS } from '../time/durations.js';
import { addDays, localDate, startOfDateMs } from './calendar.js';
import { sum } from './drift.js';

/** A restart is not worth a line in the record. */
const LEAST_GAP_MS = 5 * MINUTE_MS;
/** An hour with fewer readings than this share of its neighbours' is looked at closely. */
const FULL_HOUR_SHARE = 0.95;
const NEIGHBOUR_HOURS = 12;

export interface TemperatureDay {
  date: string;
  temperature: Summary | undefined;
  gapHours: number;
}

export interface TemperatureRecord {
  /** Every day of the period, with readings or without. */
  days: TemperatureDay[];
  gaps: Span[];
  overall: Summary | undefined;
}

export interface TemperatureHistory extends Span {
  timezone: string;
  intervalMs: number;
  hours: readonly HistoryRecord[];
  /** Gives nothing where only the hourly records are still kept. */
  intervals: (fromMs: number, toMs: number) => HistoryRecord[];
}

function readingCount(record: HistoryRecord | undefined): number {
  return record?.summaries.temperature?.count ?? 0;
}

/** A change of the poll rate is no gap, so an hour must fall short of those on both its sides. */
function fullCount(hours: readonly HistoryRecord[], index: number): number {
  const before = hours.slice(Math.max(index - NEIGHBOUR_HOURS, 0), index);
  const after = hours.slice(index + 1, index + 1 + NEIGHBOUR_HOURS);
  // The first and the last hour have only their one neighbour to go by.
  const sides = [before, after].map((side) =>
    side.length > 0 ? Math.max(...side.map(readingCount)) : readingCount(after[0] ?? before.at(-1)),
  );
  return Math.max(Math.min(...sides), readingCount(hours[index]));
}

function coveredSpans({ hours, intervals, intervalMs }: TemperatureHistory): Span[] {
  const measured = hours.filter((hour) => readingCount(hour) > 0);
  return measured.flatMap((hour, index) => {
    const { timeMs } = hour;
    const share = readingCount(hour) / fullCount(measured, index);
    const hasNeighbours =
      measured[index - 1]?.timeMs === timeMs - HOUR_MS &&
      measured[index + 1]?.timeMs === timeMs + HOUR_MS;
    if (hasNeighbours && share >= FULL_HOUR_SHARE)
      return { fromMs: timeMs, toMs: timeMs + HOUR_MS };

    const close = intervals(timeMs, timeMs + HOUR_MS).filter((each) => readingCount(each) > 0);
    if (close.length > 0) {
      return close.map((each) => ({ fromMs: each.timeMs, toMs: each.timeMs + intervalMs }));
    }
    // Only the amount that is missing is known. It is put beside the gap before, if there is one.
    const lengthMs = Math.round(share * HOUR_MS);
    const followsGap = measured[index - 1]?.timeMs !== timeMs - HOUR_MS;
    const fromMs = followsGap ? timeMs + HOUR_MS - lengthMs : timeMs;
    return { fromMs, toMs: fromMs + lengthMs };
  });
}

function gapsBetween(covered: readonly Span[], period: Span): Span[] {
  const gaps: Span[] = [];
  let reachedMs = period.fromMs;
  for (const { fromMs, toMs } of [...covered, { fromMs: period.toMs, toMs: period.toMs }]) {
    const endMs = Math.min(fromMs, period.toMs);
    if (endMs - reachedMs >= LEAST_GAP_MS) gaps.push({ fromMs: reachedMs, toMs: endMs });
    reachedMs = Math.max(reachedMs, toMs);
  }
  return gaps;
}

export function hoursOf(spans: readonly Span[]): number {
  return sum(spans.map(({ fromMs, toMs }) => Math.max(toMs - fromMs, 0))) / HOUR_MS;
}

function temperatureOver(hours: readonly HistoryRecord[]): Summary | undefined {
  return coarsen(hours, Number.MAX_SAFE_INTEGER)[0]?.summaries.temperature;
}

export function temperatureRecord(history: TemperatureHistory): TemperatureRecord {
  const { timezone, hours } = history;
  // Hourly records start on the hour in UTC, which in some zones is not at midnight.
  const firstHourMs = intervalStart(history.fromMs + HOUR_MS - 1, HOUR_MS);
  const gaps = gapsBetween(coveredSpans(history), { fromMs: firstHourMs, toMs: history.toMs });
  const byDate = groupBy(hours, ({ timeMs }) => localDate(timeMs, timezone));
  const days: TemperatureDay[] = [];
  const lastDate = localDate(history.toMs - 1, timezone);
  for (let date = localDate(history.fromMs, timezone); date <= lastDate; date = addDays(date, 1)) {
    const startMs = startOfDateMs(date, timezone);
    const endMs = startOfDateMs(addDays(date, 1), timezone);
    const within = gaps.map(({ fromMs, toMs }) => ({
      fromMs: Math.max(fromMs, startMs),
      toMs: Math.min(toMs, endMs),
    }));
    const temperature = temperatureOver(byDate.get(date) ?? []);
    days.push({ date, temperature, gapHours: hoursOf(within) });
  }
  return { days, gaps, overall: temperatureOver(hours) };
}
