import type { ComponentChildren, VNode } from 'preact';
import type { Tone } from './badge.js';
import { Icon, type IconName } from './icon.js';

export const toneIcons: Record<Tone, IconName> = {
  critical: 'critical',
  high: 'warning',
  medium: 'notice',
  low: 'info',
  unknown: 'unknown',
  normal: 'info',
};

interface Props {
  tone?: Tone;
  icon?: IconName;
  role?: 'alert' | 'status';
  children: ComponentChildren;
}

export function Notice({ tone = 'normal', icon, role, children }: Props): VNode {
  return (
    <div class={`notice tone-${tone}`} role={role}>
      <Icon name={icon ?? toneIcons[tone]} />
      <div>{children}</div>
    </div>
  );
}
