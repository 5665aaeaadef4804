// Reads a header's titles, and tells which column is which.
import { findUnit, type Unit } from '../../units/units.js';
import { cellText, type Cell } from './grid.js';

const MAX_TITLE_CHARACTERS = 120;
const DATE_FORMAT = /^([dmytj]+\W){2}[dmytj]+\b|^hh:mm|^utc$/i;

export interface ColumnSpec {
  /** Header wordings, the likeliest first. Case, spaces, punctuation and units do not matter. */
  names: readonly string[];
  /** Tried on the folded header (see `foldName`) where no column has one of the names. */
  pattern?: RegExp;
  required?: boolean;
  /** Whether people write its value once for several rows, so that a blank may mean "as above". */
  mayRepeat?: boolean;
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
  /** In a header of two rows: what each says, and whether its unit is that of a whole group. */
  halves?: { upper: Column; lower: Column; remarkIsShared: boolean };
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

/** "[kΩ]" or "DD/MM/YYYY", which cannot be a value as a bare "A" can. */
export function isFormatText(text: string): boolean {
  return /^[([]\D*[)\]]$/.test(text) || DATE_FORMAT.test(text);
}

export function isUnitText(text: string): boolean {
  return isFormatText(text) || findWrittenUnit(text) !== undefined;
}

export function unbracketed(cell: Cell): string {
  return cellText(cell).replace(/^[([](.*)[)\]]$/, '$1');
}

export function toColumn(cell: Cell, index: number): Column {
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

/** The folded wordings that a column goes by. Only a header of two rows has the last two. */
interface FoldedColumn {
  column: Column;
  title: string;
  whole: string[];
  upper: string[];
  lower: string[];
}

function wordings(column: Column | undefined): string[] {
  return column ? [column.name, column.title].map(foldName) : [];
}

function foldColumn(column: Column): FoldedColumn {
  return {
    column,
    title: foldName(column.title),
    whole: wordings(column),
    upper: wordings(column.halves?.upper),
    lower: wordings(column.halves?.lower),
  };
}

/** Whole titles count first, then the lower row's, then the upper row's, and patterns last. */
export function matchColumns<Key extends string>(
  columns: readonly Column[],
  specs: ColumnSpecs<Key>,
): Map<Key, Column[]> {
  const keys = Object.keys(specs) as Key[];
  const matches = new Map<Key, Column[]>();
  let free = columns.map(foldColumn).filter(({ title }) => title !== '');

  function take(key: Key, fits: (header: FoldedColumn) => boolean, most = Infinity): void {
    const found = matches.has(key) ? [] : free.filter(fits);
    if (found.length === 0 || found.length > most) return;
    const foundColumns = found.map(({ column }) => column);
    matches.set(key, foundColumns);
    free = free.filter((header) => !fits(header));
  }

  function takeNamed(key: Key, part: 'whole' | 'upper' | 'lower'): void {
    for (const wanted of specs[key].names.map(foldName)) {
      take(key, (header) => header[part].includes(wanted));
    }
  }

  const fitsPattern = (key: Key, { title }: FoldedColumn): boolean =>
    specs[key].pattern?.test(title) ?? false;

  if (free.length === 0) return matches;
  for (const key of keys) takeNamed(key, 'whole');
  if (columns.some(({ halves }) => halves)) {
    for (const key of keys) {
      takeNamed(key, 'lower');
      // "Resistance" under "Insulation test" is not the cable's resistance.
      take(key, (header) => header.lower.length > 0 && fitsPattern(key, header), 1);
    }
    for (const key of keys) takeNamed(key, 'upper');
  }
  for (const key of keys) take(key, (header) => fitsPattern(key, header));
  return matches;
}
