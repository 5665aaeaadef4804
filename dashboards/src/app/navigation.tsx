import type { VNode } from 'preact';
import { useLive } from '../state/live.js';
import { useRoute } from '../state/route.js';
import { useUser } from '../state/session.js';
import { awaitsAcknowledgement } from '../pages/alarms/alarm-words.js';
import { Icon, type IconName } from '../ui/icon.js';
import { Brand } from './brand.js';

const destinations: [id: string, label: string, icon: IconName][] = [
  ['', 'Overview', 'overview'],
  ['alarms', 'Alarms', 'bell'],
  ['maintenance', 'Maintenance', 'clipboard'],
  ['design', 'Design', 'ruler'],
  ['system', 'System', 'sliders'],
];

export function Navigation(): VNode {
  const [page = ''] = useRoute().segments;
  const current = { circuits: '', setup: 'system' }[page] ?? page;
  const user = useUser();
  const waiting = useLive((live) => live.alarms.filter(awaitsAcknowledgement).length);
  return (
    <header class="sidebar">
      <a href="#/" class="home">
        <Brand />
      </a>
      <nav aria-label="Main">
        {destinations.map(([id, label, icon]) => (
          <a key={id} href={`#/${id}`} aria-current={id === current && 'page'}>
            <Icon name={icon} />
            {label}
            {id === 'alarms' && waiting > 0 && (
              <span class="counter">
                {waiting}
                <span class="visually-hidden"> not acknowledged</span>
              </span>
            )}
          </a>
        ))}
      </nav>
      <a href="#/account" class="account" aria-current={page === 'account' && 'page'}>
        <Icon name="user" />
        <span>
          <strong>{user?.name}</strong>
          <small>Settings</small>
        </span>
      </a>
    </header>
  );
}
