import type { ComponentChildren, VNode } from 'preact';
import { useFirst } from './show-more.js';

export interface Column<Row> {
  heading: string;
  cell: (row: Row) => ComponentChildren;
  /** `number` and `actions` are set to the right; `short` never wraps. */
  kind?: 'number' | 'actions' | 'short';
}

interface Props<Row> {
  label: string;
  columns: (Column<Row> | false)[];
  rows: readonly Row[];
  rowKey?: (row: Row) => string | number;
  /** Shown in place of a table without rows. */
  empty?: VNode;
  first?: number;
}

/** On a phone each row becomes a block, with the headings beside the values. */
export function Table<Row>({
  label,
  rows,
  rowKey,
  empty,
  first = 50,
  ...props
}: Props<Row>): VNode | undefined {
  const [shown, more] = useFirst(rows, first);
  const columns = props.columns.filter((column) => column !== false);
  if (rows.length === 0) return empty;
  return (
    <>
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map(({ heading, kind }) => (
              <th key={heading} scope="col" class={kind && `cell-${kind}`}>
                <span class={kind === 'actions' ? 'visually-hidden' : undefined}>{heading}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((row, index) => (
            <tr key={rowKey?.(row) ?? index}>
              {columns.map(({ heading, kind, cell }) => (
                <td key={heading} class={kind && `cell-${kind}`} data-heading={heading}>
                  <div>{cell(row)}</div>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </>
  );
}
