// Sheets that give a year or a date once, in the title of a column or in the name of a tab.
import { groupBy } from '../../lists/group-by.js';
import { splitDate } from './dates.js';
import { HEADER_SEARCH_ROWS, stackColumns, titlesIn, type Header } from './find-header.js';
import { isValue, type Grid } from './grid.js';
import { foldName, isUnitText, matchColumns, toColumn } from './header.js';
import type { Column, ColumnSpecs } from './header.js';
import { splitNumber } from './numbers.js';
import type { Lead } from './table.js';

const YEAR = String.raw`(?:19[7-9]|20\d)\d`;
/** A year, or a season such as "2023/24". "2000 V" is neither. */
const ANY_YEAR = new RegExp(
  String.raw`(?<!\d)(${YEAR})(?:[/–-](?:20)?\d\d)?(?!\d|\s?V(?:DC|olts?)?\b)`,
  'g',
);
const DATES = [
  /\d{1,4}([./-])\d{1,2}\1\d{1,4}/,
  new RegExp(String.raw`\d{1,2}\.?[ -]\p{L}{3,9}\.?[ -]${YEAR}`, 'u'),
  new RegExp(String.raw`\p{L}{3,9}\.? \d{1,2}, ${YEAR}`, 'u'),
];
/** A year, or a date as Excel counts it, from 2009 to 2036. */
const WHOLE_PERIOD = new RegExp(String.raw`^(${YEAR}|4\d{4})$`);
const MONTH = new RegExp(String.raw`(\p{L}{3,9}\.?[ -]|(?<!\d)\d\d[./])${YEAR}`, 'u');

/** What may stand beside a year without saying what the column holds. */
const OCCASION =
  /^(year|jahr|autumn|fall|herbst|winter|spring|frühjahr|summer|sommer|season|saison|test|reading|value|prüfung|messung|messwert|wert)$/i;

/** Which keys a period stands for: a column that is headed by one alone holds `value`. */
export interface Periodic<Key extends string> {
  date: Key;
  value: Key;
}

export interface PeriodHeader<Key extends string> extends Header<Key> {
  /** Four digits for a year, and else a date as it is written. */
  period?: string;
  /** The columns that only this period has. A row without a value in them is none of its rows. */
  own?: Column[];
  /** The indexes of the other periods' columns. */
  foreign?: Set<number>;
  lead?: Lead;
}

/** The date, month or year in a text, and what else the text says. */
export function splitPeriod(text: string): { period: string; rest: string } | undefined {
  // A spreadsheet formats a title that is a year or a date as it does the numbers under it.
  const { point, comma, unitText } = splitNumber(text) ?? {};
  const whole = [point, comma].map(String).find((each) => WHOLE_PERIOD.test(each));
  if (whole !== undefined && unitText === '') return { period: whole, rest: '' };
  const without = (part: string): string =>
    text
      .replace(part, ' ')
      .replace(ANY_YEAR, ' ')
      .replace(/[([]\s*[)\]]/g, '')
      .replace(/^[\s,:_-]+|[\s,:_-]+$/g, '');
  const date = DATES.map((pattern) => pattern.exec(text)?.[0]).find(splitDate);
  if (date !== undefined) return { period: date, rest: without(date) };
  const [month = ''] = MONTH.exec(text) ?? [];
  const first = /^\d/.test(month) ? `${month.slice(3)}-${month.slice(0, 2)}-01` : `1 ${month}`;
  if (month !== '' && splitDate(first)) return { period: first, rest: without(month) };
  const [, year] = [...text.matchAll(ANY_YEAR)][0] ?? [];
  return year === undefined ? undefined : { period: year, rest: without('') };
}

/** The column as it would be headed without its period. Its title stays, for the messages. */
function withoutPeriod(column: Column, valueName: string): Column {
  const restOf = ({ title }: Column): string => splitPeriod(title)?.rest ?? title;
  const { upper, lower } = column.halves ?? {};
  const [first = '', second] = (upper && lower ? [upper, lower] : [column])
    .map(restOf)
    .filter(Boolean);
  const plain = toColumn([first, second].join(' '), column.index);
  const isNameless =
    plain.name === '' || OCCASION.test(plain.name) || (second === undefined && isUnitText(first));
  const halves =
    second === undefined
      ? undefined
      : { upper: toColumn(first, column.index), lower: toColumn(second, column.index) };
  return { ...column, name: isNameless ? valueName : plain.name, halves };
}

