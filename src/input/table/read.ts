import { InputError } from '../problems.js';
import { unknownName } from '../suggest.js';
import { MEGABYTE } from '../text-file.js';
import { decodeTable, sampleGrids, splitText } from './delimited.js';
import { findHeader, headerScore, type Header } from './find-header.js';
import { quoted, type Grid, type TableLimits } from './grid.js';
import type { Column, ColumnSpecs } from './header.js';
import type { TableOptions } from './options.js';
import { tableError, type TableProblem } from './problem.js';
import { fillRepeats } from './repeats.js';
import { checkBareDittos, checkWidths, dataRows, headingRows } from './rows.js';
import { Table } from './table.js';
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

function refuse(file: string, message: string, option?: TableProblem['option']): never {
  throw tableError({ file, message, option });
}

/** A zero byte means another kind of file, or one that a power cut has damaged. */
function requireText(text: string, file: string): void {
  const zeroAt = text.indexOf('\0');
  if (zeroAt < 0) return;
  const line = text.slice(0, zeroAt).split('\n').length;
  const message = 'there is a zero byte here, so the file is damaged, or is neither CSV nor xlsx';
  throw tableError({ file, line, message });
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
    requireText(text, file);
    if (note) notes.push(note);
    grid = splitText(text, likeliest(sampleGrids(text), specs).delimiter ?? ',', file, limits);
  }

  const header = findHeader(grid, specs);
  const known = knownColumns(header, specs, file);
  if (header.rowCount === 2) {
    notes.push(`Rows ${header.rowIndex} and ${header.rowIndex + 1} were read as one header.`);
  }
  const keys = Object.keys(request.columns) as Key[];
  const firstRequired = keys.find((key) => specs[key].required);
  const headings = headingRows(grid, header);
  const table = new Table({
    file,
    options,
    delimiter: grid.delimiter,
    headerRow: header.rowIndex + 1,
    columns: header.columns,
    known,
    repeating: keys.filter((key) => request.columns[key].mayRepeat),
    rows: dataRows(grid, header, headings, firstRequired && known.get(firstRequired), notes),
    notes,
  });
  if (grid.delimiter) {
    checkBareDittos(table, grid.delimiter);
    checkWidths(table, grid, header);
  }
  fillRepeats(table, grid, headings, keys, limits);
  return table;
}
