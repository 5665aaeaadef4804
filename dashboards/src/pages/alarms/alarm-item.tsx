import type { VNode } from 'preact';
import type { Alarm } from '../../api/types.js';
import { signed } from '../../format/text.js';
import { useFormat, type Format } from '../../format/use-format.js';
import { useMay } from '../../state/session.js';
import { Badge } from '../../ui/badge.js';
import { Button } from '../../ui/button.js';
import { Icon } from '../../ui/icon.js';
import { useFirst } from '../../ui/show-more.js';
import { Ago } from '../../ui/time.js';
import { askToAcknowledge, askToAnswer, askToShelve, unshelve } from './alarm-actions.js';
import { showAlarm } from './alarm-details.js';
import { AlarmMessage } from './alarm-message.js';
import { AlarmSubject } from './alarm-subject.js';
import { alarmName, awaitsAcknowledgement, isStanding, priorityLooks } from './alarm-words.js';
import './alarms.css';

function handling({ state, shelf, acknowledgement }: Alarm, format: Format): string | null {
  if (state === 'out-of-service') return 'The circuit is out of service';
  if (state === 'suppressed') return 'Suppressed in the site file';
  if (shelf) return signed(`Shelved until ${format.dateTime(shelf.until)}`, shelf);
  return acknowledgement && signed('Acknowledged', acknowledgement);
}

function Actions({ alarm }: { alarm: Alarm }): VNode {
  const mayAct = useMay('operator');
  const label = (verb: string): string => `${verb} ${alarmName(alarm)}`;
  const isQuestion = alarm.kind === 'description-question' && alarm.active;
  return (
    <div class="actions">
      {mayAct && isQuestion && (
        <>
          <Button
            icon="check"
            label={`Accept as normal: ${alarm.subjectName}`}
            onClick={() => askToAnswer(alarm, 'normal')}
          >
            Accept as normal
          </Button>
          <Button
            label={`It is a fault: ${alarm.subjectName}`}
            onClick={() => askToAnswer(alarm, 'fault')}
          >
            It is a fault
          </Button>
        </>
      )}
      {mayAct && !isQuestion && awaitsAcknowledgement(alarm) && (
        <Button icon="check" label={label('Acknowledge')} onClick={() => askToAcknowledge([alarm])}>
          Acknowledge
        </Button>
      )}
      {mayAct && isStanding(alarm) && (
        <Button kind="quiet" label={label('Shelve')} onClick={() => askToShelve(alarm)}>
          Shelve
        </Button>
      )}
      {mayAct && alarm.state === 'shelved' && (
        <Button label={label('Unshelve')} onClick={() => unshelve(alarm)}>
          Unshelve
        </Button>
      )}
      <Button kind="quiet" label={label('Details of')} onClick={() => showAlarm(alarm)}>
        Details
      </Button>
    </div>
  );
}

function AlarmItem({ alarm }: { alarm: Alarm }): VNode {
  const note = handling(alarm, useFormat());
  const priority = priorityLooks[alarm.priority];
  const look = isStanding(alarm) ? priority : ({ ...priority, tone: 'normal' } as const);
  return (
    <li class={`alarm tone-${look.tone}`}>
      <span class="alarm-mark">
        <Icon name={alarm.active ? look.icon : 'check'} />
      </span>
      <div class="alarm-text">
        <h3>
          <AlarmSubject alarm={alarm} /> <Badge {...look} label={alarm.title} />
        </h3>
        <p>
          <AlarmMessage alarm={alarm} />
        </p>
        {alarm.active && (
          <p>
            <strong>What to do:</strong> {alarm.advice}
          </p>
        )}
        <p class="hint">
          {look.label} priority · Raised <Ago time={alarm.raisedAt} />
          {note && ` · ${note}`}
        </p>
      </div>
      <Actions alarm={alarm} />
    </li>
  );
}

export function AlarmList({ alarms, first }: { alarms: readonly Alarm[]; first: number }): VNode {
  const [shown, more] = useFirst(alarms, first);
  return (
    <>
      <ol>
        {shown.map((alarm) => (
          <AlarmItem key={alarm.id} alarm={alarm} />
        ))}
      </ol>
      {more}
    </>
  );
}