/** The columns of each period. A title that is repeated once for each belongs to them in turn. */
function groupByPeriod(columns: readonly Column[]): { period?: string; columns: Column[] }[] {
  const byPeriod = groupBy(columns, ({ title }) => splitPeriod(title)?.period);
  const undated = byPeriod.get(undefined) ?? [];
  byPeriod.delete(undefined);
  const repeats = [...groupBy(undated, ({ name }) => foldName(name)).values()].filter(
    (twins) => twins.length > 1,
  );
  const count = byPeriod.size > 0 ? byPeriod.size : (repeats[0]?.length ?? 0);
  const dated = [...byPeriod];
  return Array.from({ length: count }, (_, at) => {
    const [period, own = []] = dated[at] ?? [];
    const inTurn = repeats.flatMap((twins) => (twins.length === count ? (twins[at] ?? []) : []));
    return { period, columns: [...own, ...inTurn] };
  });
}

function periodHeaders<Key extends string>(
  place: Pick<Header<Key>, 'rowIndex' | 'rowCount'>,
  columns: Column[],
  specs: ColumnSpecs<Key>,
  { date, value }: Periodic<Key>,
): PeriodHeader<Key>[] {
  const required = (Object.keys(specs) as Key[]).filter((key) => specs[key].required);
  // Most rows are no header, which this shows far sooner than their periods would.
  const present = matchColumns(columns, specs);
  if (required.some((key) => key !== date && key !== value && !present.has(key))) return [];
  const groups = groupByPeriod(columns).flatMap(({ period, columns: titled }) => {
    const own = titled.map((column) => withoutPeriod(column, specs[value].names[0] ?? value));
    const matches = matchColumns(own, specs);
    const isDated = period !== undefined || matches.has(date);
    return matches.has(value) && isDated ? [{ period, own, matches }] : [];
  });
  const owned = new Set(groups.flatMap(({ own }) => own.map(({ index }) => index)));
  // The lower title alone, so that a first record is not taken for half of the header.
  const shared = columns
    .filter(({ index }) => !owned.has(index))
    .map((column) => column.halves?.lower ?? column);
  // One temperature or one remark is not that of every year.
  const sharedMatches = [...matchColumns(shared, specs)].filter(
    ([key]) => key !== date && specs[key].mayRepeat,
  );
  const headers = groups.map(({ period, own, matches }) => {
    const all = new Map([...sharedMatches, ...matches]);
    const [first, reading] = [groups[0]?.matches.get(value)?.[0], matches.get(value)?.[0]];
    return {
      ...place,
      period,
      own,
      lead: first && reading && { title: first.title, laterIndex: reading.index },
      foreign: new Set([...owned].filter((at) => !own.some(({ index }) => index === at))),
      columns: [...shared, ...own].sort((a, b) => a.index - b.index),
      matches: all,
      missing: required.filter((key) => key !== date && !all.has(key)),
    };
  });
  return headers.some(({ missing }) => missing.length > 0) ? [] : headers;
}

/** One header for each period of a sheet that has columns for several. Otherwise none. */
export function findPeriodHeaders<Key extends string>(
  grid: Grid,
  specs: ColumnSpecs<Key>,
  periodic: Periodic<Key>,
): PeriodHeader<Key>[] {
  const dateNames = specs[periodic.date].names.map(foldName);
  for (const rowIndex of grid.rows.slice(0, HEADER_SEARCH_ROWS).keys()) {
    const upper = titlesIn(grid, rowIndex);
    // A row of dates under the years may be labelled where the circuits stand.
    const lower = titlesIn(grid, rowIndex + 1).filter(
      ({ index, name }) =>
        index !== upper[0]?.index ||
        splitPeriod(upper[0].title) !== undefined ||
        !dateNames.includes(foldName(name)),
    );
    const hasPeriods = upper.some(({ title }) => splitPeriod(title));
    const isRecord = lower.some(({ title }) =>
      hasPeriods
        ? isValue(title) && !DATES.some((each) => each.test(title))
        : isValue(title) && !splitPeriod(title),
    );
    const isTitle = upper.length === 1 && upper[0]?.index === lower[0]?.index;
    const merges = grid.merges?.filter(({ top }) => top === rowIndex) ?? [];
    if (upper.length > 0 && lower.length > 0 && !isRecord && !isTitle) {
      const place = { rowIndex: rowIndex + 1, rowCount: 2 } as const;
      const stacked = periodHeaders(place, stackColumns(upper, lower, merges), specs, periodic);
      if (stacked.length > 0) return stacked;
    }
    const single = periodHeaders({ rowIndex, rowCount: 1 }, upper, specs, periodic);
    if (single.length > 0) return single;
  }
  return [];
}

/** What dates a table without a column for it: a line such as "Date: 14.10.2025", or its tab. */
export function periodOfSheet(
  { sheet = '' }: Grid,
  remarks: readonly string[],
  dateNames: readonly string[],
): string | undefined {
  const names = dateNames.map(foldName);
  const labelled = remarks
    .flatMap((line) => line.split(/(?<=\d{2})[,;]? +(?=\p{L}+[^:]*:)/u))
    .map(splitPeriod)
    .find((found) => found && names.includes(foldName(found.rest)));
  return (labelled ?? splitPeriod(sheet))?.period;
}
