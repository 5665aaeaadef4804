// Columns that say something about another one: its unit, a ">" before it, its status.
import { dimensionOf, type Unit } from '../../units/units.js';
import { cellText, lacksValue } from './grid.js';
import { foldName, type Column } from './header.js';
import { statusOf } from './status.js';
import type { Table } from './table.js';
import { findWrittenUnit, looksLikeUnit } from './unit-words.js';

const UNIT_TITLE = /units?(ofmeasure(ment)?)?|(mass)?einheit(en)?|^uom$|^scale$/;
const STATUS_TITLE =
  /status(flags?|code)?|qualit(y|at)(code|flags?)?|^flags?$|valid(ity)?$|reliability|gultig(keit)?|zustand|(fault|error|fehler)(code)?$/;
const FACTOR_TITLE = /^(multiplier|multiplikator|(scal(e|ing))?fa[ck]tor|scal(e|ing)|exponent)$/;
const MOST_SAMPLED = 50;

/** The different texts of a column, or the first few of them. */
function sampleOf(table: Table, column: Column): string[] {
  const texts = new Set<string>();
  for (const { cells } of table.rows) {
    if (!lacksValue(cells[column.index])) texts.add(cellText(cells[column.index]));
    if (texts.size >= MOST_SAMPLED) break;
  }
  return [...texts];
}

/** The column that a title such as "Temperature status" or "IR unit" names. */
function namedIn(title: Column, word: RegExp, columns: readonly Column[]): Column | undefined {
  const rest = foldName(title.title).replace(word, '');
  const others = rest === '' ? [] : columns.filter((column) => column !== title);
  return (
    others.find(({ name }) => foldName(name) === rest) ??
    others.find(({ name }) => rest.length > 2 && foldName(name).startsWith(rest))
  );
}

/**
 * The column that gives the unit of `column` row by row. It is told by its title or its cells.
 * It is not sure to be this column's if other numbers stand between them.
 */
export function unitColumn(
  table: Table,
  column: Column,
  like: Unit,
): { column: Column; isSure: boolean } | undefined {
  const candidates = table.spareColumns().flatMap((spare) => {
    const texts = sampleOf(table, spare);
    const isTitled = UNIT_TITLE.test(foldName(spare.title));
    const units = texts.filter((text) => looksLikeUnit(text) || /^[kMGT]$/.test(text));
    const symbols = units.filter((text) => text.length > 1 || text === 'Ω');
    const isBeside = spare.index === column.index + 1;
    const holdsUnits = isTitled
      ? units.length > 0 || (isBeside && texts.some((text) => !/\d/.test(text)))
      : (spare.title === '' ? units : symbols).length * 2 >= Math.max(1, texts.length);
    const fits = texts.some((text) => findWrittenUnit(text, like));
    const changes = texts.some((text) => (findWrittenUnit(text, like) ?? like) !== like);
    const owner = namedIn(spare, UNIT_TITLE, table.columns);
    return holdsUnits ? [{ spare, fits, changes, owner, isBeside }] : [];
  });
  const free = candidates.filter(({ owner }) => !owner);
  // One scale serves all temperatures. Any other unit belongs to the numbers in front of it.
  const follows = ({ index }: Column, others: readonly Column[]): boolean =>
    dimensionOf(like) !== 'temperature' &&
    others.some((other) => other.index === index - 1) &&
    table.holdsNumbers(index - 1);
  const read = table.columns.slice(1).filter((each) => table.keyOf(each) !== undefined);
  const loose = free.filter(
    ({ changes, spare }) => changes && (spare.index > column.index || !follows(spare, read)),
  );
  const own =
    candidates.find(({ owner }) => owner?.index === column.index) ??
    free.find(({ fits, isBeside }) => fits && isBeside);
  const found =
    own ??
    loose.find(({ spare }) => spare.index === column.index - 1) ??
    loose[0] ??
    free.find(({ isBeside }) => isBeside);
  if (!found) return undefined;
  const isSure = found === own || found.isBeside || !follows(found.spare, table.columns.slice(1));
  return { column: isSure ? table.use(found.spare) : found.spare, isSure };
}

/** A column of factors beside the numbers, if it would change any of them. */
export function factorColumn(table: Table, { index }: Column): Column | undefined {
  return table
    .spareColumns()
    .filter(
      (spare) => Math.abs(spare.index - index) <= 2 && FACTOR_TITLE.test(foldName(spare.title)),
    )
    .find((spare) =>
      sampleOf(table, spare).some((text) => /\d/.test(text) && !/^[x×]?\s?1([.,]0+)?$/.test(text)),
    );
}

/** Some testers write the ">" of ">2000" into a cell of its own. */
export function boundColumn(table: Table, column: Column): Column | undefined {
  const before = table.spareColumns().find(({ index }) => index === column.index - 1);
  const texts = before ? sampleOf(table, before) : [];
  const holdsBounds = texts.length > 0 && texts.every((text) => /^[<>≥≤=]+$/.test(text));
  return before && holdsBounds ? table.use(before) : undefined;
}

/**
 * The columns that give the status of `column`. One that names no other column speaks for the
 * whole row, unless that title is repeated beside each value.
 */
export function statusColumns(table: Table, column: Column): Column[] {
  const statuses = table.spareColumns().filter((spare) => {
    if (STATUS_TITLE.test(foldName(spare.title))) return true;
    const statuses = sampleOf(table, spare).map((text) =>
      text.length < 30 ? statusOf(text) : undefined,
    );
    return statuses.includes('bad') && (spare.title === '' || !statuses.includes(undefined));
  });
  const values = table.columns.filter((each) => !statuses.includes(each));
  const own = statuses.filter((status) => {
    const owner = namedIn(status, STATUS_TITLE, values);
    if (owner) return owner.index === column.index;
    const stem = ({ title }: Column): string => foldName(title).replace(/\d+$/, '');
    const twins = statuses.filter((each) => stem(each) === stem(status));
    const numbers = table.columns.filter(
      (each) => values.includes(each) && table.holdsNumbers(each.index),
    );
    if (twins.length === 1) {
      // "Battery status" is about something else, unless it stands right beside the value.
      const isGeneral = /^(|state|data|value|reading|sensor|point|opc|is)$/.test(
        stem(status).replace(STATUS_TITLE, ''),
      );
      return isGeneral || Math.abs(status.index - column.index) === 1;
    }
    const comesFirst = numbers.some(({ index }) => index === (twins.at(-1)?.index ?? 0) + 1);
    const leads = comesFirst && !numbers.some(({ index }) => index === (twins[0]?.index ?? 0) - 1);
    const beside = leads
      ? numbers.find(({ index }) => index > status.index)
      : numbers.findLast(({ index }) => index < status.index);
    return beside?.index === column.index;
  });
  return own.map((status) => table.use(status));
}
