// Numbers as people type them and spreadsheets save them.
import { convert, type Unit } from '../../units/units.js';
import type { Cell } from './grid.js';
import type { DecimalMark } from './options.js';

export type Bound = 'above' | 'below';

/** A number before its decimal mark is settled. It has a value under one mark or both. */
export interface WrittenNumber {
  point?: number;
  comma?: number;
  unitText: string;
  bound?: Bound;
}

const PLAIN = /^-?\d+$/;
const SIGNED_NUMBER =
  /^(>=?|<=?|≥|≤|over|above|über|under|below|unter)?\s*([+-]?)\s*([.,]?\d(?:[\d.,' ]*\d)?)\.?(e[+-]?\d+)?(\+|-$)?\s*(.*)$/i;
const UNDER_POINT = /^(\d*|[1-9]\d{0,2}([,' ]\d{3})+)(\.\d+)?$/;
const UNDER_COMMA = /^(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d+)?$/;
const MAX_NUMBER_CHARACTERS = 60;

export function splitNumber(cell: Cell): WrittenNumber | undefined {
  if (typeof cell === 'number') return { point: cell, comma: cell, unitText: '' };
  if (typeof cell !== 'string' || cell.length > MAX_NUMBER_CHARACTERS) return undefined;
  if (PLAIN.test(cell)) return { point: Number(cell), comma: Number(cell), unitText: '' };

  const text = cell
    .replace(/[º˚]/g, '°')
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replaceAll('’', "'")
    .trim()
    .replace(/^\(([\d.,]+)\)$/, '-$1');
  const [, limit, sign, digits, exponent = '', after, unitText = ''] =
    SIGNED_NUMBER.exec(text) ?? [];
  if (digits === undefined) return undefined;

  const minus = sign === '-' || after === '-' ? '-' : '';
  const written: WrittenNumber = { unitText };
  if (UNDER_POINT.test(digits)) {
    written.point = Number(minus + digits.replace(/[,' ]/g, '') + exponent);
  }
  if (UNDER_COMMA.test(digits)) {
    written.comma = Number(minus + digits.replace(/[.' ]/g, '').replace(',', '.') + exponent);
  }
  // Nobody groups thousands in front of an exponent.
  if (exponent && digits.includes('.')) delete written.comma;
  else if (exponent && digits.includes(',')) delete written.point;
  if (limit) written.bound = /^(<|≤|un|be)/i.test(limit) ? 'below' : 'above';
  if (after === '+') written.bound = 'above';
  return Number.isFinite(written.point ?? written.comma) ? written : undefined;
}

/** The decimal mark that some of these numbers prove and none contradicts. */
export function provenMark(
  numbers: Iterable<WrittenNumber | undefined>,
): DecimalMark | 'mixed' | undefined {
  let proven: DecimalMark | undefined;
  for (const number of numbers) {
    if (!number || (number.point !== undefined && number.comma !== undefined)) continue;
    const mark = number.point === undefined ? 'comma' : 'point';
    if (proven && proven !== mark) return 'mixed';
    proven = mark;
  }
  return proven;
}

/** Rounding drops conversion noise, so that 1.85 GΩ is exactly 1850 MΩ. */
export function converted(amount: number, from: Unit | undefined, to: Unit | undefined): number {
  return from && to && from !== to ? Number(convert(amount, from, to).toPrecision(12)) : amount;
}
