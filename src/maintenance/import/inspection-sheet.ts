// Turns the rows of a sheet into inspections. It lists every bad cell, or gives every row.
import { unknownName } from '../../input/suggest.js';
import { cellText, lacksValue, quoted } from '../../input/table/grid.js';
import {
  foldName,
  readDates,
  readFlags,
  readMeasurements,
  readNumbers,
  readTable,
  type Measurement,
  type Table,
} from '../../input/table/index.js';
import { groupBy } from '../../lists/group-by.js';
import type { Site } from '../../site/model.js';
import { displayUnit, formatQuantity } from '../../units/format.js';
import {
  dateMistake,
  MAX_MEGOHMS,
  measurements,
  OVER_RANGE,
  textLengths,
  type MeasurementName,
} from '../inspection-input.js';
import { checkNames, stages, type InspectionFields, type Stage } from '../model.js';
import { megohms } from '../words.js';
import { inspectionColumns, stageNamed } from './inspection-columns.js';
import { noteIgnoredColumns, type Sheet } from './sheet.js';

type Key = keyof typeof inspectionColumns;
type Rows<T> = (T | undefined)[];

export interface SheetInspection {
  row: number;
  fields: InspectionFields;
}

const OPEN_CIRCUIT = new RegExp(`${OVER_RANGE.source}|^(open|offen|unterbrochen)$`, 'i');
/** Looking for the nearest name is slow, and a few suggestions make the point. */
const MOST_SUGGESTIONS = 50;

function requireCells(table: Table<Key>, key: Key): void {
  const column = table.column(key);
  for (const [index, cell] of table.cells(column).entries()) {
    const empty = key === 'circuit' ? cellText(cell) === '' : lacksValue(cell);
    if (empty) table.complain(index, column, 'is missing');
  }
}

/** A circuit is known by its id or its name, in any letter case. */
function readCircuits(table: Table<Key>, site: Site): Rows<string> {
  const circuits = [...site.circuits.values()];
  const ids = [...site.circuits.keys()];
  const lookUps = [
    groupBy(circuits, ({ id }) => foldName(id)),
    groupBy(circuits, ({ name }) => foldName(name)),
  ];
  const column = table.column('circuit');
  let unknown = 0;
  return table.texts(column).map((written, index) => {
    if (written === undefined || site.circuits.has(written)) return written;
    const folded = foldName(written);
    const found = lookUps.map((lookUp) => lookUp.get(folded)).find(Boolean) ?? [];
    if (found.length === 1 && folded !== '') return found[0]?.id;
    const message =
      found.length > 1
        ? `${quoted(written)} fits several circuits. Write its id, such as ${found[0]?.id ?? ''}`
        : ++unknown > MOST_SUGGESTIONS
          ? `unknown circuit ${quoted(written)}.`
          : unknownName('circuit', written.slice(0, 100), ids);
    table.complain(index, column, message);
    return undefined;
  });
}

function readPastDates(table: Table<Key>, site: Site, today: string): Rows<string> {
  const column = table.column('date');
  return readDates(table, column, site.timezone).map((date, index) => {
    const mistake = date && dateMistake(date, today);
    if (mistake) table.complain(index, column, mistake);
    return date;
  });
}

function readInsulation(table: Table<Key>, site: Site): Rows<Measurement> {
  const column = table.column('insulationResistance');
  const texts = table.texts(column);
  const { testerRangeMohm } = site.maintenance;
  if (texts.some((text) => OVER_RANGE.test(text ?? ''))) {
    const taken = megohms(testerRangeMohm, 'above');
    table.notes.push(`"OL" was taken as ${taken}. maintenance.testerRange changes that.`);
  }
  return readMeasurements(table, column, { unit: 'MΩ', except: OVER_RANGE }).map((read, index) => {
    if (OVER_RANGE.test(texts[index] ?? '')) return { value: testerRangeMohm, bound: 'above' };
    if (read && (read.value < 0 || read.value > MAX_MEGOHMS)) {
      table.complain(index, column, `${quoted(texts[index])} is not a possible resistance`);
    }
    return read;
  });
}

