import { InputError } from '../problems.js';
import { cellText, columnLetters, quoted, type Cell } from './grid.js';
import type { Column } from './header.js';
import type { TableOptions } from './options.js';
import type { TableProblem } from './problem.js';

const MOST_PROBLEMS = 1000;

export interface Row {
  /** As a spreadsheet counts: the first row of the file is 1. */
  number: number;
  cells: Cell[];
}

export interface TableParts<Key extends string> {
  file: string;
  options: TableOptions;
  /** Undefined for a workbook. */
  delimiter: string | undefined;
  headerRow: number;
  columns: readonly Column[];
  known: Map<Key, Column>;
  /** The keys whose value people write once for several rows. */
  repeating: readonly Key[];
  rows: readonly Row[];
  notes: string[];
}

/**
 * The data rows under a header. The readers in `values.ts` take a column at a time, because its
 * other cells often tell how one is meant. They note each bad cell here and give undefined for it.
 */
export class Table<Key extends string = string> {
  readonly file: string;
  readonly options: TableOptions;
  readonly delimiter: string | undefined;
  /** Every column with a header, recognised or not. */
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  /** What was guessed or left out, for the person who gave the file. */
  readonly notes: string[];
  private readonly problems: TableProblem[] = [];
  private readonly blamed = new Set<string>();
  /** The mistakes that filling down may mend, each with the value above it. */
  private readonly blanks: { problem: TableProblem; key: Key; above: Cell }[] = [];

  constructor(private readonly parts: TableParts<Key>) {
    ({ file: this.file, options: this.options, delimiter: this.delimiter } = parts);
    ({ columns: this.columns, rows: this.rows, notes: this.notes } = parts);
  }

  column(key: Key): Column | undefined {
    return this.parts.known.get(key);
  }

  /** For a header that turns out, by its values, to mean something else. */
  reassign(from: Key, to: Key): void {
    const column = this.column(from);
    if (column) this.parts.known.set(to, column);
    this.parts.known.delete(from);
  }

  /** The columns that no key took. */
  otherColumns(): Column[] {
    const known = new Set(this.parts.known.values());
    return this.columns.filter((column) => !known.has(column));
  }

  cells(column: Column | undefined): Cell[] {
    return this.rows.map(({ cells }) => (column ? cells[column.index] : undefined));
  }

  texts(column: Column | undefined): (string | undefined)[] {
    return this.cells(column).map((cell) => cellText(cell).normalize('NFC') || undefined);
  }

  /** The rows in which a blank may mean "as above", by their indexes. */
  doubtfulBlanks(key: Key): number[] {
    if (!this.parts.repeating.includes(key)) return [];
    const texts = this.cells(this.column(key)).map(cellText);
    const firstValue = texts.findIndex(Boolean);
    if (firstValue < 0) return [];
    return [...texts.keys()].filter((index) => index > firstValue && texts[index] === '');
  }

  /** Notes a mistake in `rows[index]`, or with -1 in the header. A cell is blamed only once. */
  complain(
    index: number,
    column: Column | undefined,
    message: string,
    option?: keyof TableOptions,
  ): void {
    const line = this.rows[index]?.number ?? this.parts.headerRow;
    const key = column && `${columnLetters(column.index)}${line}`;
    if (this.blamed.has(key ?? `${line} ${message}`)) return;
    this.blamed.add(key ?? `${line} ${message}`);
    if (this.problems.length >= MOST_PROBLEMS) return;
    const named = column ? `${column.name || column.title}: ${message}` : message;
    const problem = { file: this.file, line, key, message: named, option };
    this.problems.push(problem);
    if (column && index > 0) this.noticeBlank(problem, index, column);
  }

  private noticeBlank(problem: TableProblem, index: number, column: Column): void {
    const key = this.parts.repeating.find((each) => this.column(each) === column);
    const textOf = (row: Row | undefined): string => cellText(row?.cells[column.index]);
    if (key === undefined || textOf(this.rows[index]) !== '') return;
    const above = textOf(this.rows.slice(0, index).findLast(textOf));
    if (above !== '') this.blanks.push({ problem, key, above });
  }

  /** Each message names every column that needs it, so that one more try is enough. */
  private offerFillDown(): void {
    const blankKeys = new Set(this.blanks.map(({ key }) => key));
    const keys = this.parts.repeating.filter((key) => blankKeys.has(key));
    const list = [...(this.options.fillDown ?? []), ...keys].filter(Boolean).join();
    for (const { problem, above } of this.blanks.splice(0)) {
      const cause = problem.message.replace(/\.$/, '');
      problem.message = `${cause}. If it is the same as above (${quoted(above)}), give --fill-down ${list}`;
      problem.option = 'fillDown';
    }
  }

  /** Throws an InputError that lists every mistake noted so far, in the order of the rows. */
  throwProblems(): void {
    if (this.problems.length === 0) return;
    this.offerFillDown();
    const sorted = this.problems.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0));
    const unlisted = this.blamed.size - sorted.length;
    if (unlisted > 0) sorted.push({ file: this.file, message: `and ${unlisted} more mistakes` });
    throw new InputError(sorted);
  }
}
