// Reads the readings of a log. A value that its source does not vouch for is a gap.
import { plausibleRanges } from '../devices/role-value.js';
import { unknownName } from '../input/suggest.js';
import { cellText, quoted } from '../input/table/grid.js';
import { matchColumns, toColumn } from '../input/table/header.js';
import {
  foldName,
  readFlags,
  readMeasurements,
  readNumbers,
  statusColumns,
  statusOf,
  type Column,
  type Measurement,
  type Table,
} from '../input/table/index.js';
import { keyedValues } from '../input/table/options.js';
import { someOf } from '../lists/some-of.js';
import { allLineSeries, roleOf, type Series } from '../readings/parts.js';
import type { Reading } from '../readings/poll.js';
import { roles, roleUnits } from '../readings/roles.js';
import { plural } from '../units/plural.js';
import { logColumns, readingColumns, type LogKey } from './replay-columns.js';

export const logSeries: readonly Series[] = [...roles, ...allLineSeries];

export type LoggedValue = Measurement | 'gap';

/** A status may follow the value in its cell: "5.1 °C {ok}". */
const STATUS_IN_CELL = /\s*(\{[^{}]*\})(\s*@\s*\w+)?$/;

export interface ValueOptions {
  /** The statuses, divided by commas, under which a value counts. Any other is then a gap. */
  goodStatus?: string;
  /** Each is `ROLE=NAME`, for a log with a row for each value. */
  point?: string[];
}

/** By the same rules as a value from a device. */
export function toReading(role: Series, logged: LoggedValue, timeMs: number): Reading {
  if (logged === 'gap') return { value: null, quality: 'bad', cause: 'not-read', timeMs };
  const { value, bound } = logged;
  const range = plausibleRanges[roleOf(role)];
  if (range && (value < range.min || value > range.max)) {
    return { value: null, quality: 'bad', cause: 'implausible', timeMs };
  }
  return { value: range?.signed ? value : Math.max(0, value), quality: 'good', timeMs, bound };
}

