// What shows that word of a circuit gets out: test alarms, and the deliveries of real ones.
import type { Alarm } from '../alarms/alarm.js';
import type { Telling } from '../maintenance/commissioning.js';
import { StateTable } from './state.js';
import type { Store } from './store.js';

export interface TestAlarm {
  channel: string;
  /** A fingerprint of the channel's settings. The test says nothing about another address. */
  settings: string;
  circuits: string[];
  code: string;
  sentMs: number;
  answer?: Telling['answer'];
}

type Outcome = Pick<Telling, 'state' | 'error'>;

/** By the message's id in the delivery log. */
export function testAlarms(store: Store): StateTable<TestAlarm> {
  return new StateTable(store, 'test-alarms');
}

export function deliveryOutcome(store: Store, id: string, channel: string): Outcome | undefined {
  return store
    .sql<Outcome>('SELECT state, error FROM deliveries WHERE id = ? AND channel = ?')
    .get(id, channel);
}

/** A circuit's latest alarms that a channel was to announce, newest first. */
export function alarmTellings(store: Store, circuit: string, limit: number): Telling[] {
  return store
    .sql<Outcome & { channel: string; json: string; deliveredMs: number | null }>(
      `SELECT channel, state, error, last_attempt_ms AS deliveredMs, alarms.json
       FROM alarms JOIN deliveries ON deliveries.alarm = alarms.id
       WHERE alarms.subject = ? AND event = 'raised' ORDER BY raised_ms DESC LIMIT ?`,
    )
    .all(circuit, limit)
    .flatMap(({ json, deliveredMs, ...delivery }) => {
      const { title, subjectType, acknowledgement } = JSON.parse(json) as Alarm;
      if (subjectType !== 'circuit') return [];
      const given = acknowledgement && {
        by: acknowledgement.by,
        timeMs: Date.parse(acknowledgement.at),
      };
      // Whoever acknowledged it before the message left did not learn of it that way.
      const answer = given && given.timeMs >= (deliveredMs ?? Infinity) ? given : undefined;
      return [{ ...delivery, what: `The alarm "${title}"`, answer, isTest: false }];
    });
}
