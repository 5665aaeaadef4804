// What the readers of both kinds of sheet share.
import type { Table, TableLimits, TableOptions } from '../../input/table/index.js';
import { someOf } from '../../lists/some-of.js';

export interface Sheet {
  /** The name that messages give it. */
  file: string;
  bytes: Buffer;
  options: TableOptions;
  limits?: TableLimits;
}

/** Says which columns were left out, so that no value is lost unnoticed. */
export function noteIgnoredColumns(table: Table): void {
  const titles = table.otherColumns().map(({ title }) => `"${title}"`);
  if (titles.length === 0) return;
  table.notes.push(`Columns that were not read: ${someOf(titles, 10)}. --column can name them.`);
}
