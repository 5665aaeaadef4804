import type { VNode } from 'preact';
import { useLive } from '../../state/live.js';
import { Card } from '../../ui/card.js';
import { useFirst } from '../../ui/show-more.js';
import { AlarmItem } from '../alarms/alarm-item.js';
import { awaitsAcknowledgement, isStanding } from '../alarms/alarm-words.js';

export function Attention(): VNode | null {
  const alarms = useLive((live) => live.alarms);
  const open = alarms.filter((alarm) => isStanding(alarm) || awaitsAcknowledgement(alarm));
  const [shown, more] = useFirst(open, 4);
  if (open.length === 0) return null;
  return (
    <Card title="Needs attention" actions={<a href="#/alarms">All alarms</a>} flush>
      <ol>
        {shown.map((alarm) => (
          <AlarmItem key={alarm.id} alarm={alarm} />
        ))}
      </ol>
      {more}
    </Card>
  );
}
