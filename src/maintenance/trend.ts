// What the trends from inspections and from monitors share.
import { formatNumber } from '../units/format.js';
import { dateOfDay, dayNumber, monthName } from './calendar.js';
import { crossingDays, type Fall, type Level } from './drift.js';
import type { Trend } from './model.js';
import { megohms } from './words.js';

const REFERENCE_C = 20;
/** A rule of thumb, with wide variation between materials. */
const HALVING_K = 10;
/** Zero has no logarithm. */
const LEAST_MOHM = 0.001;
const HORIZON_DAYS = 30 * 365;
/** A reading of the last week speaks for today, whatever the line says. */
const FRESH_DAYS = 7;

/** What a fall is held against. Without `today`, it is seen from its last reading. */
export interface Yardstick {
  limitMohm: number;
  today?: string;
}

export function atReferenceTemperature(mohm: number, temperatureC: number | null): number {
  return mohm * 2 ** (((temperatureC ?? REFERENCE_C) - REFERENCE_C) / HALVING_K);
}

export function toLevel(day: number, mohm: number, correctedMohm: number): Level {
  const logarithm = (value: number): number => Math.log(Math.max(value, LEAST_MOHM));
  return { day, level: logarithm(correctedMohm), raw: logarithm(mohm) };
}

export function threeDigits(value: number): number {
  return Number(value.toPrecision(3));
}

/** The limit applies to the measured value, so it is moved as the latest reading was. */
function crossingOf(fall: Fall, last: Level, { limitMohm, today }: Yardstick): Trend['crossing'] {
  if (last.raw < Math.log(limitMohm)) return null;
  const { earliest, latest } = crossingDays(fall, Math.log(limitMohm) + last.level - last.raw);
  const dateOf = (day: number): string =>
    dateOfDay(Math.min(Math.max(day, last.day), last.day + HORIZON_DAYS));
  const soonest = Math.min(earliest, latest);
  const day = today === undefined ? last.day : dayNumber(today);
  return {
    earliest: dateOf(soonest),
    latest: latest > last.day + HORIZON_DAYS ? null : dateOf(Math.max(earliest, latest)),
    overdue: day > Math.max(soonest, last.day + FRESH_DAYS),
  };
}

function outlook(crossing: Trend['crossing'], limitMohm: number): string {
  const limit = `the limit of ${megohms(limitMohm)}`;
  if (!crossing) return `It is below ${limit}.`;
  const [earliest, latest] = [crossing.earliest, crossing.latest].map((at) => at && monthName(at));
  if (crossing.overdue) {
    return `It may be below ${limit} already: at this rate it could have got there from ${earliest ?? ''}.`;
  }
  if (!latest) return `If it goes on falling, it could reach ${limit} from ${earliest ?? ''}.`;
  const when = earliest === latest ? `in ${latest}` : `between ${earliest ?? ''} and ${latest}`;
  return `At this rate it reaches ${limit} ${when}.`;
}

/** `shown` gives a point's measured value in words. */
export function describeFall(
  fall: Fall,
  levels: readonly Level[],
  yardstick: Yardstick,
  shown: (index: number) => string,
): Pick<Trend, 'status' | 'message' | 'line' | 'crossing'> {
  const [first, last] = [levels[fall.from], levels.at(-1)];
  if (!first || !last) throw new Error('A fall lies outside its series');
  const crossing = crossingOf(fall, last, yardstick);
  const onLine = ({ day }: Level): { date: string; value: number } => ({
    date: dateOfDay(day),
    value: threeDigits(Math.exp(fall.level + fall.slope * (day - fall.day))),
  });
  const verb = fall.kind === 'step' ? 'dropped sharply' : 'has fallen';
  const from = `${shown(fall.from)} (${dateOfDay(first.day)})`;
  const to = `${shown(levels.length - 1)} (${dateOfDay(last.day)})`;
  const factor = formatNumber(Math.exp(first.level - last.level), 1);
  const corrected = Math.abs(first.level - first.raw - (last.level - last.raw)) > 0.1;
  const remark = corrected ? `, a factor of ${factor} at equal temperature` : '';
  return {
    status: fall.kind === 'step' ? 'step' : 'falling',
    message: `Insulation resistance ${verb} from ${from} to ${to}${remark}. ${outlook(crossing, yardstick.limitMohm)}`,
    line: [onLine(first), onLine(last)],
    crossing,
  };
}

export function isDrifting(trend: Trend | null): trend is Trend & { status: 'falling' | 'step' } {
  return trend?.status === 'falling' || trend?.status === 'step';
}
