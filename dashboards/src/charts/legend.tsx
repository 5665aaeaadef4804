import type { VNode } from 'preact';

type Key =
  'line' | 'range' | 'level' | 'band' | 'heating' | 'alarm' | 'gap' | 'dot' | 'hollow' | 'bound';

export function Legend({ entries }: { entries: Partial<Record<Key, string | false>> }): VNode {
  const shown = Object.entries(entries).filter(([, label]) => label);
  return (
    <ul class="legend hint" aria-label="Legend">
      {shown.map(([key, label]) => (
        <li key={key}>
          <span class={`key key-${key}`} />
          {label}
        </li>
      ))}
    </ul>
  );
}
