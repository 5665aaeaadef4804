// The merged cells of a workbook. The library that reads its values does not report them.
import { columnLetters, columnNumber, type Cell, type Merge } from './grid.js';

const MERGE = /<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})["']/g;

function tagsNamed(name: string, xml: string): string[] {
  return xml.match(new RegExp(`<(?:\\w+:)?${name}\\s[^<]*`, 'g')) ?? [];
}

function attribute(tag: string, name: RegExp): string {
  return new RegExp(`\\s${name.source}=["']([^"']*)`).exec(tag)?.[1] ?? '';
}

/** The XML of each sheet, in the workbook's order. */
export function sheetParts(parts: ReadonlyMap<string, Buffer>): (Buffer | undefined)[] {
  const xmlOf = (name: string): string => parts.get(name)?.toString('utf8') ?? '';
  const targets = new Map<string, string>();
  for (const tag of tagsNamed('Relationship', xmlOf('xl/_rels/workbook.xml.rels'))) {
    targets.set(attribute(tag, /Id/), attribute(tag, /Target/));
  }
  return tagsNamed('sheet', xmlOf('xl/workbook.xml')).map((tag) => {
    const target = targets.get(attribute(tag, /\w+:id/)) ?? '';
    return parts.get(target.startsWith('/') ? target.slice(1) : `xl/${target}`);
  });
}

/** Cut down to the cells that `rows` has, so that a range of a million rows costs nothing. */
export function mergesIn(xml: string, rows: readonly Cell[][]): Merge[] {
  const width = rows[0]?.length ?? 0;
  const merges: Merge[] = [];
  for (const [, left = '', top, right = '', bottom] of xml.matchAll(MERGE)) {
    const merge = {
      top: Number(top) - 1,
      left: columnNumber(left) - 1,
      bottom: Math.min(Number(bottom), rows.length) - 1,
      right: Math.min(columnNumber(right), width) - 1,
    };
    if (merge.top >= 0 && merge.top <= merge.bottom && merge.left <= merge.right) {
      merges.push(merge);
    }
  }
  return merges;
}

/**
 * Empties the cells that merges hide, where LibreOffice may have kept a value. Throws at the first
 * overlap, which no spreadsheet writes, so no cell is visited twice.
 */
export function clearHiddenCells(rows: Cell[][], merges: readonly Merge[]): void {
  if (merges.length === 0) return;
  const width = rows[0]?.length ?? 0;
  const covered = new Uint8Array(rows.length * width);
  for (const { top, left, bottom, right } of merges) {
    for (let row = top; row <= bottom; row++) {
      const cells = rows[row] ?? [];
      for (let column = left; column <= right; column++) {
        if (covered[row * width + column]) {
          throw new Error(`merged cells overlap at ${columnLetters(column)}${row + 1}`);
        }
        covered[row * width + column] = 1;
        if (row > top || column > left) cells[column] = null;
      }
    }
  }
}
