import type { ComponentChildren, VNode } from 'preact';
import { useFirst } from '../../ui/show-more.js';
import './rows.css';

const ROWS_AT_FIRST = 50;

interface RowProps {
  title: ComponentChildren;
  hint?: ComponentChildren;
  /** Its buttons. */
  children: ComponentChildren;
}

export function Row({ title, hint, children }: RowProps): VNode {
  return (
    <li>
      <div>
        <strong>{title}</strong>
        {hint && <p class="hint">{hint}</p>}
      </div>
      <div class="actions">{children}</div>
    </li>
  );
}

interface RowsProps<Item> {
  label: string;
  items: readonly Item[];
  /** Gives a Row with a key. */
  children: (item: Item) => ComponentChildren;
}

/** Things with buttons beside them, which move below where a phone has no room. */
export function Rows<Item>({ label, items, children }: RowsProps<Item>): VNode | null {
  const [shown, more] = useFirst(items, ROWS_AT_FIRST);
  if (items.length === 0) return null;
  return (
    <>
      <ul class="setup-rows" aria-label={label}>
        {shown.map(children)}
      </ul>
      {more}
    </>
  );
}
