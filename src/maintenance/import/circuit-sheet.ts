// Turns the rows of a contractor's circuit schedule into entries of the site file.
import { applications } from '../../applications/index.js';
import { InputError } from '../../input/problems.js';
import { cellText, columnLetters, lacksValue, quoted } from '../../input/table/grid.js';
import { readNumbers, readTable, type Table } from '../../input/table/index.js';
import { unitColumn } from '../../input/table/neighbours.js';
import { idFrom, withValues, type Entry, type Value } from '../../site/circuit-entry.js';
import type { Site } from '../../site/model.js';
import { displayUnit } from '../../units/format.js';
import { convert } from '../../units/units.js';
import type { Remark } from '../model.js';
import { scheduleColumns as columns } from './schedule-columns.js';
import { readRow, type Row } from './schedule-row.js';
import { isSpare, isUnknown, lacksFigure, splitCount, splitEstimate } from './schedule-words.js';
import type { Sheet } from './sheet.js';

export interface SheetCircuit {
  id: string;
  row: number;
  entry: Entry;
  guesses: Remark[];
}

export interface Schedule {
  circuits: SheetCircuit[];
  /** It has a row for each circuit, and holds the mistakes found so far. */
  table: Table;
  /** Notes a mistake that the site file's checks found in the entry of `circuits[index]`. */
  blame: (index: number, path: string, message: string) => void;
  /** The key in the entry that a cell such as "C5" fills. */
  keyAt: (cell: string | undefined) => string;
}

/** The header is known by its cable column, or where the drawings are lost, by its circuit column. */
async function readSchedule({ bytes, ...request }: Sheet): Promise<Table> {
  try {
    return await readTable(bytes, { ...request, columns });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const byCircuit = Object.entries(columns).map(
      ([key, spec]) => [key, { ...spec, required: key === 'circuit' }] as const,
    );
    const table = readTable(bytes, { ...request, columns: Object.fromEntries(byCircuit) });
    return table.catch(() => Promise.reject(error));
  }
}

function wordsIn(table: Table, key: string): string[] {
  return table.cells(table.column(key)).map((cell) =>
    lacksValue(cell)
      ? ''
      : cellText(cell)
          .normalize('NFC')
          .replace(/[\s\p{Cc}]+/gu, ' '),
  );
}

/** A floor's reserve circuit is called "Reserve" too, but it has a cable or an application. */
function withoutSpareWays(table: Table): Table {
  const telling = ['application', 'cable', 'length'].map((key) => wordsIn(table, key));
  const hasHeadings = table.column('application') !== undefined && table.columns.length > 3;
  return table.where(({ number, cells }, index) => {
    const written = cells.filter((cell) => !lacksValue(cell)).map(cellText);
    const isBare = telling.every(({ [index]: text = '' }) => /^0?$/.test(text) || isSpare(text));
    const isSpareWay = isBare && written.some(isSpare);
    if (!isSpareWay && !(hasHeadings && written.length === 1)) return true;
    const what = isSpareWay ? 'is a spare way' : 'describes no circuit';
    table.note(`Row ${number} (${quoted(written[0])}) ${what}, and was left out.`);
    return false;
  });
}

/** Takes the words off the numbers of a column, so that the table's own reader can have them. */
function stripNumbers(table: Table, key: string): Row['length'][] {
  const column = table.column(key);
  return table.rows.map(({ cells }) => {
    const cell = column && cells[column.index];
    if (!column || typeof cell !== 'string') return { estimated: false };
    const whole = splitEstimate(cell.trim());
    const { count, rest } = key === 'length' ? splitCount(whole.rest) : { rest: whole.rest };
    const each = splitEstimate(rest);
    const number = key === 'voltage' ? each.rest.replace(/(?<=^\d{3}) ?\/ ?\d{3}/, '') : each.rest;
    const isBare = ['insulation', 'rcd'].includes(key) && lacksFigure(number);
    cells[column.index] = isUnknown(number) || isBare ? undefined : number;
    return { count, estimated: whole.estimated || each.estimated };
  });
}

function readColumn(table: Table, key: string, site: Site): (Value | undefined)[] {
  const found = table.column(key);
  const { unit, possible } = columns[key] ?? {};
  if (unit === undefined) {
    return wordsIn(table, key).map((text, index) => {
      if (text.includes('${')) table.complain(index, found, 'must not hold "${"');
      return text === '' || (key !== 'notes' && isUnknown(text)) ? undefined : text;
    });
  }
  stripNumbers(table, key);
  if (unit === 'count') return readNumbers(table, found);
  const shown = displayUnit(unit, site.units);
  return readNumbers(table, found, { unit, bare: shown, possible }).map((value) =>
    value === undefined ? value : `${Number(convert(value, unit, shown).toPrecision(6))} ${shown}`,
  );
}

/** A pipe's size is a name, but a bare number needs the unit that the sheet gives it. */
function pipeHeaders(table: Table): string[] {
  const found = table.column('pipeSize');
  const beside = found && unitColumn(table, found, 'mm');
  const header = found && (table.givenUnit(found) ?? [found.title, ...found.remarks].join(' '));
  return table.texts(beside?.isSure ? beside.column : undefined).map((own) => own ?? header ?? '');
}

