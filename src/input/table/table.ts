import { InputError } from '../problems.js';
import type { Ask, OptionName } from './asking.js';
import { cellText, columnLetters, quoted, type Cell } from './grid.js';
import type { Column } from './header.js';
import type { TableOptions } from './options.js';
import type { Findings, TableProblem } from './problem.js';

const SAMPLED_ROWS = 200;

export interface Row {
  /** As a spreadsheet counts: the first row of the file is 1. */
  number: number;
  cells: Cell[];
}

/** The title of the first year's readings, and the index of a later year's. */
export interface Lead {
  title: string;
  laterIndex: number;
}

export interface TableParts<Key extends string> {
  file: string;
  options: TableOptions;
  ask: Ask;
  findings: Findings;
  /** Set where several sheets of a workbook are read. */
  sheet?: { name: string; index: number };
  /** Undefined for a workbook. */
  delimiter: string | undefined;
  headerRow: number;
  columns: readonly Column[];
  /** The indexes of the columns that belong to another table of the same sheet. */
  foreign?: ReadonlySet<number>;
  known: Map<Key, Column>;
  /** The units that an option gives, as they are written. */
  units: ReadonlyMap<string, string>;
  /** The keys whose value people write once for several rows. */
  repeating: readonly Key[];
  rows: readonly Row[];
  /** The lines above and below it. */
  remarks: readonly string[];
  /** The year or the date that a heading gives all its rows. */
  period?: string;
  lead?: Lead;
}

/**
 * The data rows under a header. The readers in `values.ts` take a column at a time, because its
 * other cells often tell how one is meant. They note each bad cell here and give undefined for it.
 */
export class Table<Key extends string = string> {
  readonly file: string;
  readonly options: TableOptions;
  readonly ask: Ask;
  readonly sheet: string | undefined;
  readonly delimiter: string | undefined;
  /** Every column with a header, recognised or not. */
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  readonly remarks: readonly string[];
  readonly period: string | undefined;
  readonly lead: Lead | undefined;
  private readonly width: number;
  /** The mistakes that filling down may mend, each with the value above it. */
  private readonly blanks: { problem: TableProblem; key: Key; above: Cell }[] = [];

  constructor(
    private readonly parts: TableParts<Key>,
    /** The numbers of the rows with a mistake, which may be the header's. */
    private readonly bad = new Set<number>(),
    /** The indexes of the columns that were read without having a key. */
    private readonly used = new Set<number>(),
  ) {
    ({ file: this.file, options: this.options, delimiter: this.delimiter, ask: this.ask } = parts);
    ({ columns: this.columns, rows: this.rows, remarks: this.remarks } = parts);
    ({ period: this.period, lead: this.lead } = parts);
    this.sheet = parts.sheet?.name;
    this.width = this.rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  }

  /** What was guessed or left out, for the person who gave the file. */
  get notes(): string[] {
    return this.parts.findings.notes;
  }

  note(text: string): void {
    this.parts.findings.note(text);
  }

  /** Some of its rows, and perhaps other meanings for its columns. Their mistakes are this table's. */
  where(isWanted: (row: Row, index: number) => boolean, known = this.parts.known): Table<Key> {
    const rows = this.rows.filter(isWanted);
    return new Table({ ...this.parts, rows, known }, this.bad, this.used);
  }

  column(key: Key): Column | undefined {
    return this.parts.known.get(key);
  }

  keyOf(column: Column): Key | undefined {
    return [...this.parts.known].find(([, each]) => each.index === column.index)?.[0];
  }

  givenUnit(column: Column): string | undefined {
    return this.parts.units.get(this.keyOf(column) ?? '');
  }

  /** For a header that turns out, by its values, to mean something else. */
  reassign(from: Key, to: Key): void {
    const column = this.column(from);
    if (column) this.parts.known.set(to, column);
    this.parts.known.delete(from);
  }

  /** For headers that turn out to mean nothing. */
  forget(...keys: Key[]): void {
    for (const key of keys) this.parts.known.delete(key);
  }

  /** The columns that no key took, and those without a header. */
  spareColumns(): Column[] {
    const titled = new Map(this.columns.map((column) => [column.index, column]));
    return Array.from(
      { length: this.width },
      (_, index) => titled.get(index) ?? { index, title: '', name: '', remarks: [] },
    ).filter(
      (column) => this.keyOf(column) === undefined && !this.parts.foreign?.has(column.index),
    );
  }

  /** Marks a spare column as read. */
  use(column: Column): Column {
    this.used.add(column.index);
    return column;
  }

  /** The titled columns that nothing has read so far. */
  unreadColumns(): Column[] {
    return this.columns.filter(
      (column) => this.keyOf(column) === undefined && !this.used.has(column.index),
    );
  }

  /** Whether the column at `index` has plain numbers, as opposed to names and dates. */
  holdsNumbers(index: number): boolean {
    return this.rows
      .slice(0, SAMPLED_ROWS)
      .some(({ cells }) => /^[<>\s+-]*\d+([.,]\d+)?$/.test(cellText(cells[index])));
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
  complain(index: number, column: Column | undefined, message: string, option?: OptionName): void {
    const { findings, headerRow, sheet } = this.parts;
    const line = this.rows[index]?.number ?? headerRow;
    this.bad.add(line);
    const cell = `${column ? columnLetters(column.index) : ''}${line}`;
    const key = sheet ? `${sheet.name}!${cell}` : column && cell;
    const name = column?.name.length ? column.name : column?.title;
    const named = name ? `${name}: ${message}` : message;
    const problem = { file: this.file, line, key, message: named, option };
    const place = `${key ?? line} ${column ? '' : message}`;
    const spot = { sheet: sheet?.index ?? 0, column: column?.index ?? -1 };
    const isListed = findings.add(place, problem, spot, index < 0);
    if (isListed && column && index > 0) this.noticeBlank(problem, index, column);
  }

  isBad(index: number): boolean {
    return this.bad.has(this.rows[index]?.number ?? this.parts.headerRow);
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
      problem.message = `${cause}. If it is the same as above (${quoted(above)}), ${this.ask('fillDown', list)}`;
      problem.option = 'fillDown';
    }
  }

  /** Every mistake that has been noted in its file so far. */
  problems(): TableProblem[] {
    this.offerFillDown();
    return this.parts.findings.problems();
  }

  /** Throws an InputError that lists them, if there are any. */
  throwProblems(): void {
    const problems = this.problems();
    if (problems.length > 0) throw new InputError(problems);
  }
}
