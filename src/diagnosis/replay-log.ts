// Reads a logger's or a building system's export into rows of readings.
import { InputError } from '../input/problems.js';
import { unknownName } from '../input/suggest.js';
import { quoted } from '../input/table/grid.js';
import {
  foldName,
  readTable,
  readTimes,
  type Table,
  type TableLimits,
  type TableOptions,
} from '../input/table/index.js';
import { MEGABYTE } from '../input/text-file.js';
import { groupBy } from '../lists/group-by.js';
import { someOf } from '../lists/some-of.js';
import { lineSeries, roleOf, type Series } from '../readings/parts.js';
import type { Reading } from '../readings/poll.js';
import { roleUnits } from '../readings/roles.js';
import type { Site } from '../site/model.js';
import { DAY_MS } from '../time/durations.js';
import { plural } from '../units/plural.js';
import { logColumns, type LogKey } from './replay-columns.js';
import { readRole, roleTables, toReading, type ValueOptions } from './replay-values.js';

export const LOG_LIMITS: TableLimits = {
  maxBytes: 50 * MEGABYTE,
  maxUnpackedBytes: 200 * MEGABYTE,
  maxRows: 500_000,
};

export type LoggedReadings = Partial<Record<Series, Reading>>;

export interface LogRow {
  timeMs: number;
  circuit: string;
  /** Only those that the row has a value for. */
  readings: LoggedReadings;
}

export interface Log {
  /** Oldest first. */
  rows: LogRow[];
  /** What was guessed or left out. */
  notes: string[];
}

export interface LogOptions extends TableOptions, ValueOptions {
  /** The one circuit to read, by its id or its name. */
  circuit?: string;
}

/** A wrong order of day, month and year moves a row by at least this much. */
const SUSPECT_JUMP_MS = 27 * DAY_MS;

/** A circuit is known by its id or its name, however that is spaced, unless two fit. */
function findCircuit(site: Site, written: string): { id: string } | { mistake: string } {
  const folded = foldName(written);
  const fitting = [...site.circuits.values()].filter(({ id, name }) =>
    [id, name].map(foldName).includes(folded),
  );
  const found = site.circuits.get(written) ?? (fitting.length === 1 ? fitting[0] : undefined);
  if (found) return { id: found.id };
  if (fitting.length === 0) {
    return { mistake: unknownName('circuit', written, [...site.circuits.keys()]) };
  }
  const ids = fitting.map(({ id }) => id);
  return { mistake: `"${written}" could be ${ids.join(' or ')}: write the id` };
}

/** Each row's circuit. With `only`, the rows of any other have none. */
function readCircuits(table: Table<LogKey>, site: Site, only?: string): (string | undefined)[] {
  const chosen = only === undefined ? undefined : findCircuit(site, only);
  if (chosen && 'mistake' in chosen) throw new InputError(`--circuit: ${chosen.mistake}`);
  const column = table.column('circuit');
  const ids = [...site.circuits.keys()];
  if (!column) {
    const id = chosen?.id ?? (ids.length === 1 ? ids[0] : undefined);
    if (id === undefined) {
      const message = `the column "circuit" is missing. If the log is of one circuit, ${table.ask('circuit', 'ID')} with one of: ${someOf(ids, 10)}`;
      table.complain(-1, undefined, message, 'circuit');
      table.throwProblems();
    }
    return table.rows.map(() => id);
  }
  const texts = table.texts(column);
  const known = new Map([...new Set(texts)].map((text) => [text, findCircuit(site, text ?? '')]));
  // A logger has its own name for the one thing that it watches.
  const isUnnamed = known.size === 1 && [...known.values()].every((found) => 'mistake' in found);
  if (chosen && isUnnamed) return texts.map(() => chosen.id);
  const blamed = new Set<string>();
  return texts.map((written, index) => {
    const found = known.get(written);
    if (written === undefined || !found) {
      table.complain(index, column, 'is empty');
    } else if ('id' in found) {
      return !chosen || chosen.id === found.id ? found.id : undefined;
    } else if (!chosen && !blamed.has(written)) {
      // A wrong name is wrong in thousands of rows, and once is enough to say so.
      blamed.add(written);
      table.complain(index, column, found.mistake);
    }
    return undefined;
  });
}

type NumberedRow = LogRow & { number: number };

