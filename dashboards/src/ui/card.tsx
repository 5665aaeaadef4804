import type { ComponentChildren, VNode } from 'preact';
import { useId } from 'preact/hooks';

interface Props {
  title: string;
  hint?: ComponentChildren;
  actions?: ComponentChildren;
  /** Lists and tables reach the card's edges. */
  flush?: boolean;
  children?: ComponentChildren;
}

export function Card({ title, hint, actions, flush, children }: Props): VNode {
  const id = useId();
  return (
    <section class="card" aria-labelledby={id}>
      <header class="card-header">
        <div>
          <h2 id={id}>{title}</h2>
          {hint && <p class="hint">{hint}</p>}
        </div>
        {actions && <div class="actions">{actions}</div>}
      </header>
      <div class={flush ? 'card-list' : 'card-body stack'}>{children}</div>
    </section>
  );
}
