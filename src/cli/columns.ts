/** One line for each row, with its cells aligned under each other. */
export function columns(rows: string[][]): string[] {
  const widths = rows.reduce<number[]>(
    (widest, row) =>
      Object.assign(
        widest,
        row.map((cell, at) => Math.max(cell.length, widest[at] ?? 0)),
      ),
    [],
  );
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}
