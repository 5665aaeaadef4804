import type { VNode } from 'preact';
import { Icon, type IconName } from './icon.js';

/** `normal` has no colour: colour is kept for what needs a look. */
export type Tone = 'critical' | 'high' | 'medium' | 'low' | 'unknown' | 'normal';

/** A state in three forms, so that colour is never the only signal. */
export interface Look {
  label: string;
  tone: Tone;
  icon: IconName;
}

export function Badge({ label, tone, icon }: Look): VNode {
  return (
    <span class={`badge tone-${tone}`}>
      <Icon name={icon} />
      {label}
    </span>
  );
}
