// Sums intervals up into hours and deletes what is too old. Each call does one small piece, so that
// polling never waits long, and is a transaction of its own, so that a crash loses nothing.
import { emptyRecord, intervalStart, type HistoryRecord } from '../history/record.js';
import { DAY_MS, HOUR_MS } from '../time/durations.js';
import { INTERVAL_TIMES } from './history.js';
import { dropIntervalsBefore } from './influx-queue.js';
import { absorbStored, encodeRecord } from './record-codec.js';
import type { Store } from './store.js';

const ROWS_PER_PIECE = 20_000;
/** An hourly record costs a whole page, as each circuit's lie apart from the others'. */
const CIRCUITS_PER_PIECE = 500;

/** Gives whether there was anything to do. The hour that holds `nowMs` stays open. */
export function sumUpPiece(store: Store, nowMs: number): boolean {
  const hour = store
    .sql<{ fromMs: number; after: number }>(
      `SELECT time_ms AS fromMs, summed_through AS after FROM history_hours
       WHERE summed_through IS NOT NULL AND time_ms <> ? ORDER BY time_ms LIMIT 1`,
    )
    .get(intervalStart(nowMs, HOUR_MS));
  if (!hour) return false;

  const { fromMs, after } = hour;
  const span = { fromMs, toMs: fromMs + HOUR_MS };
  const times = store.number(`${INTERVAL_TIMES} SELECT count(*) FROM times`, span) ?? 1;
  const through = after + Math.min(Math.ceil(ROWS_PER_PIECE / times), CIRCUITS_PER_PIECE);
  const rows = store
    .sql<[circuit: number, record: Buffer]>(
      `${INTERVAL_TIMES} SELECT circuit, record FROM times CROSS JOIN history
       WHERE time_ms = at AND at < :toMs AND circuit > :after AND circuit <= :through`,
    )
    .raw()
    .all({ ...span, after, through });

  const sums = new Map<number, HistoryRecord>();
  for (const [circuit, bytes] of rows) {
    let sum = sums.get(circuit);
    if (!sum) sums.set(circuit, (sum = emptyRecord('', fromMs)));
    absorbStored(sum, bytes);
  }

  const isLast = through >= lastCircuit(store);
  store.write(() => {
    const replace = store.sql('REPLACE INTO history_hourly VALUES (?, ?, ?)');
    for (const [circuit, sum] of sums) replace.run(circuit, fromMs, encodeRecord(sum));
    store
      .sql('UPDATE history_hours SET summed_through = ? WHERE time_ms = ?')
      .run(isLast ? null : through, fromMs);
  });
  return true;
}

function lastCircuit(store: Store): number {
  return store.number('SELECT max(number) FROM history_circuits') ?? 0;
}

/**
 * Hours before this time may go. They must be older than `keepMs` both by the clock and by the count
 * of hours recorded since, so that a clock that is years ahead deletes nothing.
 */
export function expiryMs(store: Store, nowMs: number, keepMs: number): number {
  const oldestKeptMs = store.number(
    'SELECT time_ms FROM history_hours ORDER BY time_ms DESC LIMIT 1 OFFSET ?',
    Math.ceil(keepMs / HOUR_MS),
  );
  return Math.min(oldestKeptMs ?? 0, intervalStart(nowMs - keepMs, HOUR_MS));
}

/**
 * Deletes interval records before `beforeMs` that have been summed up. Gives how many intervals
 * left the InfluxDB queue unsent, or undefined if there was nothing to do.
 */
export function pruneIntervalsPiece(store: Store, beforeMs: number): number | undefined {
  const fromMs = store.number('SELECT min(time_ms) FROM history');
  if (fromMs === null || fromMs >= beforeMs) return undefined;
  const hourMs = intervalStart(fromMs, HOUR_MS);
  const pieceEndMs = store.number(
    'SELECT time_ms + 1 FROM history ORDER BY time_ms LIMIT 1 OFFSET ?',
    ROWS_PER_PIECE,
  );
  const toMs = Math.min(pieceEndMs ?? Infinity, hourMs + HOUR_MS);

  return store.write(() => {
    const { changes } = store
      .sql('UPDATE history_hours SET detailed = 0 WHERE time_ms = ? AND summed_through IS NULL')
      .run(hourMs);
    if (changes === 0) return undefined;
    store.sql('DELETE FROM history WHERE time_ms < ?').run(toMs);
    return dropIntervalsBefore(store, toMs);
  });
}

/** Deletes hourly records a day at a time. Gives whether there was anything to do. */
export function pruneHoursPiece(store: Store, beforeMs: number): boolean {
  const oldestMs = store.number('SELECT min(time_ms) FROM history_hours');
  if (oldestMs === null) return false;
  const toMs = intervalStart(oldestMs, DAY_MS) + DAY_MS;
  // An hour stays listed while it has intervals, or they would never be summed up and deleted.
  const firstIntervalMs = store.number('SELECT min(time_ms) FROM history') ?? Infinity;
  if (toMs > Math.min(beforeMs, firstIntervalMs)) return false;

  store.write(() => {
    const { changes } = store
      .sql(
        `DELETE FROM history_hourly WHERE time_ms < :toMs AND circuit IN (
           SELECT number FROM history_circuits
           WHERE EXISTS (SELECT 1 FROM history_hourly WHERE circuit = number AND time_ms < :toMs)
           LIMIT ${CIRCUITS_PER_PIECE})`,
      )
      .run({ toMs });
    if (changes === 0) store.sql('DELETE FROM history_hours WHERE time_ms < ?').run(toMs);
  });
  return true;
}
