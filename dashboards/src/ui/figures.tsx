import type { ComponentChildren, VNode } from 'preact';
import type { Tone } from './badge.js';

interface Props {
  label: string;
  value: ComponentChildren;
  note?: ComponentChildren;
  tone?: Tone;
  children?: ComponentChildren;
}

/** One large value, inside a `<dl class="figures">`. */
export function Figure({ label, value, note, tone, children }: Props): VNode {
  return (
    <div class={tone ? `card figure toned tone-${tone}` : 'card figure'}>
      <dt>{label}</dt>
      <dd class="figure-value">{value}</dd>
      {children && <dd>{children}</dd>}
      {note && <dd class="hint">{note}</dd>}
    </div>
  );
}
