// Finds the header among a sheet's first rows. It may take up two of them.
import { cellText, isComment, isValue, type Cell, type Grid, type Merge } from './grid.js';
import {
  isDateFormat,
  isUnitText,
  matchColumns,
  toColumn,
  unbracketed,
  type Column,
  type ColumnSpecs,
} from './header.js';
import { looksLikeUnit } from './unit-words.js';

export const HEADER_SEARCH_ROWS = 100;
/** How many rows of units, formats and descriptions may follow the titles. */
export const MOST_DESCRIBING_ROWS = 6;

export interface Header<Key extends string> {
  /** The index of its last row. */
  rowIndex: number;
  rowCount: 1 | 2;
  columns: Column[];
  /** More than one column for a key means that they fit it equally well. */
  matches: Map<Key, Column[]>;
  missing: Key[];
}

function headerOf<Key extends string>(
  place: Pick<Header<Key>, 'rowIndex' | 'rowCount'>,
  columns: Column[],
  specs: ColumnSpecs<Key>,
): Header<Key> {
  const matches = matchColumns(columns, specs);
  const keys = Object.keys(specs) as Key[];
  const missing = keys.filter((key) => specs[key].required && !matches.has(key));
  return { ...place, columns, matches, missing };
}

function underGroup(group: Column, lower: Column): Column {
  const { index } = lower;
  const title = `${group.title} ${lower.title}`;
  if (isUnitText(lower.title)) {
    return { ...group, index, remarks: [unbracketed(lower.title)] };
  }
  const name = `${group.name} ${lower.name}`;
  return { index, title, name, remarks: [], halves: { upper: group, lower } };
}

/** An upper title reaches as far as its merged cell or, without one, as the titles under it. */
export function stackColumns(upper: Column[], lower: Column[], merges: readonly Merge[]): Column[] {
  const uppers = new Map(upper.map((column) => [column.index, column]));
  const lowers = new Map(lower.map((column) => [column.index, column]));
  const ends = new Map(merges.map(({ left, right }) => [left, right]));
  const width = Math.max(...uppers.keys(), ...lowers.keys()) + 1;
  const columns: Column[] = [];
  let group: Column | undefined;
  for (let index = 0; index < width; index++) {
    const [above, below] = [uppers.get(index), lowers.get(index)];
    if (group && index > (ends.get(group.index) ?? Infinity)) group = undefined;
    group = below && (above ?? group);
    const column = group && below ? underGroup(group, below) : (below ?? above);
    if (column) columns.push({ ...column });
  }
  return columns;
}

export function undecided({ matches }: Header<string>): number {
  return [...matches.values()].filter((columns) => columns.length > 1).length;
}

/** A known title with nothing under it is what CSV leaves of a cell merged over both rows. */
function namesBlankColumn(both: Header<string>, lower: Header<string>): boolean {
  const titled = new Set(lower.columns.map(({ index }) => index));
  return [...both.matches.values()].flat().some(({ index }) => !titled.has(index));
}

function endsInUnit({ title, name }: Column): boolean {
  return (
    title.startsWith(name) &&
    looksLikeUnit(unbracketed(title.slice(name.length).replace(/^[\s,]*(in )?/, '')))
  );
}

/** Where no merged cell joins two rows, they are one header only if that explains more. */
function explainsMore(both: Header<string>, upper: Header<string>, lower: Header<string>): boolean {
  const firstIndex = both.columns[0]?.index;
  if (lower.missing.length === 0) {
    const isTitle = upper.columns.length === 1 && upper.columns[0]?.index === firstIndex;
    const givesUnit = both.columns.some(({ halves }) => halves && endsInUnit(halves.upper));
    const doubtsAdded = undecided(both) - undecided(lower);
    const helps = givesUnit || doubtsAdded < 0 || namesBlankColumn(both, lower);
    return !isTitle && doubtsAdded <= 0 && helps;
  }
  if (upper.missing.length > 0) return true;
  const mayBeRecord = lower.columns[0]?.index === firstIndex;
  const addsColumns = both.columns.length > upper.columns.length;
  return !mayBeRecord && (addsColumns || undecided(both) < undecided(upper));
}

function twoRowHeader<Key extends string>(
  grid: Grid,
  upper: Header<Key>,
  lower: Header<Key>,
  specs: ColumnSpecs<Key>,
): Header<Key> | undefined {
  if (upper.columns.length === 0 || lower.columns.length === 0) return undefined;
  const { rowIndex } = lower;
  const merges = grid.merges?.filter(({ top }) => top === upper.rowIndex) ?? [];
  const joined = merges.some(({ bottom }) => bottom >= rowIndex);
  const isForm = upper.columns.some(({ title }) => title.endsWith(':'));
  if (!joined && (isForm || grid.rows[rowIndex]?.some(isValue))) return undefined;
  const columns = stackColumns(upper.columns, lower.columns, merges);
  const both = headerOf({ rowIndex, rowCount: 2 }, columns, specs);
  if (both.missing.length > 0) return undefined;
  return joined || explainsMore(both, upper, lower) ? both : undefined;
}

/** Higher is likelier. A title or a label above the table may match a name too, but only one. */
export function headerScore({ matches, columns, missing, rowCount }: Header<string>): number {
  return matches.size + rowCount / 2 + columns.length / 1e4 - 100 * missing.length;
}

/** A column of times may have no title but its format, further down among the units. */
function formatsBelow({ rows }: Grid, rowIndex: number): Cell[] {
  const below = rows.slice(rowIndex + 1, rowIndex + 1 + MOST_DESCRIBING_ROWS);
  const end = below.findIndex((row) => row.some(isValue));
  const formats = below.slice(0, end).find((row) => row.map(cellText).some(isDateFormat)) ?? [];
  return formats.map((cell) => (isDateFormat(cellText(cell)) ? cell : undefined));
}

export function titlesIn(grid: Grid, rowIndex: number): Column[] {
  const row = grid.rows[rowIndex] ?? [];
  if (isComment(row) || !row.some(cellText)) return [];
  const formats = formatsBelow(grid, rowIndex);
  return row
    .map((cell, index) => toColumn(cellText(cell) === '' ? formats[index] : cell, index))
    .filter(({ title }) => title !== '');
}

/** The row, or the pair of rows, that names the most columns. */
export function findHeader<Key extends string>(grid: Grid, specs: ColumnSpecs<Key>): Header<Key> {
  let best = headerOf({ rowIndex: 0, rowCount: 1 }, [], specs);
  let upper = best;
  for (const rowIndex of grid.rows.slice(0, HEADER_SEARCH_ROWS).keys()) {
    const lower = headerOf({ rowIndex, rowCount: 1 }, titlesIn(grid, rowIndex), specs);
    for (const header of [lower, twoRowHeader(grid, upper, lower, specs)]) {
      if (header && headerScore(header) > headerScore(best)) best = header;
    }
    upper = lower;
  }
  return best;
}
