// Tells the records under a header from the other rows that people put there.
import { MOST_DESCRIBING_ROWS, type Header } from './find-header.js';
import { cellText, isComment, isValue, lacksValue, quoted, type Cell, type Grid } from './grid.js';
import { isFormatText, isUnitText, unbracketed, type Column } from './header.js';
import type { Row, Table } from './table.js';

const MOST_ROWS_NAMED = 20;
const MOST_REMARKS = 200;
const LONGEST_REMARK = 300;
const UNIT_LABEL = /^(units?|einheit(en)?):?$/i;
/** What may stand between a ditto mark and the edge of its cell. */
const DITTO_PADDING = /[ "–—-]/g;
const MOST_PADDING = 5;
const TOTAL = /^(totals?|sum|summe|gesamt|gesamtsumme|average|mittelwert):?$/i;
const FORM_LABEL = /^\p{L}[^:]*:[\s_.]*$/u;
/** Words without the marks of a record that was pasted in with another delimiter. */
const SENTENCE = /^(?!.*(?:[;|\t]|,\s*\d))\S+\s+\S/su;

/** The table's first required column names or dates each row, so "A" there is no unit. */
function isUnitsRow(cells: readonly Cell[], keyColumn: Column | undefined): boolean {
  const isUnit = (cell: Cell, index: number): boolean =>
    index === keyColumn?.index
      ? isFormatText(cellText(cell)) || UNIT_LABEL.test(cellText(cell))
      : isUnitText(cellText(cell));
  const keyCell = keyColumn && cells[keyColumn.index];
  if (keyColumn && !lacksValue(keyCell) && !isUnit(keyCell, keyColumn.index)) return false;
  const written = cells.filter((cell) => !lacksValue(cell)).map(cellText);
  const units = cells.filter(isUnit).length;
  return units * 2 >= written.length && !written.some((text) => /\d{2}|^\d/.test(text));
}

/** The column that names or dates each row. */
export interface KeyColumn {
  column?: Column;
  isTime?: boolean;
}

/** How many of `rows` still belong to the header: those down to the units, or to a log's first time. */
function countDescribing(rows: readonly Row[], { column, isTime }: KeyColumn): number {
  let count = 0;
  for (const [at, { cells }] of rows.slice(0, MOST_DESCRIBING_ROWS).entries()) {
    const key = cellText(column && cells[column.index]);
    const isTimeless = isTime && !cells.some(isValue) && !/\d\d:\d\d:|\d{4}/.test(key);
    if (isTimeless || isUnitsRow(cells, column)) count = at + 1;
    else if (key !== '' || cells.some(isValue)) break;
  }
  return count;
}

/** Takes the closing lines, such as "Max" or "End of file", off a log. */
function removeTimeless(rows: Row[], { column }: KeyColumn): Row[] {
  const isTimeless = ({ cells }: Row): boolean =>
    /^\D+$/.test(cellText(column && cells[column.index]));
  const count = rows.length - 1 - rows.findLastIndex((row) => !isTimeless(row));
  return count > 0 && count < rows.length && count <= MOST_ROWS_NAMED ? rows.splice(-count) : [];
}

function lineOf(cells: readonly Cell[]): string {
  return cells.map(cellText).filter(Boolean).join(' ').slice(0, LONGEST_REMARK);
}

/** The titles, forms and comments above a header. */
export function linesAbove({ rows }: Grid, { rowIndex, rowCount }: Header<string>): string[] {
  return rows
    .slice(0, rowIndex + 1 - rowCount)
    .map(lineOf)
    .filter(Boolean);
}

/** A form's "Signed:" and "Date:" lines, or a sentence that stands alone in its row. */
function isRemark({ cells }: Row): boolean {
  const [first = '', ...others] = cells.map(cellText).filter(Boolean);
  return FORM_LABEL.test(first) || (others.length === 0 && SENTENCE.test(first));
}

/** Takes a closing total off `rows`, and the remarks that a blank row parts from the table. */
function removeFooter(rows: Row[]): Row[] {
  const afterData = rows.findLastIndex((row) => !isRemark(row)) + 1;
  const start = rows.findIndex(
    ({ number }, index) => index >= afterData && number > (rows[index - 1]?.number ?? number) + 1,
  );
  const footer = start < 0 ? [] : rows.splice(start);
  const [label = '', ...sums] = rows.at(-1)?.cells.map(cellText).filter(Boolean) ?? [];
  const isTotal = TOTAL.test(label) && sums.every((sum) => /^[-\d., ]+\D{0,4}$/.test(sum));
  return isTotal ? [...rows.splice(-1), ...footer] : footer;
}

function headerRows({ rows }: Grid, { rowIndex, rowCount }: Header<string>): Cell[][] {
  return rows.slice(rowIndex + 1 - rowCount, rowIndex + 1);
}

/** The numbers of the rows, such as "Building A", whose one cell is merged across the table. */
export function headingRows({ rows, merges = [] }: Grid, { columns }: Header<string>): Set<number> {
  const [first, second] = columns;
  if (!first || !second) return new Set();
  const across = merges.filter(({ left, right }) => left <= first.index && right >= second.index);
  const alone = across.filter(({ top }) => rows[top]?.filter(cellText).length === 1);
  return new Set(alone.map(({ top }) => top + 1));
}

/**
 * Parts the records from blank rows, comments, headings, repeats of the header and a footer. What
 * the rows between the titles and the records say goes to the columns' `remarks`.
 */
export function dataRows(
  grid: Grid,
  header: Header<string>,
  headings: ReadonlySet<number>,
  keyColumn: KeyColumn,
  note: (text: string) => void,
): { rows: Row[]; remarks: string[] } {
  const repeats = (cells: Cell[], titles: Cell[]): boolean =>
    header.columns.every(({ index }) => cellText(cells[index]) === cellText(titles[index]));
  const titleRows = headerRows(grid, header);
  const repeatsHeader = (cells: Cell[]): boolean =>
    titleRows.some((titles) => repeats(cells, titles));
  let rows = grid.rows
    .map((cells, index) => ({ number: index + 1, cells }))
    .slice(header.rowIndex + 1)
    .filter(({ cells }) => cells.some(cellText) && !isComment(cells) && !repeatsHeader(cells));

  const describing = rows.splice(0, countDescribing(rows, keyColumn)).map(({ cells }) => cells);
  const above = grid.rows[header.rowIndex - header.rowCount] ?? [];
  const unitsAbove = above.some(cellText) && isUnitsRow(above, keyColumn.column) ? [above] : [];
  for (const cells of [...unitsAbove, ...describing]) {
    for (const { index, remarks } of header.columns) {
      if (!lacksValue(cells[index])) remarks.push(unbracketed(cells[index]));
    }
  }
  rows = rows.filter(({ cells }) => !describing.some((other) => repeats(cells, other)));
  const footer = keyColumn.isTime ? removeTimeless(rows, keyColumn) : [];
  footer.unshift(...removeFooter(rows));
  const leftOut = [...rows.filter(({ number }) => headings.has(number)), ...footer];
  for (const { number, cells } of leftOut.slice(0, MOST_ROWS_NAMED)) {
    note(`Row ${number} (${quoted(cells.find(cellText))}) was left out.`);
  }
  if (leftOut.length > MOST_ROWS_NAMED) note(`In all, ${leftOut.length} such rows were left out.`);
  const comments = grid.rows.slice(header.rowIndex + 1).filter(isComment);
  const below = [...leftOut.map(({ cells }) => cells), ...comments].slice(0, MOST_REMARKS);
  return {
    rows: rows.filter(({ number }) => !headings.has(number)),
    remarks: [
      ...linesAbove(grid, header).slice(0, unitsAbove.length > 0 ? -1 : undefined),
      ...below.map(lineOf),
    ],
  };
}

/** An unquoted "1,500" or "56,9" in a comma-separated file moves every cell after it. */
export function checkWidths(table: Table, grid: Grid, header: Header<string>): void {
  const width = Math.max(...headerRows(grid, header).map((titles) => titles.length));
  const someFit = table.rows.some(({ cells }) => cells.length === width);
  for (const [index, { cells }] of table.rows.entries()) {
    if (cells.length <= width) continue;
    const shifted = someFit && table.delimiter === ',' && /,\d{1,3},\d{1,3}\b/.test(cells.join());
    if (!shifted && !cells.slice(width).some(cellText)) continue;
    const message = `the row has ${cells.length} cells and the header ${width}. Put quotes around a value that contains ${JSON.stringify(table.delimiter)}`;
    table.complain(index, undefined, message);
  }
}

/** A ditto mark typed as a bare " opens a quoted cell, which the next one closes, in any row. */
export function checkBareDittos(table: Table, delimiter: string): void {
  const isEdge = (character = ''): boolean => character === '\n' || character === delimiter;
  const holdsCells = (cell: Cell): boolean =>
    typeof cell === 'string' &&
    cell.includes(delimiter) &&
    isEdge(cell.slice(0, MOST_PADDING).replace(DITTO_PADDING, '')[0]) &&
    isEdge(cell.slice(-MOST_PADDING).replace(DITTO_PADDING, '').at(-1));
  const message =
    'a quotation mark joins this cell to the ones after it. If it is a ditto mark, write "ditto" or the value';
  for (const [index, { cells }] of table.rows.entries()) {
    const at = cells.findIndex(holdsCells);
    if (at < 0) continue;
    const column = table.columns.find((each) => each.index === at);
    table.complain(index, column, message);
  }
}
