// Events between the alarms and the outbox. Write inside `store.write`.
import type { AlarmEvent } from '../alarms/alarm.js';
import type { Store } from './store.js';

export function beginHandover(store: Store, event: AlarmEvent): void {
  store
    .sql('INSERT OR IGNORE INTO alarm_handover (id, json) VALUES (?, ?)')
    .run(event.id, JSON.stringify(event));
}

export function endHandover(store: Store, eventId: string): void {
  store.sql('DELETE FROM alarm_handover WHERE id = ?').run(eventId);
}

/** Oldest first. */
export function openHandovers(store: Store): AlarmEvent[] {
  return store
    .sql<{ json: string }>('SELECT json FROM alarm_handover ORDER BY number')
    .all()
    .map(({ json }) => JSON.parse(json) as AlarmEvent);
}
