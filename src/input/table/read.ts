import { InputError } from '../problems.js';
import { unknownName } from '../suggest.js';
import { MEGABYTE } from '../text-file.js';
import { decodeTable, sampleGrids, splitText } from './delimited.js';
import { cellText, lacksValue, quoted, type Cell, type Grid, type TableLimits } from './grid.js';
import {
  findHeader,
  findWrittenUnit,
  headerScore,
  isComment,
  type Column,
  type ColumnSpecs,
  type Header,
} from './header.js';
import type { TableOptions } from './options.js';
import { tableError, type TableProblem } from './problem.js';
import { Table, type Row } from './table.js';
import { isZip, readWorkbook } from './workbook.js';

export const SHEET_LIMITS: TableLimits = {
  maxBytes: 10 * MEGABYTE,
  maxUnpackedBytes: 50 * MEGABYTE,
  maxRows: 50_000,
};

export interface TableRequest<Key extends string> {
  /** The name that messages give the file. */
  file: string;
  columns: ColumnSpecs<Key>;
  options?: TableOptions;
  limits?: TableLimits;
}

const OLD_EXCEL_SIGNATURE = 'd0cf11e0';
const TOTAL = /^(totals?|sum|summe|gesamt|gesamtsumme|average|mittelwert):?$/i;
const FORM_LABEL = /^\p{L}[^:]*:[\s_.]*$/u;
/** Words without the marks of a record that was pasted in with another delimiter. */
const SENTENCE = /^(?!.*(?:[;|\t]|,\s*\d))\S+\s+\S/su;

function refuse(file: string, message: string, option?: TableProblem['option']): never {
  throw tableError({ file, message, option });
}

/** Puts the headers that the user has named in place of the usual ones. */
function withNamedColumns<Key extends string>(request: TableRequest<Key>): ColumnSpecs<Key> {
  const named = (request.options?.column ?? []).map((choice) => {
    const [, key = choice, header] = /^([^=]*)=(.+)$/.exec(choice) ?? [];
    const keys = Object.keys(request.columns);
    if (!keys.includes(key)) throw new InputError(`--column: ${unknownName('column', key, keys)}`);
    if (!header) throw new InputError(`--column: write ${key}=HEADER`);
    return [key, { names: [header], required: true }] as const;
  });
  const first = Object.fromEntries(named);
  return { ...first, ...request.columns, ...first };
}

function likeliest(grids: readonly Grid[], specs: ColumnSpecs<string>): Grid {
  const scored = grids.map((grid) => ({ grid, score: headerScore(findHeader(grid, specs)) }));
  return scored.sort((a, b) => b.score - a.score)[0]?.grid ?? { rows: [] };
}

function chooseSheet(grids: Grid[], specs: ColumnSpecs<string>, file: string, name?: string): Grid {
  const names = (sheets: Grid[]): string[] => sheets.map(({ sheet = '' }) => sheet);
  if (name !== undefined) {
    const named = grids.find(({ sheet = '' }) => sheet.toLowerCase() === name.toLowerCase());
    return named ?? refuse(file, unknownName('sheet', name, names(grids)), 'sheet');
  }
  const fitting = grids.filter((grid) => {
    const { missing, rowIndex } = findHeader(grid, specs);
    return missing.length === 0 && grid.rows.length > rowIndex + 1;
  });
  if (fitting.length <= 1) return fitting[0] ?? likeliest(grids, specs);
  const choices = names(fitting).map(quoted).join(', ');
  return refuse(
    file,
    `several sheets hold such a table: ${choices}. Name one with --sheet`,
    'sheet',
  );
}

function knownColumns<Key extends string>(
  header: Header<Key>,
  specs: ColumnSpecs<Key>,
  file: string,
): Map<Key, Column> {
  const place = { file, line: header.rowIndex + 1, option: 'column' };
  const titles = (columns: Column[]): string =>
    columns
      .slice(0, 20)
      .map(({ title }) => quoted(title))
      .join(', ');
  if (header.columns.length === 0) refuse(file, 'the file holds no table');
  const problems = header.missing.map((key) => ({
    ...place,
    message: `the column "${specs[key].names[0] ?? key}" is missing. The header has ${titles(header.columns)}. Rename one, or give --column ${key}=HEADER`,
  }));
  const known = new Map<Key, Column>();
  for (const [key, [column, ...others]] of header.matches) {
    if (column) known.set(key, column);
    if (!column || others.length === 0) continue;
    const message = `several columns could be "${specs[key].names[0] ?? key}": ${titles([column, ...others])}. Rename all but one, or give --column ${key}=HEADER`;
    problems.push({ ...place, message });
  }
  if (problems.length > 0) throw new InputError(problems);
  return known;
}

const DATE_FORMAT = /^([dmytj]+\W){2}[dmytj]+\b|^hh:mm|^utc$/i;

