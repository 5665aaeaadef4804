import type { ComponentChildren, VNode } from 'preact';

interface Props {
  label: string;
  value: ComponentChildren;
  note?: ComponentChildren;
  children?: ComponentChildren;
}

/** One large value, inside a `<dl class="figures">`. */
export function Figure({ label, value, note, children }: Props): VNode {
  return (
    <div class="card figure">
      <dt>{label}</dt>
      <dd class="figure-value">{value}</dd>
      {children && <dd>{children}</dd>}
      {note && <dd class="hint">{note}</dd>}
    </div>
  );
}
