// The trend of the insulation resistance that inspectors measured.
import { plural } from '../units/plural.js';
import { dayNumber } from './calendar.js';
import { findFall, median, type DriftRules, type Fall, type Level } from './drift.js';
import type { InspectionFields, Trend, TrendPoint } from './model.js';
import { inOrder } from './standing.js';
import { atReferenceTemperature, describeFall, threeDigits, toLevel } from './trend.js';
import { megohms } from './words.js';

const rules: DriftRules = {
  leastPoints: 3,
  sustainedFall: 2.5,
  stepFall: 3,
  stepPoints: { least: 1, most: 2 },
  rawFall: 1.1,
  scatter: 0.3,
};

/** A tester that is set to 2500 V may report 2620 V. */
const SAME_VOLTAGE_RATIO = 1.2;

/** Readings that may be compared with each other. */
interface Series {
  testVoltage: number | null;
  points: TrendPoint[];
}

interface Analysis extends Series {
  /** The points that say something about a fall, and their levels. */
  telling: TrendPoint[];
  levels: Level[];
  enough: boolean;
  fall: Fall | undefined;
}

export function lastRepair(inspections: readonly InspectionFields[]): InspectionFields | undefined {
  return inOrder(inspections).findLast(({ stage }) => stage === 'after-repair');
}

/** A reading without a temperature is taken to be as warm as the others usually were. */
function toPoints(inspections: readonly InspectionFields[]): TrendPoint[] {
  const known = inspections.flatMap(({ temperature }) => temperature ?? []);
  const usualC = known.length > 0 ? median(known) : null;
  return inspections.map(({ date, insulationResistance: value, ...inspection }) => ({
    date,
    value,
    corrected: atReferenceTemperature(value, inspection.temperature ?? usualC),
    bound: inspection.insulationBound,
    testVoltage: inspection.testVoltage,
    used: false,
  }));
}

/** The series with the latest reading comes first. A blank voltage is the one noted before it. */
function byTestVoltage(points: readonly TrendPoint[]): Series[] {
  const all: Series[] = [];
  let testVoltage = points.find((point) => point.testVoltage !== null)?.testVoltage ?? null;
  for (const point of points) {
    const volts = (testVoltage = point.testVoltage ?? testVoltage);
    const at = all.findIndex(
      (series) =>
        Math.abs(Math.log((series.testVoltage ?? 1) / (volts ?? 1))) < Math.log(SAME_VOLTAGE_RATIO),
    );
    const [series = { testVoltage, points: [] }] = at < 0 ? [] : all.splice(at, 1);
    series.points.push(point);
    all.unshift(series);
  }
  return all;
}

/** A bound counts only where the day has no value. */
function lowestOfEachDay(points: readonly TrendPoint[]): TrendPoint[] {
  const byDate = new Map<string, TrendPoint>();
  const rank = ({ bound, corrected }: TrendPoint): [number, number] =>
    bound === 'above' ? [1, -corrected] : [0, corrected];
  for (const point of points) {
    const [own, other] = [rank(point), rank(byDate.get(point.date) ?? point)];
    if ((own[0] - other[0] || own[1] - other[1]) <= 0) byDate.set(point.date, point);
  }
  return [...byDate.values()];
}

/**
 * A lower bound can start a fall, which is then at least that large, or end one. It cannot be a
 * part of one: 5000 followed by ">2000" may not have fallen at all.
 */
function analyse(series: Series): Analysis {
  const days = lowestOfEachDay(series.points);
  const telling: TrendPoint[] = [];
  let comparable = 0;
  for (const point of days) {
    const previous = telling.at(-1);
    const isBound = point.bound === 'above' && previous !== undefined;
    const hidden = isBound && point.corrected < previous.corrected;
    if (!hidden) telling.push(point);
    if (!hidden || point.value >= previous.value) comparable++;
  }
  const levels = telling.map((point) =>
    toLevel(dayNumber(point.date), point.value, point.corrected),
  );
  const enough = comparable >= rules.leastPoints;
  return { ...series, points: days, telling, levels, enough, fall: findFall(levels, rules) };
}

function tooFewMessage(count: number, qualifier: string): string {
  if (count === 0) return 'No insulation test is on record.';
  const needed = `A trend needs ${rules.leastPoints} that can be compared.`;
  return `Too few readings for a trend: ${count}${qualifier}. ${needed}`;
}

/** Two readings make no trend, but a fall this large is worth a third. */
export function suspectFall(trend: Trend): [TrendPoint, TrendPoint] | undefined {
  const [first, second] = trend.points.filter(({ used }) => used).slice(-2);
  if (trend.status !== 'too-few' || !first || !second || second.bound === 'above') return undefined;
  return first.corrected >= rules.stepFall * second.corrected ? [first, second] : undefined;
}

export function inspectionTrend(
  all: readonly InspectionFields[],
  limitMohm: number,
  today?: string,
): Trend {
  const inspections = inOrder(all);
  const points = toPoints(inspections);
  const repair = lastRepair(inspections);
  const start = inspections.findIndex(
    ({ date, stage }) => date === repair?.date && stage === 'after-repair',
  );
  const analyses = byTestVoltage(points.slice(Math.max(start, 0))).map(analyse);
  // A change of tester must not make a known fall disappear.
  const lastJudged = analyses.find(({ enough }) => enough);
  const chosen = lastJudged?.fall ? lastJudged : analyses[0];

  const used = new Set(chosen?.points);
  const shown = points.map((point) => ({
    ...point,
    corrected: point.corrected === point.value ? point.value : threeDigits(point.corrected),
    used: used.has(point),
  }));
  const base = { source: 'inspections', unit: 'MΩ', points: shown } as const;
  if (chosen?.fall) {
    const inWords = (index: number): string =>
      megohms(chosen.telling[index]?.value ?? 0, chosen.telling[index]?.bound);
    return { ...base, ...describeFall(chosen.fall, chosen.levels, { limitMohm, today }, inWords) };
  }

  const voltage = analyses.length > 1 ? ` at ${chosen?.testVoltage ?? 0} V` : '';
  const qualifier = voltage + (repair ? ` since the repair of ${repair.date}` : '');
  const message = chosen?.enough
    ? `No sustained fall in ${plural(used.size, 'reading')}${qualifier}.`
    : tooFewMessage(used.size, qualifier);
  const status = chosen?.enough ? 'steady' : 'too-few';
  return { ...base, status, message, line: null, crossing: null };
}
