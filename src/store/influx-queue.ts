import type { Store } from './store.js';

/** A point of the `alarm` or `inspection` measurement. The `site` tag is added when it is sent. */
export interface EventPoint {
  measurement: 'alarm' | 'inspection';
  timeMs: number;
  tags: Record<string, string>;
  fields: Record<string, number | string | boolean | null | undefined>;
}

/** An event, or else the history records at `timeMs`. */
export interface QueueEntry {
  id: number;
  timeMs: number;
  event: EventPoint | undefined;
}

export function queueInterval(store: Store, timeMs: number): void {
  store.sql('INSERT INTO influx_queue (time_ms) VALUES (?)').run(timeMs);
}

/** Call it in the transaction that stores the event itself. */
export function queueEvent(store: Store, event: EventPoint): void {
  store
    .sql('INSERT INTO influx_queue (time_ms, point) VALUES (?, ?)')
    .run(Math.round(event.timeMs), JSON.stringify(event));
}

/** The oldest entries after `afterId`. */
export function queuedEntries(store: Store, afterId: number, limit: number): QueueEntry[] {
  return store
    .sql<{ id: number; timeMs: number; point: string | null }>(
      'SELECT id, time_ms AS timeMs, point FROM influx_queue WHERE id > ? ORDER BY id LIMIT ?',
    )
    .all(afterId, limit)
    .map(({ id, timeMs, point }) => ({
      id,
      timeMs,
      event: point === null ? undefined : (JSON.parse(point) as EventPoint),
    }));
}

export function removeQueuedThrough(store: Store, id: number): void {
  store.sql('DELETE FROM influx_queue WHERE id <= ?').run(id);
}

export function queueBacklog(
  store: Store,
  afterId: number,
): { entries: number; oldestMs: number | null } {
  const backlog = store
    .sql<{ entries: number; oldestMs: number | null }>(
      'SELECT count(*) AS entries, min(time_ms) AS oldestMs FROM influx_queue WHERE id > ?',
    )
    .get(afterId);
  return backlog ?? { entries: 0, oldestMs: null };
}
