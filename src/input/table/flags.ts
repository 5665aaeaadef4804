// Yes or no, on or off, passed or failed.
import { cellText, lacksValue, quoted } from './grid.js';
import type { Column } from './header.js';
import type { Table } from './table.js';

const YES =
  /^(1([.,]0+)?|y|yes|true|on|active|aktiv|running|heating|wet|nass|feucht|x|j|ja|wahr|an|ein|ok|okay|i\.? ?o\.?|pass(ed)?|good|gut|bestanden|[✓✔])$/i;
const NO =
  /^(0([.,]0+)?|n|no|false|off|inactive|inaktiv|stopped|idle|dry|trocken|nein|falsch|aus|n(ot )?ok|n\.? ?i\.? ?o\.?|fail(ed)?|bad|nicht bestanden|defekt)$/i;

/** Undefined for any other word. */
export function flagOf(text: string): boolean | undefined {
  const word = text.normalize('NFKC');
  return YES.test(word) ? true : NO.test(word) ? false : undefined;
}

export function readFlags(table: Table, column: Column | undefined): (boolean | undefined)[] {
  return table.cells(column).map((cell, index) => {
    if (lacksValue(cell)) return undefined;
    const flag = flagOf(cellText(cell));
    if (flag === undefined) table.complain(index, column, `${quoted(cell)} is neither yes nor no`);
    return flag;
  });
}
