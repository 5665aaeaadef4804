// Reads a log with a row for each time and circuit, and a column for each reading.
import { plausibleRanges } from '../devices/role-value.js';
import { InputError } from '../input/problems.js';
import { unknownName } from '../input/suggest.js';
import {
  foldName,
  readFlags,
  readMeasurements,
  readNumbers,
  readTable,
  readTimes,
  type ColumnSpecs,
  type Measurement,
  type Table,
  type TableLimits,
  type TableOptions,
} from '../input/table/index.js';
import { MEGABYTE } from '../input/text-file.js';
import type { Reading, Readings } from '../readings/poll.js';
import { roles, roleUnits, type Role } from '../readings/roles.js';
import type { Site } from '../site/model.js';

export const LOG_LIMITS: TableLimits = {
  maxBytes: 50 * MEGABYTE,
  maxUnpackedBytes: 200 * MEGABYTE,
  maxRows: 500_000,
};

export interface LogRow {
  timeMs: number;
  circuit: string;
  /** Only those that the row has a value for. */
  readings: Readings;
}

export interface Log {
  /** Oldest first. */
  rows: LogRow[];
  /** What was guessed or left out. */
  notes: string[];
}

type Key = Role | 'time' | 'clock' | 'circuit';

const columns: ColumnSpecs<Key> = {
  time: {
    names: ['timestamp', 'date time', 'date', 'time', 'zeitstempel', 'datum', 'zeit', 'time utc'],
    required: true,
    mayRepeat: true,
  },
  circuit: {
    names: ['circuit', 'circuit id', 'circuit name', 'heizkreis'],
    required: true,
    mayRepeat: true,
  },
  clock: { names: ['time', 'time of day', 'uhrzeit', 'zeit'] },
  current: { names: ['current', 'amps', 'heater current', 'strom'] },
  voltage: { names: ['voltage', 'volts', 'spannung'] },
  power: { names: ['power', 'watts', 'leistung'] },
  energy: { names: ['energy', 'energie'] },
  temperature: {
    names: ['temperature', 'temp', 'pipe temperature', 'floor temperature', 'temperatur'],
  },
  ambient: { names: ['ambient', 'ambient temperature', 'air temperature', 'außentemperatur'] },
  leakage: { names: ['leakage', 'leakage current', 'ground current', 'fehlerstrom'] },
  insulationResistance: { names: ['insulation resistance', 'isolationswiderstand'] },
  demand: { names: ['demand', 'call for heat', 'thermostat'] },
  output: { names: ['output', 'relay'] },
  trip: { names: ['trip', 'tripped'] },
  follow: { names: ['follow', 'defrost'] },
  controllerAlarm: { names: ['controller alarm'] },
};

function readValues(table: Table<Key>, role: Role): (Measurement | undefined)[] {
  const column = table.column(role);
  const unit = roleUnits[role];
  if (unit !== null)
    return readMeasurements(table, column, { unit, possible: plausibleRanges[role] });
  const values = role === 'controllerAlarm' ? readNumbers(table, column) : readFlags(table, column);
  return values.map((value) => (value === undefined ? undefined : { value: Number(value) }));
}

/** By the same rules as a value from a device. */
function toReading(role: Role, { value, bound }: Measurement, timeMs: number): Reading {
  const range = plausibleRanges[role];
  if (range && (value < range.min || value > range.max)) {
    return { value: null, quality: 'bad', cause: 'implausible', timeMs };
  }
  return { value: range?.signed ? value : Math.max(0, value), quality: 'good', timeMs, bound };
}

/** A row may give a circuit's id or its name, however that is spaced, unless two fit. */
function readCircuits(table: Table<Key>, site: Site): (string | undefined)[] {
  const column = table.column('circuit');
  const circuits = [...site.circuits.values()];
  const known = new Map<string, { id: string } | string>();
  function find(written: string): { id: string } | string {
    const folded = foldName(written);
    const fitting = circuits.filter(({ id, name }) => [id, name].map(foldName).includes(folded));
    const found = site.circuits.get(written) ?? (fitting.length === 1 ? fitting[0] : undefined);
    if (found) return found;
    if (fitting.length === 0) return unknownName('circuit', written, [...site.circuits.keys()]);
    return `"${written}" could be ${fitting.map(({ id }) => id).join(' or ')}: write the id`;
  }
  return table.texts(column).map((written, index) => {
    if (written === undefined) {
      table.complain(index, column, 'is empty');
      return undefined;
    }
    const found = known.get(written) ?? find(written);
    // A wrong name is wrong in thousands of rows, and once is enough to say so.
    if (typeof found === 'string' && !known.has(written)) table.complain(index, column, found);
    known.set(written, found);
    return typeof found === 'string' ? undefined : found.id;
  });
}

export async function readLog(
  bytes: Buffer,
  file: string,
  site: Site,
  options?: TableOptions,
): Promise<Log> {
  const table = await readTable(bytes, { file, columns, options, limits: LOG_LIMITS });
  const logged = roles.filter((role) => table.column(role));
  if (logged.length === 0) {
    const message = `no column holds a reading. Name at least one of: ${roles.join(', ')}`;
    throw new InputError([{ file, message }]);
  }
  const times = readTimes(table, table.column('time'), site.timezone, table.column('clock'));
  const circuits = readCircuits(table, site);
  const values = logged.map((role) => ({ role, cells: readValues(table, role) }));

  const rows = times.flatMap((timeMs, index): LogRow[] => {
    const circuit = circuits[index];
    if (timeMs === undefined) table.complain(index, table.column('time'), 'is empty');
    if (timeMs === undefined || circuit === undefined) return [];
    const readings: Readings = {};
    for (const { role, cells } of values) {
      const cell = cells[index];
      if (cell) readings[role] = toReading(role, cell, timeMs);
    }
    return [{ timeMs, circuit, readings }];
  });
  table.throwProblems();
  if (rows.length === 0) throw new InputError([{ file, message: 'the log has no rows' }]);

  const unread = table.otherColumns().map(({ title }) => `"${title}"`);
  const notes = [...table.notes];
  if (unread.length > 0) notes.push(`These columns were not read: ${unread.join(', ')}.`);
  return { rows: rows.sort((a, b) => a.timeMs - b.timeMs), notes };
}
