import type { VNode } from 'preact';
import type { Tone } from '../ui/badge.js';

type Key =
  'line' | 'range' | 'level' | 'band' | 'heating' | 'alarm' | 'gap' | 'dot' | 'hollow' | 'bound';

interface Props {
  entries: Partial<Record<Key, string | false>>;
  /** The colour of the `alarm` key. */
  alarmTone?: Tone | undefined;
}

export function Legend({ entries, alarmTone = 'high' }: Props): VNode {
  const shown = Object.entries(entries).filter(([, label]) => label);
  return (
    <ul class={`legend hint tone-${alarmTone}`} aria-label="Legend">
      {shown.map(([key, label]) => (
        <li key={key}>
          <span class={`key key-${key}`} />
          {label}
        </li>
      ))}
    </ul>
  );
}
