// Trends from online monitors: of insulation resistance, and apart from it, of leakage current.
import { groupBy } from '../lists/group-by.js';
import { formatQuantity } from '../units/format.js';
import { plural } from '../units/plural.js';
import { dateOfDay, dayNumber } from './calendar.js';
import type { DaySummary } from './days.js';
import { findFall, median, MOST_POINTS, type DriftRules, type Fall, type Level } from './drift.js';
import type { Trend, TrendPoint } from './model.js';
import {
  atReferenceTemperature,
  describeFall,
  threeDigits,
  toLevel,
  type Yardstick,
} from './trend.js';
import { megohms } from './words.js';

const strictRules: DriftRules = {
  leastPoints: 7,
  sustainedFall: 2.5,
  stepFall: 3,
  stepPoints: { least: 3, most: 30 },
  rawFall: 2,
};

/** A fall that was found holds until these rules lose it, so that it cannot come and go daily. */
const holdingRules: DriftRules = { ...strictRules, sustainedFall: 1.8, stepFall: 2, rawFall: 1.5 };

const leakageRules: DriftRules = { ...strictRules, sustainedFall: 2, stepFall: 2 };
/** Below this, a residual-current monitor shows mostly noise. */
const LEAKAGE_FLOOR_MA = 1;

/** A slow fall drowns in the scatter between days, and shows between weeks or months. */
const SCALES_DAYS = [1, 7, 30];
const MOST_CHART_POINTS = 120;

/** Medians over spans of days, counted back from the latest. */
function coarser(levels: readonly Level[], spanDays: number): Level[] {
  const lastDay = levels.at(-1)?.day ?? 0;
  const spans = groupBy(levels, ({ day }) => Math.floor((lastDay - day) / spanDays));
  return [...spans.values()].map((span) => ({
    day: median(span.map(({ day }) => day)),
    level: median(span.map(({ level }) => level)),
    raw: median(span.map(({ raw }) => raw)),
  }));
}

export function findAtAnyScale(
  daily: readonly Level[],
  rules = strictRules,
): { fall: Fall; levels: readonly Level[] } | undefined {
  const found = SCALES_DAYS.flatMap((spanDays) => {
    const levels = spanDays === 1 ? daily : coarser(daily.slice(-MOST_POINTS * spanDays), spanDays);
    const fall = findFall(levels, rules);
    // Seen by the month, any fall of the last years looks like a step.
    return fall && (fall.kind === 'sustained' || spanDays < 30) ? [{ fall, levels }] : [];
  });
  return found.find(({ fall }) => fall.kind === 'sustained') ?? found[0];
}

/** Long records are thinned to medians. `sign` undoes the mirroring of leakage. */
function chartPoints(levels: readonly Level[], repairDay: number, sign = 1): TrendPoint[] {
  const spanDays = Math.max(Math.ceil(levels.length / MOST_CHART_POINTS), 1);
  const parts = groupBy(levels, ({ day }) => day > repairDay);
  return [...parts].flatMap(([used, part]) =>
    coarser(part, spanDays).map(({ day, level, raw }) => ({
      date: dateOfDay(day),
      value: threeDigits(Math.exp(sign * raw)),
      corrected: threeDigits(Math.exp(sign * level)),
      bound: null,
      testVoltage: null,
      used,
    })),
  );
}

function withoutFall(days: number, steady: string): Omit<Trend, 'source' | 'unit' | 'points'> {
  const enough = days >= strictRules.leastPoints;
  const message = enough
    ? `${steady} in ${plural(days, 'day')} of monitoring.`
    : `Too few days of monitoring for a trend: ${days} of ${strictRules.leastPoints}.`;
  return { status: enough ? 'steady' : 'too-few', message, line: null, crossing: null };
}

/** The day of a repair has readings from before it, so the trend starts on the next. */
function repairDayOf(repairedOn: string | null): number {
  return repairedOn === null ? -Infinity : dayNumber(repairedOn);
}

export function insulationLevels(days: readonly DaySummary[]): Level[] {
  const known = days.flatMap(({ temperatureC }) => temperatureC ?? []);
  let lastC = known[0] ?? null;
  return days.flatMap(({ date, insulationMohm: mohm, temperatureC }) => {
    lastC = temperatureC ?? lastC;
    return mohm === null ? [] : toLevel(dayNumber(date), mohm, atReferenceTemperature(mohm, lastC));
  });
}

export interface MonitorContext extends Yardstick {
  repairedOn: string | null;
  /** Whether a fall has been reported, and has not ended since. */
  wasFalling: boolean;
}

export function monitorTrend(days: readonly DaySummary[], context: MonitorContext): Trend {
  const all = insulationLevels(days);
  const repairDay = repairDayOf(context.repairedOn);
  const daily = all.filter(({ day }) => day > repairDay);
  const base = { source: 'monitor', unit: 'MΩ', points: chartPoints(all, repairDay) } as const;
  const found =
    findAtAnyScale(daily) ?? (context.wasFalling ? findAtAnyScale(daily, holdingRules) : undefined);
  if (!found) return { ...base, ...withoutFall(daily.length, 'No sustained fall') };
  const inWords = (index: number): string =>
    megohms(threeDigits(Math.exp(found.levels[index]?.raw ?? 0)));
  return { ...base, ...describeFall(found.fall, found.levels, context, inWords) };
}

/** Most leakage is capacitive, so it says nothing about megohms and is never turned into them. */
export function leakageTrend(days: readonly DaySummary[], repairedOn: string | null): Trend {
  const mirrored = (floorMa: number): Level[] =>
    days.flatMap(({ date, leakageMa }) => {
      if (leakageMa === null) return [];
      const level = -Math.log(Math.max(leakageMa, floorMa));
      return { day: dayNumber(date), level, raw: level };
    });
  const repairDay = repairDayOf(repairedOn);
  const daily = mirrored(LEAKAGE_FLOOR_MA).filter(({ day }) => day > repairDay);
  const points = chartPoints(mirrored(0.01), repairDay, -1);
  const base = { source: 'leakage', unit: 'mA', points } as const;
  const found = findAtAnyScale(daily, leakageRules);
  const [first, last] = [found?.levels[found.fall.from], found?.levels.at(-1)];
  if (!first || !last) return { ...base, ...withoutFall(daily.length, 'No rise in leakage') };

  const inWords = ({ day, raw }: Level): string =>
    `${formatQuantity(Math.exp(-raw), 'mA')} (${dateOfDay(day)})`;
  const message = `Leakage current has risen from ${inWords(first)} to ${inWords(last)}.`;
  return { ...base, status: 'rising', message, line: null, crossing: null };
}
