/** A date from a workbook holds its wall-clock time as if that were UTC. */
export type Cell = string | number | Date | null | undefined;

/** A merged cell, by indexes that are all included. Its value is in its top left corner. */
export interface Merge {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

/** The cells of a text file or of one sheet. `rows[0]` is row 1. */
export interface Grid {
  rows: Cell[][];
  merges?: Merge[];
  sheet?: string;
  delimiter?: string;
}

export interface TableLimits {
  maxBytes: number;
  /** What a workbook may unpack to. */
  maxUnpackedBytes: number;
  maxRows: number;
}

export const MAX_COLUMNS = 1000;

/** "A" for 0, "AA" for 26. */
export function columnLetters(index: number): string {
  const last = String.fromCharCode(65 + (index % 26));
  return index < 26 ? last : columnLetters(Math.floor(index / 26) - 1) + last;
}

/** 1 for "A", 27 for "AA". */
export function columnNumber(letters: string): number {
  return Array.from(letters).reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
}

export function cellText(cell: Cell): string {
  if (cell instanceof Date) return cell.toJSON().replace('T00:00:00.000Z', '');
  if (typeof cell === 'number') return String(Number(cell.toPrecision(15)));
  return cell?.trim() ?? '';
}

/** Whether it starts as a number or a date does, and so is no title. */
export function isValue(cell: Cell): boolean {
  return /^[<>+-]?\s*\d/.test(cellText(cell));
}

export function isComment(row: readonly Cell[]): boolean {
  return /^#(\s|$)/.test(cellText(row[0])) && row.slice(1).every((cell) => !cellText(cell));
}

const NO_VALUE = /^(|[-–—]+|n\/a|na|n\.\s?a\.?|k\.\s?a\.?|nan|null)$/i;

/** Empty, or one of the marks that people write where they have no value. */
export function lacksValue(cell: Cell): boolean {
  return typeof cell === 'string' ? NO_VALUE.test(cell.trim()) : (cell ?? null) === null;
}

/** A cell's text for a message, cut short if it is long. */
export function quoted(cell: Cell): string {
  const text = cellText(cell).replace(/\s+/g, ' ');
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}

/** The limit counts records. Titles, a footer and a blank row after each record come on top. */
export function mostGridRows({ maxRows }: TableLimits): number {
  return 2 * maxRows + 200;
}

export function tooManyRows({ maxRows }: TableLimits): string {
  return `the table has more than the limit of ${maxRows} rows. Split it.`;
}
