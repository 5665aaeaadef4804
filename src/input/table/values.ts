// Reads a table's columns. Each gives one entry per row: undefined for an empty or a bad cell.
import { DAY_MS, isoTime } from '../../time/durations.js';
import type { Unit } from '../../units/units.js';
import {
  orderInRemark,
  splitDate,
  splitTime,
  ZoneOffsets,
  type TimeOfDay,
  type WrittenDate,
} from './dates.js';
import { cellText, lacksValue, quoted } from './grid.js';
import { findWrittenUnit, type Column } from './header.js';
import {
  converted,
  notAUnit,
  provenMark,
  splitNumber,
  unitInRemark,
  type Bound,
  type WrittenNumber,
} from './numbers.js';
import { dateOrders, type DateOrder, type DecimalMark } from './options.js';
import type { Table } from './table.js';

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

/** Numbers, of which some may be bounds. */
export function readMeasurements(
  table: Table,
  column: Column | undefined,
  { unit, bare = unit, possible, except }: NumberFormat = {},
): (Measurement | undefined)[] {
  const cells = table.cells(column);
  const headerUnit = unit && unitInRemark(column?.remark ?? '', unit);
  if (headerUnit && !headerUnit.ok && !column?.halves?.remarkIsShared) {
    table.complain(-1, column, headerUnit.reason);
  }
  const columnUnit = (headerUnit?.ok ? headerUnit.value : undefined) ?? bare;
  const numbers = cells.map(splitNumber);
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
    const from = unit && number.unitText ? findWrittenUnit(number.unitText, unit) : columnUnit;
    if (unit && !from) return refuse(notAUnit(number.unitText, unit));
    const amount = settle(number, from);
    if (amount !== undefined) return { value: converted(amount, from, unit), bound: number.bound };
    return refuse(
      `${quoted(cell)} can be read in two ways. Give --decimal point for ${String(number.point)}, or --decimal comma for ${String(number.comma)}`,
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

const YES =
  /^(1([.,]0+)?|y|yes|true|on|x|j|ja|wahr|an|ein|ok|okay|i\.? ?o\.?|pass(ed)?|good|gut|bestanden|[✓✔])$/i;
const NO =
  /^(0([.,]0+)?|n|no|false|off|nein|falsch|aus|n(ot )?ok|n\.? ?i\.? ?o\.?|fail(ed)?|bad|nicht bestanden|defekt)$/i;

/** Yes or no, on or off, passed or failed. */
export function readFlags(table: Table, column: Column | undefined): (boolean | undefined)[] {
  return table.cells(column).map((cell, index) => {
    if (lacksValue(cell)) return undefined;
    const word = cellText(cell).normalize('NFKC');
    if (YES.test(word)) return true;
    if (NO.test(word)) return false;
    table.complain(index, column, `${quoted(cell)} is neither yes nor no`);
    return undefined;
  });
}

function isoDate(wallMs: number): string {
  return isoTime(wallMs).slice(0, 10);
}

/** The orders under which every date of the column exists. */
function possibleOrders(dates: readonly (WrittenDate | undefined)[]): DateOrder[] {
  return dateOrders.filter((order) =>
    dates.every((date) => !date || date.dayMs[order] !== undefined),
  );
}

function readDays(
  table: Table,
  column: Column | undefined,
): ({ dayMs: number; time: TimeOfDay | undefined } | undefined)[] {
  const cells = table.cells(column);
  const dates = cells.map(splitDate);
  const given = table.options.dateOrder ?? orderInRemark(column?.remark ?? '');
  const shared = given ? [given] : possibleOrders(dates);
  const orders = shared.length > 0 ? shared : dateOrders;

  return dates.map((date, index) => {
    const cell = cells[index];
    if (!date && lacksValue(cell)) return undefined;
    const real = orders.filter((order) => date?.dayMs[order] !== undefined);
    const order = real.find((each) => each === date?.customary) ?? real[0];
    const dayMs = order && date?.dayMs[order];
    if (!date || dayMs === undefined) {
      const how = date && given ? ` in the order ${given}` : '. Write it as 2025-10-14';
      table.complain(index, column, `${quoted(cell)} is not a date${how}`);
      return undefined;
    }
    if (order === date.customary || real.every((each) => date.dayMs[each] === dayMs)) {
      return { dayMs, time: date.time };
    }
    const choices = real.map(
      (each) => `--date-order ${each} for ${isoDate(date.dayMs[each] ?? 0)}`,
    );
    const message = `${quoted(cell)} is ambiguous. Give ${choices.join(', or ')}`;
    table.complain(index, column, message, 'dateOrder');
    return undefined;
  });
}

/** Calendar dates in `timezone`, as YYYY-MM-DD. */
export function readDates(
  table: Table,
  column: Column | undefined,
  timezone: string,
): (string | undefined)[] {
  const zone = new ZoneOffsets(timezone);
  return readDays(table, column).map((day) => {
    if (day?.time?.offsetMs === undefined) return day && isoDate(day.dayMs);
    const timeMs = day.dayMs + day.time.sinceMidnightMs - day.time.offsetMs;
    return isoDate(timeMs + zone.offsetMs(timeMs));
  });
}

/**
 * Moments, in milliseconds since 1970. One without an offset is in `timezone`, or in UTC if the
 * header says so. `clockColumn` holds the time of day where that stands apart from the date.
 */
export function readTimes(
  table: Table,
  column: Column | undefined,
  timezone: string,
  clockColumn?: Column,
): (number | undefined)[] {
  const inUtc = [column, clockColumn].some((each) =>
    /(\b|_)(utc|gmt)\W*$/i.test(each?.title ?? ''),
  );
  const zone = new ZoneOffsets(inUtc ? 'UTC' : timezone);
  const clocks = table.cells(clockColumn);
  let previousMs = -DAY_MS;
  return readDays(table, column).map((day, index) => {
    if (!day) return undefined;
    const time = clockColumn ? splitTime(clocks[index]) : day.time;
    if (clockColumn && !time) {
      table.complain(index, clockColumn, `${quoted(clocks[index])} is not a time such as 14:30`);
      return undefined;
    }
    const wallMs = day.dayMs + (time?.sinceMidnightMs ?? 0);
    previousMs =
      time?.offsetMs === undefined ? zone.toUtcMs(wallMs, previousMs) : wallMs - time.offsetMs;
    return previousMs;
  });
}
