// Finds the header row, and which column is which.
import { findUnit, type Unit } from '../../units/units.js';
import { cellText, type Cell, type Grid } from './grid.js';

const HEADER_SEARCH_ROWS = 100;
const MAX_TITLE_CHARACTERS = 120;

export interface ColumnSpec {
  /** Header wordings, the likeliest first. Case, spaces, punctuation and units do not matter. */
  names: readonly string[];
  /** Tried on the folded header (see `foldName`) where no column has one of the names. */
  pattern?: RegExp;
  required?: boolean;
}

export type ColumnSpecs<Key extends string> = Readonly<Record<Key, ColumnSpec>>;

export interface Column {
  index: number;
  /** The header as it is written. */
  title: string;
  /** The header without its unit. */
  name: string;
  /** What stands in the header's brackets or in a row of units: "MΩ", "DD/MM/YYYY". */
  remark: string;
}

export interface Header<Key extends string> {
  rowIndex: number;
  columns: Column[];
  /** More than one column for a key means that they fit it equally well. */
  matches: Map<Key, Column[]>;
  missing: Key[];
}

/** Lower case letters and digits alone, so that "Prüf-Datum" is "Pruefdatum". */
export function foldName(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replaceAll('ß', 'ss')
    .replace(/([aou])e/g, '$1');
}

/** As `findUnit`. A Western code page has no Ω, so spreadsheets save "MΩ" as "M?" or "MO". */
export function findWrittenUnit(spelling: string, like?: Unit): Unit | undefined {
  const restored = spelling.replace(/^([kKMG]?)[?O]$/, '$1Ω').replace(/^meg(s|ger)?$/i, 'MΩ');
  const prefixOnly = /^[kMG]$/.test(spelling) && like?.endsWith('Ω');
  return findUnit(prefixOnly ? `${spelling}Ω` : restored.replace('-', ''), like);
}

function toColumn(cell: Cell, index: number): Column {
  const title = cellText(cell).slice(0, MAX_TITLE_CHARACTERS).replace(/\s+/g, ' ');
  const plain = title.normalize('NFKC');
  const bracketed = [...plain.matchAll(/[([]((?:[^()[\]]|\([^()]*\))*)[)\]]/g)];
  if (bracketed.length > 0) {
    const name = bracketed.reduce((rest, [whole]) => rest.replace(whole, ' '), plain).trim();
    return { index, title, name, remark: bracketed.map((match) => match[1]).join(' ') };
  }
  const [, name, last] =
    /^(.+?)(?:\s+in\s+|[\s_/,]+)([^\s_,]+)$/i.exec(plain) ??
    /^(.+?[a-z])([kKMG]?[oO]hms?|[kMG]?Ω|°[CF])$/.exec(plain) ??
    [];
  const isUnit = last !== undefined && (findWrittenUnit(last) ?? /Ω|ohm/i.test(last));
  return name !== undefined && isUnit
    ? { index, title, name, remark: last }
    : { index, title, name: plain, remark: '' };
}

function match<Key extends string>(
  columns: readonly Column[],
  specs: ColumnSpecs<Key>,
): Map<Key, Column[]> {
  const entries = Object.entries(specs) as [Key, ColumnSpec][];
  const folded = columns.map((column) => ({
    column,
    title: foldName(column.title),
    name: foldName(column.name),
  }));
  const matches = new Map<Key, Column[]>();
  const taken = new Set<Column>();
  const take = (key: Key, fits: (header: { title: string; name: string }) => boolean): void => {
    if (matches.has(key)) return;
    const found = folded.filter((each) => each.title && !taken.has(each.column) && fits(each));
    if (found.length === 0) return;
    const foundColumns = found.map(({ column }) => column);
    matches.set(key, foundColumns);
    for (const column of foundColumns) taken.add(column);
  };
  for (const [key, { names }] of entries) {
    for (const wanted of names.map(foldName)) {
      take(key, ({ title, name }) => name === wanted || title === wanted);
    }
  }
  for (const [key, { pattern }] of entries) {
    if (pattern) take(key, ({ title }) => pattern.test(title));
  }
  return matches;
}

export function isComment(row: readonly Cell[]): boolean {
  return /^#(\s|$)/.test(cellText(row[0])) && row.slice(1).every((cell) => !cellText(cell));
}

/** Higher is likelier. A title or a label above the table may match a name too, but only one. */
export function headerScore(header: Header<string>): number {
  return header.matches.size + header.columns.length / 1e4 - 100 * header.missing.length;
}

/** The row that names the most columns. */
export function findHeader<Key extends string>(grid: Grid, specs: ColumnSpecs<Key>): Header<Key> {
  const required = (Object.keys(specs) as Key[]).filter((key) => specs[key].required);
  let best: Header<Key> = { rowIndex: 0, columns: [], matches: new Map(), missing: required };
  for (const [rowIndex, row] of grid.rows.slice(0, HEADER_SEARCH_ROWS).entries()) {
    if (isComment(row)) continue;
    const columns = row.map(toColumn).filter(({ title }) => title !== '');
    const matches = match(columns, specs);
    const missing = required.filter((key) => !matches.has(key));
    const header = { rowIndex, columns, matches, missing };
    if (headerScore(header) > headerScore(best)) best = header;
  }
  return best;
}