function readMeasured(table: Table<Key>, name: MeasurementName, site: Site): Rows<number> {
  const { unit, ...possible } = measurements[name];
  const column = table.column(name);
  const except = name === 'resistance' ? OPEN_CIRCUIT : undefined;
  const format = { unit, bare: displayUnit(unit, site.units), possible, except };
  const values =
    name === 'earthResistance'
      ? readMeasurements(table, column, format).map((read) => read?.value)
      : readNumbers(table, column, format);
  const show = (amount: number): string => formatQuantity(amount, unit, site.units);
  for (const [index, value] of values.entries()) {
    if (value === undefined || (value >= possible.min && value <= possible.max)) continue;
    const range = `${show(possible.min)} to ${show(possible.max)}`;
    table.complain(index, column, `must be from ${range}, not ${show(value)}`);
  }
  return values;
}

function readStages(table: Table<Key>): Rows<Stage> {
  const column = table.column('stage');
  return table.cells(column).map((cell, index) => {
    if (lacksValue(cell)) return undefined;
    const words = cellText(cell).slice(0, 100);
    const stage = stageNamed(words);
    if (!stage) table.complain(index, column, unknownName('stage', words, stages));
    return stage;
  });
}

function readText(table: Table<Key>, key: keyof typeof textLengths): Rows<string> {
  const column = table.column(key);
  const texts = table.texts(column);
  for (const [index, text] of texts.entries()) {
    if (text === undefined || text.length <= textLengths[key]) continue;
    table.complain(index, column, `must be at most ${textLengths[key]} characters long`);
  }
  return texts;
}

/** Alone, a "Voltage" of 500 V and more is the tester's: no heating cable runs on that. */
function readVoltages(
  table: Table<Key>,
  site: Site,
): Record<'testVoltage' | 'voltage', Rows<number>> {
  const column = table.column('voltage');
  const digits = table.texts(column).flatMap((text) => text?.replace(/[.,' ](?=\d{3})/, '') ?? []);
  const isTester =
    !table.column('testVoltage') &&
    digits.some((text) => parseInt(text) >= 500 || /kv/i.test(text));
  if (isTester) {
    table.reassign('voltage', 'testVoltage');
    table.notes.push(`The column ${quoted(column?.title)} was taken as the test voltage.`);
  }
  return {
    testVoltage: readMeasured(table, 'testVoltage', site),
    voltage: readMeasured(table, 'voltage', site),
  };
}

/** A cable whose ohms read "OL" is broken, which is a failed check of continuity. */
function readChecks(table: Table<Key>): InspectionFields['checks'][] {
  const flags = checkNames.map((name) => [name, readFlags(table, table.column(name))] as const);
  return table.texts(table.column('resistance')).map((ohms = '', index) => {
    const checks: InspectionFields['checks'] = {};
    for (const [name, rows] of flags) {
      if (rows[index] !== undefined) checks[name] = rows[index];
    }
    if (OPEN_CIRCUIT.test(ohms)) checks.continuity = false;
    return checks;
  });
}

export async function readInspectionSheet(
  { bytes, ...request }: Sheet,
  site: Site,
  today: string,
): Promise<{ inspections: SheetInspection[]; notes: string[] }> {
  const table = await readTable(bytes, { ...request, columns: inspectionColumns });
  for (const key of ['circuit', 'date', 'insulationResistance'] as const) requireCells(table, key);
  const circuits = readCircuits(table, site);
  const dates = readPastDates(table, site, today);
  const insulation = readInsulation(table, site);
  const stageRows = readStages(table);
  const checks = readChecks(table);
  const optional = {
    ...readVoltages(table, site),
    resistance: readMeasured(table, 'resistance', site),
    earthResistance: readMeasured(table, 'earthResistance', site),
    current: readMeasured(table, 'current', site),
    temperature: readMeasured(table, 'temperature', site),
    setpoint: readMeasured(table, 'setpoint', site),
    instrument: readText(table, 'instrument'),
    inspector: readText(table, 'inspector'),
    notes: readText(table, 'notes'),
  };
  table.throwProblems();
  noteIgnoredColumns(table);

  const inspections = table.rows.map(({ number }, index): SheetInspection => {
    const [circuit, date, reading] = [circuits[index], dates[index], insulation[index]];
    if (!circuit || !date || !reading) throw new Error(`Row ${number} passed without its values`);
    const given = Object.entries(optional).map(([key, rows]) => [key, rows[index] ?? null]);
    const fields = {
      circuit,
      date,
      stage: stageRows[index] ?? 'pre-season',
      insulationResistance: reading.value,
      insulationBound: reading.bound ?? null,
      ...(Object.fromEntries(given) as Pick<InspectionFields, keyof typeof optional>),
      checks: checks[index] ?? {},
    };
    return { row: number, fields };
  });
  return { inspections, notes: table.notes };
}
