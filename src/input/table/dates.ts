// Dates and times as people type them and spreadsheets save them.
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../../time/durations.js';
import type { Cell } from './grid.js';
import { dateOrders, type DateOrder } from './options.js';

/** A date before the order of its parts is settled. */
export interface WrittenDate {
  /** Its midnight, as if in UTC, under each order that gives a real date. */
  dayMs: Partial<Record<DateOrder, number>>;
  /** The order that its spelling implies, unless the column shows another. */
  customary?: DateOrder;
  /** An order that fits, but is taken only when it is asked for. */
  unusual?: DateOrder;
  time: TimeOfDay | undefined;
}

export interface TimeOfDay {
  sinceMidnightMs: number;
  /** Its zone or its offset from UTC, as it is written. */
  zone?: string;
}

const EXCEL_EPOCH_MS = Date.UTC(1899, 11, 30);
/** Serial numbers from 1970 to 2099. Any other number in a date column is a mistake. */
const SERIALS = { min: 25_569, max: 73_050 };
const MAX_DATE_CHARACTERS = 70;
/** Seconds since 1970 from 2001 to 2096, and the finer steps that such a count may have. */
const EPOCH = { minS: 1e9, maxS: 4e9, stepsPerS: [1, 1e3, 1e6, 1e9] };

const MONTHS = [
  /^(jan(uary?)?|jän(ner)?)$/,
  /^feb(ruary?)?$/,
  /^(mar(ch)?|märz?|maerz|mrz)$/,
  /^apr(il)?$/,
  /^ma[iy]$/,
  /^jun[ei]?$/,
  /^jul[iy]?$/,
  /^aug(ust)?$/,
  /^sep(t|tember)?$/,
  /^o[ck]t(ober)?$/,
  /^nov(ember)?$/,
  /^de[cz](ember)?$/,
];
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun|mo|di|mi|do|fr|sa|so)[a-z]*\.?,?\s+/;
const TIME =
  /(?:^|[t\s,_-]+)(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\b\.?|uhr|h\b)?\s*(?:((?:utc|gmt)?\s?[+-]\d\d?(?::?\d\d)?)(?:\s*[([]?[a-z][a-z/_ ]+[)\]]?)?|\(?([a-z]{1,5}|[a-z]+(?:\/[a-z_]+)+)\)?)?$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)[t _-]?(\d\d)(\d\d)(\d\d)?(?=$|[z+-])/;
/** "08:00 15.01.2026" and "Thu Jan 15 08:00:00 CET 2026": the time, and the date's parts around it. */
const TIME_BEFORE_YEAR =
  /^(.*?)(?<!\S)(\d\d?:\d\d(?::\d\d)?(?: [ap]m)?(?: [a-z]{3,4}(?= \d{4}$))?),? (\d.*\d\d)$/;

function midnightMs(year: string, month: number | string, day: string): number | undefined {
  if (day.length > 2 || (year.length !== 2 && year.length !== 4)) return undefined;
  const century = year.length === 4 ? 0 : Number(year) < 70 ? 2000 : 1900;
  const date = new Date(Date.UTC(century + Number(year), Number(month) - 1, Number(day)));
  const real = date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day);
  return real && century + Number(year) >= 1900 ? date.getTime() : undefined;
}

function certain(dayMs: number | undefined, time?: TimeOfDay): WrittenDate | undefined {
  return dayMs === undefined ? undefined : { dayMs: { dmy: dayMs, mdy: dayMs, ymd: dayMs }, time };
}

function fromWallMs(wallMs: number, zone?: string): WrittenDate | undefined {
  const dayMs = Math.floor(wallMs / DAY_MS) * DAY_MS;
  return certain(dayMs, { sinceMidnightMs: wallMs - dayMs, zone });
}

/** A serial number's fraction cannot hold a time exactly. */
function toSecond(timeMs: number): number {
  return Math.round(timeMs / SECOND_MS) * SECOND_MS;
}

function fromNumber(value: number): WrittenDate | undefined {
  if (value >= SERIALS.min && value <= SERIALS.max) {
    return fromWallMs(toSecond(EXCEL_EPOCH_MS + value * DAY_MS));
  }
  const [, year, month = '', day = ''] = /^(\d{4})(\d\d)(\d\d)$/.exec(String(value)) ?? [];
  if (year) return certain(midnightMs(year, month, day));
  const seconds = EPOCH.stepsPerS
    .map((steps) => value / steps)
    .find((each) => each >= EPOCH.minS && each < EPOCH.maxS);
  return seconds === undefined ? undefined : fromWallMs(Math.round(seconds * SECOND_MS), 'UTC');
}

