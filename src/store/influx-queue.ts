// What InfluxDB still has to get: events, and history intervals. Entries leave a queue only at its
// head, so its ids have no holes. Call what writes inside `store.write`.
import { EARLIEST_REAL_TIME_MS } from '../time/wall-clock.js';
import type { Store } from './store.js';

export const MOST_QUEUED_EVENTS = 100_000;

export type Queue = 'influx_events' | 'influx_intervals';

/** An alarm's step, an inspection, or energy of a gap. The `site` tag is added when it is sent. */
export interface EventPoint {
  measurement: 'alarm' | 'inspection' | 'circuit';
  timeMs: number;
  tags: Record<string, string>;
  fields: Record<string, number | string | boolean | null | undefined>;
}

export interface QueueEntry {
  id: number;
  timeMs: number;
}

export function queueInterval(store: Store, timeMs: number): void {
  store.sql('INSERT INTO influx_intervals (time_ms) VALUES (?)').run(timeMs);
}

/** Call it in the transaction that stores the event itself. */
export function queueEvent(store: Store, { timeMs, ...point }: EventPoint): void {
  store
    .sql('INSERT INTO influx_events (time_ms, point) VALUES (?, ?)')
    .run(Math.round(timeMs), JSON.stringify(point));
}

/** The oldest events after `afterId`. */
export function queuedEntries(
  store: Store,
  afterId: number,
  limit: number,
): (QueueEntry & { event: EventPoint })[] {
  return store
    .sql<QueueEntry & { point: string }>(
      'SELECT id, time_ms AS timeMs, point FROM influx_events WHERE id > ? ORDER BY id LIMIT +?',
    )
    .all(afterId, limit)
    .map(({ id, timeMs, point }) => ({
      id,
      timeMs,
      event: { ...(JSON.parse(point) as Omit<EventPoint, 'timeMs'>), timeMs },
    }));
}

/** The oldest entry after `afterId`. */
export function nextQueued(store: Store, queue: Queue, afterId: number): QueueEntry | undefined {
  return store
    .sql<QueueEntry>(`SELECT id, time_ms AS timeMs FROM ${queue} WHERE id > ? ORDER BY id LIMIT 1`)
    .get(afterId);
}

export function lastQueuedId(store: Store, queue: Queue): number {
  return store.number(`SELECT max(id) FROM ${queue}`) ?? 0;
}

/** Gives how many entries were removed. */
export function removeQueuedThrough(store: Store, queue: Queue, id: number): number {
  return store.sql(`DELETE FROM ${queue} WHERE id <= ?`).run(id).changes;
}

/** For intervals whose records are gone. Gives how many entries were removed. */
export function dropIntervalsBefore(store: Store, timeMs: number): number {
  const queue = 'influx_intervals';
  const keptId = store.number(`SELECT id FROM ${queue} WHERE time_ms >= ? ORDER BY id`, timeMs);
  return removeQueuedThrough(store, queue, keptId === null ? Number.MAX_SAFE_INTEGER : keptId - 1);
}

/** Removes the oldest events past the limit, and gives how many. */
export function dropExcessEvents(store: Store): number {
  const queue = 'influx_events';
  return removeQueuedThrough(store, queue, lastQueuedId(store, queue) - MOST_QUEUED_EVENTS);
}

/** Gives their real time to the alarm events after `afterId` that an unset clock dated. */
export function shiftUndatedEvents(store: Store, afterId: number, byMs: number): void {
  store
    .sql(
      `UPDATE influx_events SET time_ms = time_ms + ?
       WHERE id > ? AND time_ms < ? AND point ->> 'measurement' = 'alarm'`,
    )
    .run(Math.round(byMs), afterId, EARLIEST_REAL_TIME_MS);
}
