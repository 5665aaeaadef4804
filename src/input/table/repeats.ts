// Values that are written once for several rows: in a merged cell, or above dittos or blanks.
import { InputError } from '../problems.js';
import { unknownName } from '../suggest.js';
import { MEGABYTE } from '../text-file.js';
import { cellText, quoted, type Cell, type Grid, type TableLimits } from './grid.js';
import { foldName, type Column } from './header.js';
import { tableError } from './problem.js';
import type { Table } from './table.js';

const DITTO =
  /^([-–—]?\s?(["“”„″〃»]|''|’’|,,|\/\/)\s?[-–—]?|ditt?o\.?|dto\.?|do\.|s\.\s?o\.|(same )?as above|wie oben)$/i;
const LONGEST_DITTO = 20;

function isDitto(cell: Cell): boolean {
  return typeof cell === 'string' && cell.length <= LONGEST_DITTO && DITTO.test(cell.trim());
}

/** The keys that `--fill-down` names. A column's header will do for its key. */
function keysToFill(table: Table, keys: readonly string[]): Set<string> {
  const written = (table.options.fillDown ?? []).flatMap((list) => list.split(','));
  const names = written.map((name) => name.trim()).filter(Boolean);
  return new Set(
    names.map((name) => {
      const fits = (known = ''): boolean => foldName(known) === foldName(name);
      const key = keys.find(fits) ?? keys.find((each) => fits(table.column(each)?.name));
      if (key !== undefined) return key;
      const message = `cannot fill down: ${unknownName('column', name, keys)}`;
      throw tableError({ message, option: 'fillDown' });
    }),
  );
}

/** Copies cells, up to a limit: a long text in thousands of rows takes long to read. */
class Copier {
  private characters = 0;

  constructor(
    private readonly file: string,
    private readonly limits: TableLimits,
  ) {}

  copy(cell: Cell): Cell {
    const { maxUnpackedBytes } = this.limits;
    if (typeof cell === 'string') this.characters += cell.length;
    if (this.characters <= maxUnpackedBytes) return cell;
    const message = `the repeated cells come to more than the limit of ${maxUnpackedBytes / MEGABYTE} MB`;
    throw new InputError([{ file: this.file, message }]);
  }
}

/** Only downwards: a reading that is merged over two columns is not a reading of both. */
function fillMerges(table: Table, grid: Grid, copier: Copier): void {
  const firstRow = (table.rows[0]?.number ?? Infinity) - 1;
  for (const { top, bottom, left } of grid.merges ?? []) {
    if (top < firstRow) continue;
    for (const cells of grid.rows.slice(top + 1, bottom + 1)) {
      cells[left] = copier.copy(grid.rows[top]?.[left]);
    }
  }
}

/** The indexes of the rows that come first after a heading. */
function rowsAfter(headings: ReadonlySet<number>, { rows }: Table): Set<number> {
  const indexes = new Set<number>();
  for (const [index, { number }] of rows.entries()) {
    for (let between = (rows[index - 1]?.number ?? number) + 1; between < number; between++) {
      if (headings.has(between)) indexes.add(index);
    }
  }
  return indexes;
}

/** Gives the indexes of the rows whose blanks were filled. */
function fillColumn(
  table: Table,
  column: Column,
  blanksToo: boolean,
  copier: Copier,
  groupStarts: ReadonlySet<number>,
): number[] {
  const filled: number[] = [];
  let above: Cell;
  for (const [index, { cells }] of table.rows.entries()) {
    const cell = cells[column.index];
    const ditto = isDitto(cell);
    if (!ditto && !(blanksToo && cellText(cell) === '')) {
      above = cell;
    } else if (cellText(above) === '') {
      if (ditto) table.complain(index, column, `${quoted(cell)} has no value above it to repeat`);
    } else if (groupStarts.has(index)) {
      // The heading may well be the new circuit or date.
      table.complain(index, column, 'is not repeated from above a heading. Write its value');
    } else {
      cells[column.index] = copier.copy(above);
      if (!ditto) filled.push(index);
    }
  }
  return filled;
}

/** An optional column that was merged too raises no mistake, and would lose its values unnoticed. */
function noteUnfilled(table: Table, key: string, filledRows: ReadonlySet<number>): void {
  const column = table.column(key);
  if (!column || filledRows.size === 0) return;
  if (!table.doubtfulBlanks(key).some((index) => filledRows.has(index))) return;
  table.note(
    `${quoted(column.title)} is blank in rows that were filled down. If it is the same as above, ${table.ask('fillDown', [...(table.options.fillDown ?? []), key].join())}.`,
  );
}

/** Writes each such value into the rows that it stands for. Blanks are filled only on request. */
export function fillRepeats(
  table: Table,
  grid: Grid,
  headings: ReadonlySet<number>,
  keys: readonly string[],
  limits: TableLimits,
): void {
  const copier = new Copier(table.file, limits);
  const asked = keysToFill(table, keys);
  fillMerges(table, grid, copier);
  const groupStarts = rowsAfter(headings, table);
  const filledRows = new Set<number>();
  for (const key of keys) {
    const column = table.column(key);
    const filled = column ? fillColumn(table, column, asked.has(key), copier, groupStarts) : [];
    for (const index of filled) filledRows.add(index);
  }
  for (const key of keys) noteUnfilled(table, key, filledRows);
}
