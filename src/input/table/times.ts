// Reads columns of dates and times. Each gives one entry per row: undefined for an empty or a bad cell.
import { groupBy } from '../../lists/group-by.js';
import { DAY_MS, HOUR_MS, isoTime } from '../../time/durations.js';
import type { OptionName } from './asking.js';
import { orderInHeader, splitDate, splitTime, type TimeOfDay, type WrittenDate } from './dates.js';
import { lacksValue, quoted, type Cell } from './grid.js';
import { foldName, type Column } from './header.js';
import { dateOrders, type DateOrder } from './options.js';
import { tableError } from './problem.js';
import type { Table } from './table.js';
import { ZONE_IN_TEXT, zoneNamed, ZoneOffsets } from './zones.js';

const ZONE_TITLE = /^(timezone|zeitzone|tz|(utc|gmt|tz|timezone|time)offset)/;
const ZONE_LINE = /\b(time ?zone|zeitzone|tz|(utc|gmt).offset)\b/i;
const LIKE_A_ZONE =
  /[([](?!TEST|LAST)[A-Z]{2,3}T[)\]]|\b(Standard|Daylight|Eastern|Central|Mountain|Pacific) Time/;
const TIMES_LINE = /\b(times?|timestamps?|zeiten|zeitangaben)\b.*\b(in|are)\b/i;

interface Day {
  dayMs: number;
  time: TimeOfDay | undefined;
}

function isoDate(wallMs: number): string {
  return isoTime(wallMs).slice(0, 10);
}

function headerText(...columns: (Column | undefined)[]): string {
  return columns.flatMap((column) => (column ? [column.title, ...column.remarks] : [])).join(', ');
}

/** The orders that people use, and under which every date exists. */
function possibleOrders(dates: readonly (WrittenDate | undefined)[]): DateOrder[] {
  const usual = dateOrders.filter((order) => !dates.some((date) => date?.unusual === order));
  const shared = usual.filter((order) =>
    dates.every((date) => !date || date.dayMs[order] !== undefined),
  );
  return shared.length > 0 ? shared : [...dateOrders];
}

/** Dates that are all written in one order, which `given` or some of them may show. */
export function settleDays(
  cells: readonly Cell[],
  given: DateOrder | undefined,
  ask: Table['ask'],
  complain: (index: number, message: string, option?: OptionName) => void,
): (Day | undefined)[] {
  const dates = cells.map(splitDate);
  const orders = given ? [given] : possibleOrders(dates);
  return dates.map((date, index) => {
    const cell = cells[index];
    if (!date && lacksValue(cell)) return undefined;
    const real = orders.filter(
      (order) => date?.dayMs[order] !== undefined && (order === given || order !== date.unusual),
    );
    const order = real.find((each) => each === date?.customary) ?? real[0];
    const dayMs = order && date?.dayMs[order];
    if (!date || dayMs === undefined) {
      const how = date && given ? ` in the order ${given}` : '. Write it as 2025-10-14';
      complain(index, `${quoted(cell)} is not a date${how}`);
      return undefined;
    }
    if (order === date.customary || real.every((each) => date.dayMs[each] === dayMs)) {
      return { dayMs, time: date.time };
    }
    const choices = real.map(
      (each) => `${ask('dateOrder', each)} for ${isoDate(date.dayMs[each] ?? 0)}`,
    );
    complain(index, `${quoted(cell)} is ambiguous: ${choices.join(', or ')}`, 'dateOrder');
    return undefined;
  });
}

function readDays(table: Table, column: Column | undefined): (Day | undefined)[] {
  const given = table.options.dateOrder ?? orderInHeader(headerText(column));
  return settleDays(table.cells(column), given, table.ask, (index, message, option) =>
    table.complain(index, column, message, option),
  );
}

/** The zone that a text names, `home` if it names that or none, and undefined if it is unclear. */
function zoneInText(text: string, home: ZoneOffsets, mustName: boolean): ZoneOffsets | undefined {
  // Windows writes "(UTC+01:00) Amsterdam, Berlin" for a zone that has summer time too.
  const city = home.name.split('/').at(-1)?.replace('_', ' ') ?? '';
  if (home.name.includes('/') && text.includes(city)) return home;
  const names = text.replace(/(utc|gmt).(offset|standard time)/gi, '').match(ZONE_IN_TEXT) ?? [];
  const zones = names.map((name) => zoneNamed(name, home));
  if (zones.length === 0) return mustName && !/lo[ck]al/i.test(text) ? undefined : home;
  const region = zones.find((zone) => zone?.name.includes('/'));
  if (region ?? zones.every((zone) => zone?.name === zones[0]?.name)) return region ?? zones[0];
  // "CET/CEST" is a clock that changes, as the site's does.
  const own = [0, 6].map((month) => home.offsetMs(Date.UTC(2026, month)));
  return zones.every((zone) => zone && own.includes(zone.offsetMs(0))) ? home : undefined;
}

