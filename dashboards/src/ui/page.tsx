import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Store } from '../state/store.js';
import { Icon } from './icon.js';

export const pageTitleStore = new Store('');

interface Props {
  title: string;
  subtitle?: ComponentChildren;
  badge?: ComponentChildren;
  back?: { href: string; label: string };
  actions?: ComponentChildren;
  children: ComponentChildren;
}

export function Page({ title, subtitle, badge, back, actions, children }: Props): VNode {
  useEffect(() => pageTitleStore.set(title), [title]);
  return (
    <div class="page">
      <header class="page-header">
        <div>
          {back && (
            <a class="back" href={back.href}>
              <Icon name="left" />
              {back.label}
            </a>
          )}
          <div class="page-title">
            <h1>{title}</h1>
            {badge}
          </div>
          {subtitle && <p class="muted">{subtitle}</p>}
        </div>
        {actions && <div class="actions">{actions}</div>}
      </header>
      {children}
    </div>
  );
}