/** The numbers of the rows in which the cell itself, or a status beside it, marks a gap. */
function findGaps(table: Table<LogKey>, role: Series, column: Column, good?: string): Set<number> {
  const listed = good?.split(',').map(foldName);
  const gaps = new Set<number>();
  const verdicts = new Map<string, boolean>();

  function isGood(status: string, index: number, place: Column): boolean {
    const key = `${place.index} ${status}`;
    const known = verdicts.get(key);
    if (known !== undefined) return known;
    const verdict = listed
      ? ['', ...listed].includes(foldName(status))
      : statusOf(status, place.title);
    if (verdict === undefined) {
      const message = `it is not known whether a value with the status ${quoted(status)} is good. To say which are, ${table.ask('goodStatus', 'STATUS,STATUS')}`;
      table.complain(index, place, message, 'goodStatus');
    }
    verdicts.set(key, verdict === true || verdict === 'good');
    return isGood(status, index, place);
  }

  for (const status of statusColumns(table, column)) {
    const texts = table.texts(status);
    // 0 is good in one system and bad in another. A code that never changes marks no row out.
    const isCode = /^\d+$/.test(texts[0] ?? '') && !statusOf(texts[0] ?? '', status.title);
    if (!listed && isCode && texts.every((text) => text === texts[0])) {
      table.note(
        `${quoted(status.title)} is ${texts[0] ?? ''} in every row, which was taken as good.`,
      );
      continue;
    }
    for (const [index, { number }] of table.rows.entries()) {
      if (!isGood(texts[index] ?? '', index, status)) gaps.add(number);
    }
  }
  for (const [index, { number, cells }] of table.rows.entries()) {
    const cell = cells[column.index];
    if (typeof cell !== 'string' || /^[-\d.,]*\d$|^$/.test(cell)) continue;
    const [ending, status] = STATUS_IN_CELL.exec(cell.trim()) ?? [];
    if (ending !== undefined) cells[column.index] = cell.trim().slice(0, -ending.length);
    const text = cellText(cells[column.index]);
    // "Failed" is a value of a state, and no value of a temperature.
    const isState =
      roleUnits[roleOf(role)] === null && /^(fail|bad|n(ot )?ok|fault|störung)/i.test(text);
    const saysGap =
      /^(#?n\/?a|nan|[-–—][-–—.,]*)$/i.test(text) || (!isState && statusOf(text) === 'bad');
    if (saysGap || (status !== undefined && !isGood(status, index, column))) gaps.add(number);
  }
  return gaps;
}

function readValues(table: Table<LogKey>, role: Series): (Measurement | undefined)[] {
  const column = table.column(role);
  const unit = roleUnits[roleOf(role)];
  if (unit !== null) {
    return readMeasurements(table, column, { unit, possible: plausibleRanges[roleOf(role)] });
  }
  const values = role === 'controllerAlarm' ? readNumbers(table, column) : readFlags(table, column);
  return values.map((value) => (value === undefined ? undefined : { value: Number(value) }));
}

/** A role's values, by the numbers of their rows. */
export function readRole(
  table: Table<LogKey>,
  role: Series,
  { goodStatus }: ValueOptions,
): Map<number, LoggedValue> {
  const column = table.column(role);
  const gaps = column ? findGaps(table, role, column, goodStatus) : new Set<number>();
  if (gaps.size > 0) table.note(`The log marks ${plural(gaps.size, 'value')} of ${role} as a gap.`);
  const values = new Map<number, LoggedValue>([...gaps].map((number) => [number, 'gap']));
  const vouched = table.where(({ number }) => !gaps.has(number));
  for (const [index, value] of readValues(vouched, role).entries()) {
    if (value) values.set(vouched.rows[index]?.number ?? 0, value);
  }
  return values;
}

/** The name that each role has in the column of points: as given, or as a header would have it. */
function pointNames(table: Table<LogKey>, names: string[], given?: string[]): Map<Series, string> {
  const chosen = keyedValues('point', given, logSeries, table.ask) as Map<Series, string>;
  for (const name of chosen.values()) {
    if (!names.includes(name)) table.complain(-1, undefined, unknownName('point', name, names));
  }
  const free = names.filter((name) => ![...chosen.values()].includes(name));
  for (const [role, found] of matchColumns(free.map(toColumn), readingColumns)) {
    if (chosen.has(role)) continue;
    const titles = found.map(({ index }) => free[index] ?? '');
    chosen.set(role, titles[0] ?? '');
    if (titles.length === 1) continue;
    const message = `several points could be "${role}": ${someOf(titles.map(quoted), 10)}. To choose one, ${table.ask('point', `${role}=NAME`)}`;
    table.complain(-1, undefined, message, 'point');
  }
  return chosen;
}

/** The rows and the column of each role that the log has. */
export function roleTables(
  table: Table<LogKey>,
  options: ValueOptions,
): Map<Series, Table<LogKey>> {
  const titled = logSeries.filter((role) => table.column(role));
  const points = table.texts(table.column('point'));
  const names = [...new Set(points)].filter((name) => name !== undefined);
  const isValueColumn = (role: Series): boolean =>
    logColumns.value.names.map(foldName).includes(foldName(table.column(role)?.name ?? ''));
  const isMixed = names.length > 1 && titled.some(isValueColumn) && !table.column('circuit');
  if (titled.length > 0 && !isMixed && !options.point) {
    table.forget('point', 'value');
    return new Map(titled.map((role) => [role, table]));
  }

  const value = table.column('value');
  const chosen = value ? pointNames(table, names, options.point) : new Map<Series, string>();
  const unread = names.filter((name) => ![...chosen.values()].includes(name)).map(quoted);
  if (!value || chosen.size === 0) {
    const titles = table.columns.map(({ title }) => quoted(title));
    const remedy =
      names.length > 0
        ? `The rows are of ${someOf(unread, 10)}. To say what one is, ${table.ask('point', 'ROLE=NAME')}`
        : `The header has ${someOf(titles, 20)}. To name one, ${table.ask('column', 'ROLE=HEADER')}`;
    const cause = isMixed ? 'one column holds several readings' : 'no column holds a reading';
    table.complain(-1, undefined, `${cause}. ${remedy}. The roles are: ${roles.join(', ')}`);
    return new Map();
  }
  if (unread.length > 0) table.note(`These points were not read: ${someOf(unread, 10)}.`);
  return new Map(
    [...chosen].map(([role, name]) => {
      // The point's name may give its unit, as a header would.
      const column = { ...value, title: `${name}, ${value.title}` };
      return [role, table.where((_, index) => points[index] === name, new Map([[role, column]]))];
    }),
  );
}
