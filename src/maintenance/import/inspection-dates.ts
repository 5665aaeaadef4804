// The dates of a sheet's inspections: from a column, or from the year or date that heads them.
import { DateTime } from 'luxon';
import { z } from 'zod';
import { readDates, type Table } from '../../input/table/index.js';
import { settleDays } from '../../input/table/times.js';
import { isoTime } from '../../time/durations.js';

/** It is never in the future, and never makes a test seem more recent than it is. */
const FIRST_DAY = '01-01';

export const dayField = z
  .string()
  .refine(
    (day) => /^\d\d-\d\d$/.test(day) && DateTime.fromISO(`2001-${day}`).isValid,
    'must be a month and a day, such as 10-15',
  )
  .optional();

export interface SheetDates {
  dates: (string | undefined)[];
  /** Set if the day was assumed. */
  onlyYear: boolean;
}

/** The headings are settled together, because one of them may show the order of all. */
export function readSheetDates<T extends Table>(
  tables: readonly T[],
  timezone: string,
  day = FIRST_DAY,
): (SheetDates & { table: T })[] {
  const isYear = ({ period = '' }: Table): boolean => /^\d{4}$/.test(period);
  const headings = tables.map((table) => {
    if (table.column('date')) return undefined;
    return isYear(table) ? `${table.period ?? ''}-${day}` : table.period;
  });
  const [first] = tables;
  if (!first) return [];
  const days = settleDays(headings, first.options.dateOrder, first.ask, (at, message, option) =>
    tables[at]?.complain(-1, undefined, message, option),
  );
  return tables.map((table, at) => {
    const column = table.column('date');
    if (column) return { table, dates: readDates(table, column, timezone), onlyYear: false };
    const dayMs = days[at]?.dayMs;
    const date = dayMs === undefined ? undefined : isoTime(dayMs).slice(0, 10);
    if (isYear(table)) {
      table.note(
        `Where the sheet gives only the year, the day was taken as ${day} (month-day). For another, ${table.ask('day', '10-15')}.`,
      );
    }
    return { table, dates: table.rows.map(() => date), onlyYear: isYear(table) };
  });
}
