import type { VNode } from 'preact';
import type { Alarm } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { useLive } from '../../state/live.js';
import { Card } from '../../ui/card.js';
import { AlarmList } from './alarm-item.js';
import { needsAttention } from './alarm-words.js';

const REFRESH_MS = 10_000;

/** All that someone has silenced: shelves, and the faults that are out of service or suppressed. */
export function PutAside({ first }: { first: number }): VNode | null {
  const aside = useLive((live) => live.alarms).filter((alarm) => !needsAttention(alarm));
  const count = useLive((live) => live.suppressed);
  const { data = [] } = useResource<Alarm[]>('alarms/suppressed', {
    revision: String(count),
    refreshMs: count > 0 ? REFRESH_MS : undefined,
  });
  const alarms = [...aside, ...data];
  if (alarms.length === 0) return null;
  return (
    <Card title="Put aside" hint="Nobody is told of these for now." flush>
      <AlarmList alarms={alarms} first={first} />
    </Card>
  );
}
