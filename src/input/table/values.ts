// Reads columns of numbers. Each gives one entry per row: undefined for an empty or a bad cell.
import type { Unit } from '../../units/units.js';
import { columnUnit, notAUnit } from './column-unit.js';
import { cellText, columnLetters, lacksValue, quoted } from './grid.js';
import { unbracketed, type Column } from './header.js';
import { boundColumn, factorColumn, unitColumn } from './neighbours.js';
import { converted, provenMark, splitNumber, type Bound, type WrittenNumber } from './numbers.js';
import type { DecimalMark } from './options.js';
import type { Table } from './table.js';
import { findWrittenUnit } from './unit-words.js';

export interface NumberFormat {
  /** The unit to give the values in. Without one, cells must be plain numbers. */
  unit?: Unit;
  /** The unit of a number where neither its cell nor the header names one, if not `unit`. */
  bare?: Unit;
  /** Settles "2,500" where only one of its two readings is possible at all. */
  possible?: { min: number; max: number };
  /** Cells that the caller reads itself. */
  except?: RegExp;
}

export interface Measurement {
  value: number;
  /** Set for a cell such as ">2000". */
  bound?: Bound;
}

/** A point before three digits is a decimal point, as in the clean form, unless the file differs. */
function markForPoints(table: Table): DecimalMark | undefined {
  const sample = table.rows.slice(0, 1000).flatMap(({ cells }) => cells.map(splitNumber));
  const proven = provenMark(sample.filter((number) => !/\d/.test(number?.unitText ?? '')));
  if (proven === 'mixed') return undefined;
  return proven ?? (table.delimiter === ',' ? 'point' : undefined);
}

/** Gives the unit of a row's number, or what is wrong with it. Its own row overrules the header. */
function unitFinder(
  table: Table,
  column: Column,
  bare: Unit,
): (index: number, inCell: string) => { unit: Unit } | { mistake: string } {
  const inHeader = columnUnit(table, column, bare);
  const found = unitColumn(table, column, bare);
  const beside = found?.isSure ? found.column : undefined;
  if (found && !beside && !inHeader) {
    const remedy = table.ask('unit', `${table.keyOf(column) ?? 'KEY'}=UNIT`);
    const message = `column ${columnLetters(found.column.index)} may give its unit. Put that column right beside it, or ${remedy}`;
    table.complain(-1, column, message, 'unit');
  }
  const besideCells = table.cells(beside);
  return (index, inCell) => {
    const inRow = lacksValue(besideCells[index]) ? '' : unbracketed(besideCells[index]);
    let unit: Unit | undefined;
    for (const spelling of [inCell, inRow].filter(Boolean)) {
      const named = findWrittenUnit(spelling, bare);
      if (!named) return { mistake: notAUnit(spelling, bare) };
      if (unit && unit !== named) return { mistake: `is in ${unit}, but its row says ${named}` };
      unit = named;
    }
    unit ??= inHeader;
    if (!unit && beside) return { mistake: `has no unit in column ${columnLetters(beside.index)}` };
    return { unit: unit ?? bare };
  };
}

/** Numbers, of which some may be bounds. */
export function readMeasurements(
  table: Table,
  column: Column | undefined,
  { unit, bare = unit, possible, except }: NumberFormat = {},
): (Measurement | undefined)[] {
  const cells = table.cells(column);
  if (!column) return cells.map(() => undefined);
  const unitOf = bare && unitFinder(table, column, bare);
  const factors = factorColumn(table, column);
  if (factors) {
    const message = `${quoted(factors.title)} holds a factor, which cannot be applied. Multiply the values, and take that column out`;
    table.complain(-1, column, message);
  }
  const bounds = table.texts(boundColumn(table, column));
  const numbers = cells.map((cell, index) => {
    const bound = bounds[index]?.replace(/^=$/, '');
    const number = splitNumber(cell);
    return number && bound ? { ...number, bound: splitNumber(`${bound}0`)?.bound } : number;
  });
  const proven = table.options.decimal ?? provenMark(numbers);
  let pointMark: { mark: DecimalMark | undefined } | undefined;

  function settle(number: WrittenNumber, from: Unit | undefined): number | undefined {
    const { point, comma } = number;
    if (point === undefined || comma === undefined || point === comma) return point ?? comma;
    if (proven === 'point' || proven === 'comma') return number[proven];
    const fitting = [point, comma].filter((amount) => {
      const value = converted(amount, from, unit);
      return !possible || (value >= possible.min && value <= possible.max);
    });
    if (fitting.length === 1) return fitting[0];
    if (proven === 'mixed' || Math.abs(point) > Math.abs(comma)) return undefined;
    pointMark ??= { mark: markForPoints(table) };
    return pointMark.mark && number[pointMark.mark];
  }

  return cells.map((cell, index) => {
    const refuse = (message: string, option?: 'decimal'): Measurement | undefined => {
      table.complain(index, column, message, option);
      return undefined;
    };
    const number = numbers[index];
    if (!number && (lacksValue(cell) || except?.test(cellText(cell)))) return undefined;
    if (!number || (!unit && number.unitText)) return refuse(`${quoted(cell)} is not a number`);
    const found = unitOf?.(index, number.unitText);
    if (found && 'mistake' in found) return refuse(found.mistake);
    const from = found?.unit;
    const amount = settle(number, from);
    if (amount !== undefined) return { value: converted(amount, from, unit), bound: number.bound };
    return refuse(
      `${quoted(cell)} can be read in two ways: ${table.ask('decimal', 'point')} for ${String(number.point)}, or ${table.ask('decimal', 'comma')} for ${String(number.comma)}`,
      'decimal',
    );
  });
}

export function readNumbers(
  table: Table,
  column: Column | undefined,
  format: NumberFormat = {},
): (number | undefined)[] {
  return readMeasurements(table, column, format).map((measurement, index) => {
    if (!measurement?.bound) return measurement?.value;
    table.complain(index, column, 'must be a value, not a limit with ">" or "<"');
    return undefined;
  });
}