/** `rows` are oldest first. */
function noteOddTimes(table: Table<LogKey>, rows: readonly NumberedRow[]): void {
  const latest = new Map<string, NumberedRow>();
  const overruled: number[] = [];
  let hasJumped = false;
  for (const [index, row] of rows.entries()) {
    const jumpMs = row.timeMs - (rows[index - 1]?.timeMs ?? row.timeMs);
    if (jumpMs >= SUSPECT_JUMP_MS && !hasJumped) {
      hasJumped = true;
      table.note(
        `The time jumps by ${Math.round(jumpMs / DAY_MS)} days at row ${row.number}. If the dates are in another order, ${table.ask('dateOrder')}, such as ymd for a year that comes first.`,
      );
    }
    const before = latest.get(row.circuit);
    latest.set(row.circuit, row);
    if (before?.timeMs !== row.timeMs) continue;
    const earlier = new Map(Object.entries(before.readings));
    const differs = Object.entries(row.readings).some(
      ([role, { value }]) => earlier.has(role) && earlier.get(role)?.value !== value,
    );
    if (differs) overruled.push(before.number);
  }
  if (overruled.length === 0) return;
  table.note(
    `In ${plural(overruled.length, 'row')}, such as row ${overruled[0] ?? 0}, a later row gives another value for the same time. Only the last was judged.`,
  );
}

/** The lines of a three-phase circuit are read together, and those of any other not at all. */
function checkLines(table: Table<LogKey>, site: Site, rows: readonly LogRow[]): void {
  for (const [id, own] of groupBy(rows, ({ circuit }) => circuit)) {
    for (const [role, series] of Object.entries(lineSeries)) {
      const missing = series.filter((line) => !own.some(({ readings }) => readings[line]));
      if (missing.length === series.length) continue;
      if (!site.circuits.get(id)?.design.connection) {
        const remedy = table.ask('column', `${role}=HEADER`);
        table.note(
          `${id} has no "connection", so the ${role} of single lines was not read. If one is its ${role}, ${remedy}.`,
        );
      } else if (missing.length > 0) {
        const message = `${id} has three phases, but the log has no ${missing.join(' and no ')} for it`;
        table.complain(-1, undefined, message);
      }
    }
  }
  table.throwProblems();
}

export async function readLog(
  bytes: Buffer,
  file: string,
  site: Site,
  options: LogOptions = {},
): Promise<Log> {
  const whole = await readTable(bytes, { file, columns: logColumns, options, limits: LOG_LIMITS });
  const everyCircuit = readCircuits(whole, site, options.circuit);
  const isRead = (index: number): boolean => !options.circuit || everyCircuit[index] !== undefined;
  const table = whole.where((_, index) => isRead(index));
  const circuits = everyCircuit.filter((_, index) => isRead(index));
  if (table.rows.length === 0) {
    const ofCircuit = whole.rows.length > 0 ? ` of the circuit ${quoted(options.circuit)}` : '';
    whole.throwProblems();
    throw new InputError([{ file, message: `the log has no rows${ofCircuit}` }]);
  }

  const values = [...roleTables(table, options)].map(
    ([role, own]) => [role, readRole(own, role, options)] as const,
  );
  const isUs = site.units === 'us' && values.some(([role]) => roleUnits[roleOf(role)] === '°C');
  if (isUs) table.note('A temperature for which the log gives no unit is read as °C.');
  const points = table.texts(table.column('point'));
  const series = circuits.map((circuit, index) => `${circuit ?? ''} ${points[index] ?? ''}`);
  const timeColumn = table.column('time');
  const times = readTimes(table, timeColumn, site.timezone, table.column('clock'), series);

  const rows = table.rows.flatMap(({ number }, index): NumberedRow[] => {
    const [timeMs, circuit] = [times[index], circuits[index]];
    if (timeMs === undefined && !table.isBad(index)) table.complain(index, timeColumn, 'is empty');
    if (timeMs === undefined || circuit === undefined) return [];
    const readings: LoggedReadings = {};
    for (const [role, byRow] of values) {
      const value = byRow.get(number);
      if (value) readings[role] = toReading(role, value, timeMs);
    }
    const isOtherPoint = points[index] !== undefined && Object.keys(readings).length === 0;
    return isOtherPoint ? [] : [{ number, timeMs, circuit, readings }];
  });
  table.throwProblems();
  if (rows.length === 0) throw new InputError([{ file, message: 'the log has no readings' }]);

  rows.sort((a, b) => a.timeMs - b.timeMs);
  noteOddTimes(table, rows);
  checkLines(table, site, rows);
  const unread = table.unreadColumns().map(({ title }) => `"${title}"`);
  if (unread.length > 0) table.note(`These columns were not read: ${someOf(unread, 20)}.`);
  return { rows, notes: table.notes };
}
