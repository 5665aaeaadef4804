import type { VNode } from 'preact';
import { useLive } from '../../state/live.js';
import { Card } from '../../ui/card.js';
import { AlarmList } from '../alarms/alarm-item.js';
import { needsAttention } from '../alarms/alarm-words.js';

export function Attention(): VNode | null {
  const open = useLive((live) => live.alarms).filter(needsAttention);
  if (open.length === 0) return null;
  return (
    <Card title="Needs attention" actions={<a href="#/alarms">All alarms</a>} flush>
      <AlarmList alarms={open} first={4} />
    </Card>
  );
}
