import type { OutOfService } from '../alarms/alarm.js';
import type { SubjectState } from '../alarms/track.js';
import { StateTable } from './state.js';
import type { Store } from './store.js';

/** What the alarms remember of each subject, by its id. */
export function alarmStates(store: Store): StateTable<SubjectState> {
  return new StateTable(store, 'alarms');
}

export function circuitsOutOfService(store: Store): OutOfService[] {
  return [...alarmStates(store).all()].flatMap(([circuit, { outOfService }]) =>
    outOfService ? [{ circuit, ...outOfService }] : [],
  );
}