function readRows(table: Table, site: Site): Row[] {
  const lengths = stripNumbers(table, 'length');
  const [phases, headers] = [wordsIn(table, 'phases'), pipeHeaders(table)];
  const read = Object.entries(columns)
    .filter(([, { path }]) => path !== '')
    .map(([key, { path }]) => ({ path, cells: readColumn(table, key, site) }));
  return lengths.map((length, index) => ({
    values: Object.fromEntries(read.map(({ path, cells }) => [path, cells[index]])),
    length,
    phases: phases[index] ?? '',
    pipeHeader: headers[index] ?? '',
  }));
}

/** Where each board numbers its ways from 1, the board is part of the label. */
function readLabels(table: Table): string[] {
  const labels = wordsIn(table, table.column('circuit') ? 'circuit' : 'name');
  const panels = wordsIn(table, 'panel');
  const onBoards = labels.map((label, index) => label && `${panels[index] ?? ''} ${label}`.trim());
  const isNumbered = labels.every((label) => /^\d*(\/?L[123])?$/.test(label));
  return isNumbered && new Set(onBoards).size > new Set(labels).size ? onBoards : labels;
}

function readIds(table: Table, labels: readonly string[]): string[] {
  const column = table.column('circuit') ?? table.column('name');
  const firstRows = new Map<string, number>();
  return table.rows.map(({ number }, index) => {
    const label = labels[index] ?? '';
    const id = idFrom(label);
    const first = firstRows.get(id.toLowerCase());
    if (id === '') table.complain(index, column, 'is missing');
    else if (first) table.complain(index, column, `"${id}" is already in row ${first}`);
    else firstRows.set(id.toLowerCase(), number);
    if (label.includes('${')) table.complain(index, column, 'must not hold "${"');
    return id;
  });
}

function settleHeader(table: Table): void {
  if (!table.column('circuit') && !table.column('name')) {
    const message = `a column "Circuit" or "Name" is missing. Rename one, or ${table.ask('column', 'circuit=HEADER')}`;
    table.complain(-1, undefined, message, 'column');
    table.throwProblems();
  }
  // In English, "Area" is as often a part of the building.
  const areas = wordsIn(table, 'area').filter((text) => text !== '' && !isUnknown(text));
  if (!areas.some((text) => /^\p{L}/u.test(splitEstimate(text).rest))) return;
  if (table.column('location')) table.forget('area');
  else table.reassign('area', 'location');
}

function demandApplication(table: Table, index: number, stated: Value | undefined): void {
  const column = table.column('application');
  if (stated !== undefined) {
    table.complain(
      index,
      column,
      `${quoted(String(stated))} does not tell what is heated. Write words such as "pipe frost", "gutter" or "hot water"`,
    );
    return;
  }
  const lacking = column ? 'is missing' : 'no column gives the application';
  const message = `${lacking}. Add it, or ${table.ask('application')}`;
  table.complain(index, column, message, 'application');
}

export async function readCircuitSheet(
  sheet: Sheet,
  site: Site,
  application: string | undefined,
): Promise<Schedule> {
  const whole = await readSchedule(sheet);
  settleHeader(whole);
  const table = withoutSpareWays(whole);
  const labels = readLabels(table);
  const ids = readIds(table, labels);
  const known = new Set([...site.circuits.keys()].map((id) => id.toLowerCase()));
  const cableWords = wordsIn(table, 'cable');

  const blame = (index: number, path: string, message: string): void => {
    const [key] =
      Object.entries(columns).find(([, each]) => `${each.path}.`.startsWith(`${path}.`)) ?? [];
    const found = key === undefined ? undefined : table.column(key);
    if (path === 'application' && !found) return;
    table.complain(index, found, found ? message : `${path}: ${message}`);
  };

  const circuits = readRows(table, site).map((row, index): SheetCircuit => {
    const [id = '', label] = [ids[index], labels[index]];
    row.values.name ??= label === id ? undefined : label;
    const { values, guesses, mistakes } = readRow(row, { site, application });
    for (const { key, message } of mistakes) blame(index, key, message);
    if (!applications.some((each) => each === values.application)) {
      // The site knows that of its own circuits.
      if (!known.has(id.toLowerCase())) demandApplication(table, index, values.application);
      values.application = undefined;
    }
    // A blank beside a length may as well mean "the same as above".
    const isBlank = cableWords[index] === '' && values['cable.length'] && !values['cable.power'];
    if (isBlank && table.column('cable')) {
      blame(index, 'cable.type', 'is missing: give the type, or write "unknown"');
    }
    return { id, row: table.rows[index]?.number ?? 0, entry: withValues({}, values), guesses };
  });

  const keyAt = (cell = ''): string => {
    const letters = /([A-Z]+)\d+$/.exec(cell)?.[1];
    const column = table.columns.find(({ index }) => columnLetters(index) === letters);
    const key = column && table.keyOf(column);
    return key === 'circuit' ? 'id' : (columns[key ?? '']?.path ?? '');
  };
  return { circuits, table, blame, keyAt };
}