function timeFrom(match: RegExpExecArray): TimeOfDay | undefined {
  const [, hour, minute, second = '0', half, offset, zoneName] = match;
  const seconds = Number(second.replace(',', '.'));
  if (Number(hour) > (half ? 12 : 24) || Number(minute) > 59 || seconds > 60) return undefined;
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  const sinceMidnightMs =
    hours * HOUR_MS + Number(minute) * MINUTE_MS + Math.round(seconds * SECOND_MS);
  if (sinceMidnightMs > DAY_MS) return undefined;
  return { sinceMidnightMs, zone: (offset ?? zoneName)?.toUpperCase() };
}

function withMonthName(text: string): number | undefined {
  const parts = text.replace(/(?<=\d)(st|nd|rd|th)\b|\bof\b/g, '').match(/\d+|\p{L}+/gu) ?? [];
  const [first, second, ...more] = parts.filter((part) => /\d/.test(part));
  const name = parts.find((part) => !/\d/.test(part)) ?? '';
  const month = MONTHS.findIndex((pattern) => pattern.test(name)) + 1;
  if (parts.length !== 3 || month === 0 || !first || !second || more.length > 0) return undefined;
  return first.length === 4 ? midnightMs(first, month, second) : midnightMs(second, month, first);
}

function fromText(text: string, time: TimeOfDay | undefined): WrittenDate | undefined {
  const [, a, mark, b = '', c = ''] = /^(\d+)([-/. ]) ?(\d+)\2 ?(\d+)\.?$/.exec(text) ?? [];
  if (a === undefined) return certain(withMonthName(text.replace(WEEKDAY, '')), time);
  if (a.length === 4) return certain(midnightMs(a, b, c), time);

  const dayMs = { dmy: midnightMs(c, b, a), mdy: midnightMs(c, a, b), ymd: midnightMs(a, b, c) };
  if (dateOrders.every((order) => dayMs[order] === undefined)) return undefined;
  // In English and German only dashes are used with a two-digit year in front.
  const isYearLast = mark !== '-' && (dayMs.dmy ?? dayMs.mdy) !== undefined;
  const customary = mark === '.' ? 'dmy' : undefined;
  return { dayMs, time, customary, unusual: isYearLast ? 'ymd' : undefined };
}

function tidy(cell: string): string {
  return cell.normalize('NFKC').replace(/[−–]/g, '-').trim().toLowerCase();
}

export function splitDate(cell: Cell): WrittenDate | undefined {
  if (cell instanceof Date) {
    return cell.getUTCFullYear() < 1970 ? undefined : fromWallMs(toSecond(cell.getTime()));
  }
  if (typeof cell === 'number')
    return COMPACT.test(String(cell)) ? splitDate(String(cell)) : fromNumber(cell);
  if (!cell || cell.length > MAX_DATE_CHARACTERS) return undefined;
  const text = tidy(cell)
    .replace(
      COMPACT,
      (_, ...parts: (string | undefined)[]) =>
        `${parts.slice(0, 3).join('-')} ${parts[3] ?? ''}:${parts[4] ?? ''}:${parts[5] ?? '00'}`,
    )
    .replace(/(?<=\d{4} )(\d\d?)\.(\d\d)\.(\d\d)$/, '$1:$2:$3')
    .replace(TIME_BEFORE_YEAR, '$1$3 $2');
  if (/^\d+([.,]\d+)?$/.test(text)) return fromNumber(Number(text.replace(',', '.')));
  const match = TIME.exec(text);
  if (!match) return fromText(text, undefined);
  const time = timeFrom(match);
  return time && fromText(text.slice(0, match.index), time);
}

/** A time that stands in a column of its own. */
export function splitTime(cell: Cell): TimeOfDay | undefined {
  if (cell instanceof Date) return fromWallMs(toSecond(cell.getTime()))?.time;
  if (typeof cell === 'number') {
    return cell >= 0 && cell <= 1 ? { sinceMidnightMs: toSecond(cell * DAY_MS) } : undefined;
  }
  const match = TIME.exec(tidy(cell ?? '').slice(0, MAX_DATE_CHARACTERS));
  return match?.index === 0 ? timeFrom(match) : undefined;
}

/** The order that a header such as "Date (DD/MM/YYYY)" or "Datum TT.MM.JJ" gives. */
export function orderInHeader(header: string): DateOrder | undefined {
  const letters = header.toLowerCase().replaceAll('t', 'd').replaceAll('j', 'y');
  const [, ...parts] = /(?<![a-z])([dmy])+\W([dmy])+\W([dmy])+/.exec(letters) ?? [];
  return dateOrders.find((order) => order === parts.join(''));
}
