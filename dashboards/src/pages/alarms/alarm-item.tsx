import type { VNode } from 'preact';
import type { Alarm } from '../../api/types.js';
import { circuitLink } from '../../state/route.js';
import { Badge } from '../../ui/badge.js';
import { Ago } from '../../ui/time.js';
import { alarmTitles, priorityLooks } from './alarm-words.js';
import './alarms.css';

export function AlarmItem({ alarm }: { alarm: Alarm }): VNode {
  const look = priorityLooks[alarm.priority];
  return (
    <li class={`alarm tone-${look.tone}`}>
      <div class="alarm-text">
        <h3>
          <a class="name" href={circuitLink(alarm.subject)}>
            {alarm.subjectName}
          </a>
          : {alarmTitles[alarm.kind]}
        </h3>
        <p>{alarm.message}</p>
        <p class="muted">{alarm.advice}</p>
        <p class="hint">
          <Badge {...look} /> <Ago time={alarm.raisedAt} />
        </p>
      </div>
    </li>
  );
}