/** The table's first required column names or dates each row, so "A" there is no unit. */
function isUnitsRow(cells: readonly Cell[], keyColumn: Column | undefined): boolean {
  const isUnit = (cell: Cell, index: number): boolean =>
    /^[([]\D*[)\]]$/.test(cellText(cell)) ||
    DATE_FORMAT.test(cellText(cell)) ||
    (index !== keyColumn?.index && findWrittenUnit(cellText(cell)) !== undefined);
  const keyCell = keyColumn && cells[keyColumn.index];
  if (keyColumn && !lacksValue(keyCell) && !isUnit(keyCell, keyColumn.index)) return false;
  const written = cells.filter((cell) => !lacksValue(cell)).map(cellText);
  const units = cells.filter(isUnit).length;
  return units * 2 >= written.length && !written.some((text) => /\d{2}|^\d/.test(text));
}

function unbracketed(cell: Cell): string {
  return cellText(cell).replace(/^[([](.*)[)\]]$/, '$1');
}

/** A form's "Signed:" and "Date:" lines, or a sentence that stands alone in its row. */
function isRemark({ cells }: Row): boolean {
  const [first = '', ...others] = cells.map(cellText).filter(Boolean);
  return FORM_LABEL.test(first) || (others.length === 0 && SENTENCE.test(first));
}

/** Takes a closing total off `rows`, and the remarks that a blank row parts from the table. */
function removeFooter(rows: Row[]): Row[] {
  const afterData = rows.findLastIndex((row) => !isRemark(row)) + 1;
  const start = rows.findIndex(
    ({ number }, index) => index >= afterData && number > (rows[index - 1]?.number ?? number) + 1,
  );
  const footer = start < 0 ? [] : rows.splice(start);
  const [label = '', ...sums] = rows.at(-1)?.cells.map(cellText).filter(Boolean) ?? [];
  const isTotal = TOTAL.test(label) && sums.every((sum) => /^[-\d., ]+\D{0,4}$/.test(sum));
  return isTotal ? [...rows.splice(-1), ...footer] : footer;
}

/** Leaves out blank rows, comments, a row of units, repeats of the header and a footer. */
function dataRows(
  grid: Grid,
  header: Header<string>,
  keyColumn: Column | undefined,
  notes: string[],
): Row[] {
  const repeatsHeader = (cells: Cell[]): boolean =>
    header.columns.every(({ index, title }) => cellText(cells[index]) === title);
  const rows = grid.rows
    .map((cells, index) => ({ number: index + 1, cells }))
    .slice(header.rowIndex + 1)
    .filter(({ cells }) => cells.some(cellText) && !isComment(cells) && !repeatsHeader(cells));

  if (rows[0] && isUnitsRow(rows[0].cells, keyColumn)) {
    const units = rows.shift()?.cells ?? [];
    for (const column of header.columns) {
      if (!lacksValue(units[column.index])) column.remark = unbracketed(units[column.index]);
    }
  }
  for (const { number, cells } of removeFooter(rows)) {
    notes.push(`Row ${number} (${quoted(cells.find(cellText))}) was left out.`);
  }
  return rows;
}

/** An unquoted "1,500" or "56,9" in a comma-separated file moves every cell after it. */
function checkWidths(table: Table, width: number): void {
  const someFit = table.rows.some(({ cells }) => cells.length === width);
  for (const [index, { cells }] of table.rows.entries()) {
    if (cells.length <= width) continue;
    const shifted = someFit && table.delimiter === ',' && /,\d{1,3},\d{1,3}\b/.test(cells.join());
    if (!shifted && !cells.slice(width).some(cellText)) continue;
    const message = `the row has ${cells.length} cells and the header ${width}. Put quotes around a value that contains ${JSON.stringify(table.delimiter)}`;
    table.complain(index, undefined, message);
  }
}

/** Reads CSV or xlsx, whatever the file is called. Throws an InputError if it holds no such table. */
export async function readTable<Key extends string>(
  bytes: Buffer,
  request: TableRequest<Key>,
): Promise<Table<Key>> {
  const { file, options = {}, limits = SHEET_LIMITS } = request;
  const specs = withNamedColumns(request);
  if (bytes.length > limits.maxBytes) {
    refuse(file, `the file is larger than the limit of ${limits.maxBytes / MEGABYTE} MB`);
  }
  if (bytes.toString('hex', 0, 4) === OLD_EXCEL_SIGNATURE) {
    refuse(file, 'this is an old xls or a password-protected workbook. Save it as xlsx or CSV.');
  }

  const notes: string[] = [];
  let grid: Grid;
  if (isZip(bytes)) {
    grid = chooseSheet(await readWorkbook(bytes, file, limits), specs, file, options.sheet);
  } else {
    const { text, note } = decodeTable(bytes, file, options.encoding);
    if (text.slice(0, 1000).includes('\0')) refuse(file, 'this is neither CSV nor xlsx');
    if (note) notes.push(note);
    grid = splitText(text, likeliest(sampleGrids(text), specs).delimiter ?? ',', file, limits);
  }

  const header = findHeader(grid, specs);
  const known = knownColumns(header, specs, file);
  const firstRequired = (Object.keys(request.columns) as Key[]).find((key) => specs[key].required);
  const table = new Table({
    file,
    options,
    delimiter: grid.delimiter,
    headerRow: header.rowIndex + 1,
    columns: header.columns,
    known,
    rows: dataRows(grid, header, firstRequired && known.get(firstRequired), notes),
    notes,
  });
  if (grid.delimiter) checkWidths(table, grid.rows[header.rowIndex]?.length ?? 0);
  return table;
}
