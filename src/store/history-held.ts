// Interval records that wait for a believable clock. Call what writes inside `store.write`.
import type { HistoryRecord } from '../history/record.js';
import { EARLIEST_REAL_TIME_MS } from '../time/wall-clock.js';
import { decodeRecord, encodeRecord } from './record-codec.js';
import type { Store } from './store.js';

/** A clock that is never set must not fill the disk. The oldest go first. */
const MOST_HELD_RECORDS = 1_000_000;

interface Row {
  id: number;
  circuit: string;
  timeMs: number;
  record: Buffer;
}

const ROWS = 'SELECT id, circuit, time_ms AS timeMs, record FROM history_held';

function toRecord({ circuit, timeMs, record }: Row): HistoryRecord {
  return decodeRecord(circuit, timeMs, record);
}

export function holdRecords(store: Store, records: readonly HistoryRecord[]): void {
  const insert = store.sql('INSERT INTO history_held (circuit, time_ms, record) VALUES (?, ?, ?)');
  for (const record of records) insert.run(record.circuit, record.timeMs, encodeRecord(record));
  store
    .sql('DELETE FROM history_held WHERE id <= (SELECT max(id) FROM history_held) - ?')
    .run(MOST_HELD_RECORDS);
}

export function hasHeldRecords(store: Store): boolean {
  return store.number('SELECT 1 FROM history_held') !== null;
}

export function heldRecords(store: Store, circuit: string): HistoryRecord[] {
  return store.sql<Row>(`${ROWS} WHERE circuit = ?`).all(circuit).map(toRecord);
}

export function shiftHeldRecords(store: Store, byMs: number): void {
  store.sql('UPDATE history_held SET time_ms = time_ms + ?').run(byMs);
}

/** Removes the oldest `count`, and gives those of them that have a real date. */
export function takeHeldRecords(store: Store, count: number): HistoryRecord[] {
  const rows = store.sql<Row>(`${ROWS} ORDER BY id LIMIT ?`).all(count);
  store.sql('DELETE FROM history_held WHERE id <= ?').run(rows.at(-1)?.id ?? 0);
  return rows.filter(({ timeMs }) => timeMs >= EARLIEST_REAL_TIME_MS).map(toRecord);
}
