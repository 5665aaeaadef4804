// What the readers of both kinds of sheet share.
import type { Ask, Table, TableLimits, TableOptions } from '../../input/table/index.js';
import { someOf } from '../../lists/some-of.js';
import type { LeftOut } from '../model.js';

export interface Sheet {
  /** The name that messages give it. */
  file: string;
  bytes: Buffer;
  options: TableOptions & {
    /** Import the rows that have no mistake, and list the others. */
    skipBadRows?: boolean;
    /** MM-DD, for inspections of which only the year is known. */
    day?: string;
  };
  limits?: TableLimits;
  /** How messages name an option, if not as a flag. */
  ask?: Ask;
}

/** Says which columns were left out, so that no value is lost unnoticed. */
export function noteIgnoredColumns(tables: readonly [Table, ...Table[]]): void {
  const titles = tables.flatMap((table) => table.unreadColumns().map(({ title }) => `"${title}"`));
  if (titles.length === 0) return;
  const [first] = tables;
  const list = someOf([...new Set(titles)], 10);
  first.note(`Columns that were not read: ${list}. To name one, ${first.ask('column')}.`);
}

/** Throws every mistake, unless bad rows may be left out, the header is sound and some row is too. */
export function leaveOutBadRows(tables: readonly [Table, ...Table[]], { options }: Sheet): LeftOut {
  const isBad = tables.flatMap((table) => table.rows.map((_, index) => table.isBad(index)));
  const leftOut = isBad.filter(Boolean).length;
  const problems = tables.map((table) => table.problems()).at(-1) ?? [];
  const canGoOn = leftOut < isBad.length && !tables.some((table) => table.isBad(-1));
  if (!options.skipBadRows || !canGoOn) tables[0].throwProblems();
  return { leftOut, problems };
}
