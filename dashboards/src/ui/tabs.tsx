import type { VNode } from 'preact';
import { useMay } from '../state/session.js';
import { useRoute } from '../state/route.js';
import { Empty } from './states.js';

export interface Tab {
  /** The last segment of its address. The first tab is also shown without one. */
  id: string;
  label: string;
  role?: 'operator' | 'admin';
  View: () => VNode;
}

/** The sections of a page, each with its own address. */
export function Tabs({ label, tabs }: { label: string; tabs: readonly Tab[] }): VNode {
  const [page = '', id] = useRoute().segments;
  const may = { operator: useMay('operator'), admin: useMay('admin') };
  const allowed = tabs.filter(({ role }) => !role || may[role]);
  const current = tabs.find((tab) => tab.id === id) ?? tabs[0];
  return (
    <>
      <nav class="tabs" aria-label={label}>
        {allowed.map((tab) => (
          <a key={tab.id} href={`#/${page}/${tab.id}`} aria-current={tab === current && 'page'}>
            {tab.label}
          </a>
        ))}
      </nav>
      {current && allowed.includes(current) ? (
        <current.View key={current.id} />
      ) : (
        <Empty icon="lock" title={`This needs the ${current?.role ?? ''} role`}>
          An admin can change your role under System, Users.
        </Empty>
      )}
    </>
  );
}
