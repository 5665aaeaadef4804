// Dates and times as people type them and spreadsheets save them.
import { IANAZone } from 'luxon';
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../../time/durations.js';
import type { Cell } from './grid.js';
import { dateOrders, type DateOrder } from './options.js';

/** A date before the order of its parts is settled. */
export interface WrittenDate {
  /** Its midnight, as if in UTC, under each order that gives a real date. */
  dayMs: Partial<Record<DateOrder, number>>;
  /** The order that its spelling implies, unless the column shows another. */
  customary?: DateOrder;
  time: TimeOfDay | undefined;
}

export interface TimeOfDay {
  sinceMidnightMs: number;
  /** Given where the text names its offset from UTC. */
  offsetMs?: number;
}

const EXCEL_EPOCH_MS = Date.UTC(1899, 11, 30);
/** Serial numbers from 1970 to 2099. Any other number in a date column is a mistake. */
const SERIALS = { min: 25_569, max: 73_050 };
const MAX_DATE_CHARACTERS = 60;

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
  /(?:^|[t\s,]+)(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]m|uhr)?\s*(z|utc|gmt)?\s*(?:([+-])(\d\d):?(\d\d)?)?$/;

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

function fromWallMs(wallMs: number, offsetMs?: number): WrittenDate | undefined {
  const dayMs = Math.floor(wallMs / DAY_MS) * DAY_MS;
  return certain(dayMs, { sinceMidnightMs: wallMs - dayMs, offsetMs });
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
  if (value >= 1e9 && value < 4e9) return fromWallMs(Math.round(value * SECOND_MS), 0);
  return value >= 1e12 && value < 4e12 ? fromWallMs(Math.round(value), 0) : undefined;
}

function timeFrom(match: RegExpExecArray): TimeOfDay | undefined {
  const [, hour, minute, second = '0', half, utc, sign, offsetHours, offsetMinutes = '0'] = match;
  const twelveHour = half === 'am' || half === 'pm';
  const seconds = Number(second.replace(',', '.'));
  if (Number(hour) > (twelveHour ? 12 : 24) || Number(minute) > 59 || seconds > 60)
    return undefined;
  const hours = twelveHour ? (Number(hour) % 12) + (half === 'pm' ? 12 : 0) : Number(hour);
  const sinceMidnightMs =
    hours * HOUR_MS + Number(minute) * MINUTE_MS + Math.round(seconds * SECOND_MS);
  if (sinceMidnightMs > DAY_MS) return undefined;
  if (!sign) return { sinceMidnightMs, offsetMs: utc ? 0 : undefined };
  const offsetMs = Number(offsetHours) * HOUR_MS + Number(offsetMinutes) * MINUTE_MS;
  return { sinceMidnightMs, offsetMs: sign === '-' ? -offsetMs : offsetMs };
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
  if (mark !== '-' && (dayMs.dmy ?? dayMs.mdy) !== undefined) dayMs.ymd = undefined;
  return { dayMs, time, customary: mark === '.' ? 'dmy' : undefined };
}

function tidy(cell: string): string {
  return cell.normalize('NFKC').replace(/[−–]/g, '-').trim().toLowerCase();
}

export function splitDate(cell: Cell): WrittenDate | undefined {
  if (cell instanceof Date) {
    return cell.getUTCFullYear() < 1970 ? undefined : fromWallMs(toSecond(cell.getTime()));
  }
  if (typeof cell === 'number') return fromNumber(cell);
  if (!cell || cell.length > MAX_DATE_CHARACTERS) return undefined;
  const text = tidy(cell);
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

/** The order that a header such as "Date (DD/MM/YYYY)" or "Datum (TT.MM.JJ)" gives. */
export function orderInRemark(remark: string): DateOrder | undefined {
  const letters = remark.toLowerCase().replaceAll('t', 'd').replaceAll('j', 'y');
  const [, ...parts] = /^([dmy])+\W([dmy])+\W([dmy])+/.exec(letters) ?? [];
  return dateOrders.find((order) => order === parts.join(''));
}

/** Converts between a time zone's wall clock and UTC, quickly enough for a long log. */
export class ZoneOffsets {
  private readonly zone: IANAZone;
  private readonly byDay = new Map<number, number>();

  constructor(timezone: string) {
    this.zone = IANAZone.create(timezone);
  }

  offsetMs(timeMs: number): number {
    const day = Math.floor(timeMs / DAY_MS);
    const atStart = this.atStartOf(day);
    return atStart === this.atStartOf(day + 1) ? atStart : this.zone.offset(timeMs) * MINUTE_MS;
  }

  /** In the hour that autumn repeats, it gives the first pass that lies after `previousMs`. */
  toUtcMs(wallMs: number, previousMs: number): number {
    const day = Math.floor(wallMs / DAY_MS);
    const before = wallMs - this.atStartOf(day - 1);
    const after = wallMs - this.atStartOf(day + 2);
    if (before === after) return before;
    const real = [before, after].filter((timeMs) => timeMs + this.offsetMs(timeMs) === wallMs);
    return real.find((timeMs) => timeMs > previousMs) ?? real[0] ?? before;
  }

  private atStartOf(day: number): number {
    let offsetMs = this.byDay.get(day);
    if (offsetMs === undefined) {
      this.byDay.set(day, (offsetMs = this.zone.offset(day * DAY_MS) * MINUTE_MS));
    }
    return offsetMs;
  }
}
