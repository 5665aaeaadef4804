import { absorb, coarsen, intervalStart, type HistoryRecord } from '../history/record.js';
import { HOUR_MS } from '../time/durations.js';
import { queueInterval } from './influx-queue.js';
import { decodeRecord, encodeRecord } from './record-codec.js';
import type { Store } from './store.js';

type Table = 'history' | 'history_hourly';

export interface StoredRecord extends HistoryRecord {
  application: string;
}

/** The history of circuits: one record per interval for a while, and one per hour for years. */
export class HistoryTable {
  constructor(private readonly store: Store) {}

  /** Stores interval records and queues them for InfluxDB. Call it inside `store.write`. */
  append(records: readonly HistoryRecord[], applicationOf: (circuit: string) => string): void {
    for (const record of records) this.put('history', record, applicationOf(record.circuit));
    for (const timeMs of new Set(records.map((record) => record.timeMs))) {
      queueInterval(this.store, timeMs);
      this.store
        .sql('INSERT OR IGNORE INTO history_open_hours VALUES (?)')
        .run(intervalStart(timeMs, HOUR_MS));
    }
  }

  /** Stores the hourly records of an hour, in place of any earlier ones. */
  closeHour(hourMs: number, records: Iterable<StoredRecord>): void {
    this.store.sql('DELETE FROM history_hourly WHERE time_ms = ?').run(hourMs);
    for (const record of records) this.put('history_hourly', record, record.application);
    this.store.sql('DELETE FROM history_open_hours WHERE time_ms = ?').run(hourMs);
  }

  /** The hours that have interval records but no up-to-date hourly ones, oldest first. */
  openHours(): number[] {
    return this.store
      .sql<number>('SELECT time_ms FROM history_open_hours ORDER BY 1')
      .pluck()
      .all();
  }

  /** The first time at or after `fromMs` that has interval records. */
  nextIntervalMs(fromMs: number): number | null {
    const sql = this.store.sql<number | null>(
      'SELECT min(time_ms) FROM history WHERE time_ms >= ?',
    );
    return sql.pluck().get(fromMs) ?? null;
  }

  /** Every circuit's interval record at one time. */
  recordsAt(timeMs: number): StoredRecord[] {
    return this.store
      .sql<{ id: string; application: string; record: Buffer }>(
        `SELECT id, application, record FROM history
         JOIN history_circuits ON number = circuit WHERE time_ms = ?`,
      )
      .all(timeMs)
      .map(({ id, application, record }) => ({ ...decodeRecord(id, timeMs, record), application }));
  }

  /** A circuit's interval records that start in [fromMs, toMs). */
  intervals(circuit: string, fromMs: number, toMs: number): HistoryRecord[] {
    return this.select('history', circuit, fromMs, toMs);
  }

  /** A circuit's hourly records that start in [fromMs, toMs), the hours still open included. */
  hours(circuit: string, fromMs: number, toMs: number): HistoryRecord[] {
    const open = new Set(this.openHours().filter((hourMs) => hourMs >= fromMs && hourMs < toMs));
    const closed = this.select('history_hourly', circuit, fromMs, toMs);
    const recent = [...open].flatMap((hourMs) =>
      coarsen(this.intervals(circuit, hourMs, hourMs + HOUR_MS), HOUR_MS),
    );
    return [...closed.filter(({ timeMs }) => !open.has(timeMs)), ...recent].sort(
      (a, b) => a.timeMs - b.timeMs,
    );
  }

  /** Deletes the records at one time. */
  deleteAt(table: Table, timeMs: number): void {
    this.store.sql(`DELETE FROM ${table} WHERE time_ms = ?`).run(timeMs);
  }

  private put(table: Table, record: HistoryRecord, application: string): void {
    const key = [record.timeMs, this.numberOf(record.circuit, application)];
    const { changes } = this.store
      .sql(`INSERT OR IGNORE INTO ${table} VALUES (?, ?, ?)`)
      .run(...key, encodeRecord(record));
    if (changes > 0) return;

    // A restart within an interval gives it a second part.
    const [earlier] = this.select(table, record.circuit, record.timeMs, record.timeMs + 1);
    if (!earlier) return;
    absorb(earlier, record);
    this.store.sql(`REPLACE INTO ${table} VALUES (?, ?, ?)`).run(...key, encodeRecord(earlier));
  }

  private numberOf(circuit: string, application: string): number {
    const known = this.store
      .sql<{ number: number; application: string }>(
        'SELECT number, application FROM history_circuits WHERE id = ?',
      )
      .get(circuit);
    if (known?.application === application) return known.number;
    const { lastInsertRowid } = this.store
      .sql('REPLACE INTO history_circuits VALUES (?, ?, ?)')
      .run(known?.number ?? null, circuit, application);
    return Number(lastInsertRowid);
  }

  /** Hops from one stored time to the next, so the other circuits' rows are never read. */
  private select(table: Table, circuit: string, fromMs: number, toMs: number): HistoryRecord[] {
    return this.store
      .sql<{ timeMs: number; record: Buffer }>(
        `WITH RECURSIVE times (at) AS (
           SELECT min(time_ms) FROM ${table} WHERE time_ms >= :fromMs
           UNION ALL
           SELECT (SELECT min(time_ms) FROM ${table} WHERE time_ms > at) FROM times WHERE at < :toMs
         )
         SELECT at AS timeMs, record FROM times CROSS JOIN ${table}
         WHERE time_ms = at AND at < :toMs
           AND circuit = (SELECT number FROM history_circuits WHERE id = :circuit)`,
      )
      .all({ circuit, fromMs, toMs })
      .map(({ timeMs, record }) => decodeRecord(circuit, timeMs, record));
  }
}
