import type { VNode } from 'preact';
import type { Alarm } from '../../api/types.js';
import { useFormat } from '../../format/use-format.js';
import { useLive } from '../../state/live.js';

/** An alarm speaks in the present tense, so it is dated as soon as no reading bears it out. */
export function AlarmMessage({ alarm }: { alarm: Alarm }): VNode {
  const format = useFormat();
  const lostAt = useLive(({ connected, health }) => (connected ? null : health.polledAt));
  const seenAt = alarm.lastSeenAt ?? lostAt;
  const dated = seenAt && `As last seen, ${format.dateTime(seenAt)}: `;
  const over = alarm.state === 'normal' ? 'It was: ' : 'Back to normal. It was: ';
  return (
    <>
      <strong>{alarm.active ? dated : over}</strong>
      {alarm.message}
    </>
  );
}