/** The zone of times that name none: from an option, the header, or a line above the table. */
function tableZone(table: Table, columns: (Column | undefined)[], home: ZoneOffsets): ZoneOffsets {
  const { timezone } = table.options;
  const advice = 'Write it as UTC+01:00 or Europe/Berlin';
  if (timezone !== undefined) {
    const given = zoneNamed(timezone, home);
    if (given) return given;
    throw tableError({ message: `--timezone: ${quoted(timezone)} is no time zone. ${advice}` });
  }
  const header = headerText(...columns);
  const isInHeader = header.search(ZONE_IN_TEXT) >= 0 || LIKE_A_ZONE.test(header);
  const text = isInHeader
    ? header
    : table.remarks.find((line) => ZONE_LINE.test(line) || TIMES_LINE.test(line));
  if (text === undefined) return home;
  const zone = zoneInText(text, home, isInHeader || ZONE_LINE.test(text));
  if (!zone) {
    const remedy = columns.length > 1 ? `${advice}, or ${table.ask('timezone')}` : advice;
    table.complain(-1, columns[0], `the time zone in ${quoted(text)} is not clear. ${remedy}`);
  } else if (zone !== home) {
    table.note(`Times were read in ${zone.name}, as ${quoted(text)} says.`);
  }
  return zone ?? home;
}

/** Gives the zone of a row's time. Its own cell comes first, then a column of zones. */
function zoneFinder(
  table: Table,
  [column, clockColumn]: (Column | undefined)[],
  home: ZoneOffsets,
): (index: number, time: TimeOfDay | undefined) => ZoneOffsets | undefined {
  const besideIndex = Math.max(column?.index ?? 0, clockColumn?.index ?? 0) + 1;
  const zoneColumn = table.spareColumns().find((spare) => {
    if (ZONE_TITLE.test(foldName(spare.title))) return true;
    if (spare.index !== besideIndex) return false;
    const first = table.texts(spare).find(Boolean) ?? '';
    const isOffset = foldName(spare.name) === 'offset';
    return isOffset || (first.length > 2 && first.match(ZONE_IN_TEXT)?.[0] === first);
  });
  const written = zoneColumn ? table.texts(table.use(zoneColumn)) : [];
  const named = new Map<string, ZoneOffsets | undefined>();
  let shared: ZoneOffsets | undefined;
  return (index, time) => {
    const name = time?.zone ?? written[index];
    if (name === undefined) return (shared ??= tableZone(table, [column, clockColumn], home));
    if (!named.has(name)) named.set(name, zoneNamed(name, home));
    const zone = named.get(name);
    if (!zone) {
      const place = time?.zone === undefined ? zoneColumn : (clockColumn ?? column);
      const message = `the time zone ${quoted(name)} is not clear. Write its offset, such as +01:00`;
      table.complain(index, place, message);
    }
    return zone;
  };
}

/** Calendar dates in `timezone`, as YYYY-MM-DD. */
export function readDates(
  table: Table,
  column: Column | undefined,
  timezone: string,
): (string | undefined)[] {
  const home = new ZoneOffsets(timezone);
  const zoneOf = zoneFinder(table, [column], home);
  return readDays(table, column).map((day, index) => {
    const { sinceMidnightMs = 0, zone } = day?.time ?? {};
    // A date alone is the same day in every zone.
    if (!day || (sinceMidnightMs === 0 && zone === undefined)) return day && isoDate(day.dayMs);
    const timeMs = zoneOf(index, day.time)?.toUtcMs(day.dayMs + sinceMidnightMs);
    return timeMs === undefined ? undefined : isoDate(timeMs + home.offsetMs(timeMs));
  });
}

/** "AM" and "PM" in a cell of their own, after the clock. */
function halfDayColumn(table: Table, clock: Column | undefined): Column | undefined {
  const next = table.spareColumns().find(({ index }) => index - 1 === clock?.index);
  const isHalf = next && /^[ap]\.?m\.?$/i.test(table.texts(next).find(Boolean) ?? '');
  return isHalf ? table.use(next) : undefined;
}

function inHalf(clockMs: number, half: string | undefined): number {
  if (half === undefined) return clockMs;
  return (clockMs % (DAY_MS / 2)) + (/^p/i.test(half) ? DAY_MS / 2 : 0);
}

/** A row's time, taken as the first pass if the clock shows it twice. */
interface Stamp {
  index: number;
  timeMs: number;
  secondPassMs: number | undefined;
}

/** Those of one night's twice-shown times that are the second pass. Undefined if nothing tells. */
function secondPass(night: readonly Stamp[]): Stamp[] | undefined {
  const setBack = [...night.keys()].filter(
    (at) => (night[at]?.timeMs ?? 0) < (night[at - 1]?.timeMs ?? -Infinity),
  );
  if (setBack.length > 0) return setBack.length === 1 ? night.slice(setBack[0]) : undefined;
  // The log is hourly, or has been sorted by its clock.
  const equals = [...groupBy(night, ({ timeMs }) => timeMs).values()];
  return equals.flatMap((stamps) => stamps.slice(Math.ceil(stamps.length / 2)));
}

/** Tells the two passes of autumn's repeated hour apart, by the order of one series' rows. */
function settleRepeatedHours(series: Stamp[], complain: (index: number) => void): void {
  const steps = series.map(({ timeMs }, at) => timeMs - (series[at - 1]?.timeMs ?? timeMs));
  if (steps.reduce((sum, step) => sum + Math.sign(step), 0) < 0) series.reverse();
  const twice = series.filter(({ secondPassMs }) => secondPassMs !== undefined);
  for (const night of groupBy(twice, ({ timeMs }) => Math.floor(timeMs / DAY_MS + 0.25)).values()) {
    const start = series.findIndex((stamp) => stamp === night[0]);
    const isTogether = series[start + night.length - 1] === night.at(-1);
    const second = isTogether ? secondPass(night) : undefined;
    if (!second) complain(night[0]?.index ?? -1);
    for (const stamp of second ?? []) stamp.timeMs = stamp.secondPassMs ?? stamp.timeMs + HOUR_MS;
  }
}

/**
 * Moments, in milliseconds since 1970. One whose zone the file does not give is in `timezone`.
 * `clockColumn` holds the time of day where that stands apart from the date. `series` says for
 * each row what it is a reading of, where the rows of several things are mixed.
 */
export function readTimes(
  table: Table,
  column: Column | undefined,
  timezone: string,
  clockColumn?: Column,
  series: readonly unknown[] = [],
): (number | undefined)[] {
  const days = readDays(table, column);
  const apart = days.some((day) => day?.time?.sinceMidnightMs) ? undefined : clockColumn;
  const clocks = table.cells(apart);
  const zoneOf = zoneFinder(table, [column, apart], new ZoneOffsets(timezone));
  const halves = table.texts(halfDayColumn(table, apart ?? column));
  let isSpringNoted = false;
  const stamps = days.map((day, index): Stamp | undefined => {
    if (!day) return undefined;
    const time = apart ? splitTime(clocks[index]) : day.time;
    if (apart && !time) {
      table.complain(index, apart, `${quoted(clocks[index])} is not a time such as 14:30`);
      return undefined;
    }
    const zone = zoneOf(index, time);
    if (!zone) return undefined;
    const wallMs = day.dayMs + inHalf(time?.sinceMidnightMs ?? 0, halves[index]);
    const [timeMs, secondPassMs] = zone.moments(wallMs);
    if (timeMs === undefined && !isSpringNoted) {
      isSpringNoted = true;
      table.note(
        `Row ${table.rows[index]?.number ?? 0} has a time that the clocks of ${zone.name} skip. If the logger keeps winter time, ${table.ask('timezone')} with its offset, such as UTC+1.`,
      );
    }
    return { index, timeMs: timeMs ?? zone.toUtcMs(wallMs), secondPassMs };
  });
  if (stamps.some((stamp) => stamp?.secondPassMs !== undefined)) {
    const dated = stamps.filter((stamp) => stamp !== undefined);
    const message =
      'the clocks show this time twice as summer time ends, and the order of the rows does not tell which is meant. Keep the rows as they were logged, or write the offset';
    for (const each of groupBy(dated, ({ index }) => series[index]).values()) {
      settleRepeatedHours(each, (index) => table.complain(index, apart ?? column, message));
    }
  }
  return stamps.map((stamp) => stamp?.timeMs);
}
