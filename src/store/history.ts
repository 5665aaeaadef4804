import { absorb, coarsen, intervalStart, type HistoryRecord } from '../history/record.js';
import { HOUR_MS } from '../time/durations.js';
import { queueInterval } from './influx-queue.js';
import { decodeRecord, encodeRecord, unpack, type PackedRecords } from './record-codec.js';
import type { Store } from './store.js';

export interface StoredRecord extends HistoryRecord {
  application: string;
}

/** A circuit's records in a span. Most are still packed, as they may only be wanted in steps. */
export interface Stretch {
  packed: PackedRecords;
  loose: HistoryRecord[];
}

/** In time order, with the records within each step merged. */
export function inSteps({ packed, loose }: Stretch, stepMs: number): HistoryRecord[] {
  const records = unpack(packed, stepMs);
  if (loose.length === 0) return records;
  const inOrder = records.concat(loose).sort((a, b) => a.timeMs - b.timeMs);
  return coarsen(inOrder, stepMs);
}

export type ApplicationOf = (circuit: string) => string;

/**
 * Many records as one row, as a Buffer for each would take most of the time of a year's trend.
 * SQLite joins them as text, but copies by length, so zero bytes and invalid UTF-8 come through.
 */
const PACKED = `json_group_array(time_ms) AS times, json_group_array(length(record)) AS lengths,
  CAST(group_concat(record, '') AS BLOB) AS bytes`;

interface PackedRow {
  times: string;
  lengths: string;
  bytes: Buffer | null;
}

/** The times in [:fromMs, :toMs) that have interval records, found without reading their rows. */
export const INTERVAL_TIMES = `
  WITH RECURSIVE times (at) AS (
    SELECT min(time_ms) FROM history WHERE time_ms >= :fromMs
    UNION ALL
    SELECT (SELECT min(time_ms) FROM history WHERE time_ms > at) FROM times WHERE at < :toMs
  )`;

const OPEN_HOURS = 'SELECT time_ms FROM history_hours WHERE summed_through IS NOT NULL';
const NUMBER_OF_CIRCUIT = '(SELECT number FROM history_circuits WHERE id = :circuit)';

/** The history of circuits: one record per interval for a while, and one per hour for years. */
export class HistoryTable {
  constructor(private readonly store: Store) {}

  /** Stores interval records and queues them for InfluxDB. Call it inside `store.write`. */
  append(records: readonly HistoryRecord[], applicationOf: ApplicationOf): void {
    const accepted = new Map<number, boolean>();
    for (const record of records) {
      const { timeMs } = record;
      if (!accepted.has(timeMs)) accepted.set(timeMs, this.beginInterval(timeMs));
      if (accepted.get(timeMs)) this.put(record, applicationOf(record.circuit));
    }
  }

  /** Stores the records of an hour that has no interval records. Call it inside `store.write`. */
  closeHour(hourMs: number, records: Iterable<StoredRecord>): void {
    for (const record of records) {
      this.store
        .sql('REPLACE INTO history_hourly VALUES (?, ?, ?)')
        .run(this.numberOf(record.circuit, record.application), hourMs, encodeRecord(record));
    }
    this.store.sql('INSERT OR IGNORE INTO history_hours VALUES (?, 0, NULL)').run(hourMs);
  }

  /** The hours that have interval records but no up-to-date hourly ones, oldest first. */
  openHours(): number[] {
    return this.store.sql<number>(`${OPEN_HOURS} ORDER BY 1`).pluck().all();
  }

  /** The first time at or after `fromMs` that has interval records. */
  nextIntervalMs(fromMs: number): number | null {
    return this.store.number('SELECT min(time_ms) FROM history WHERE time_ms >= ?', fromMs);
  }

  /** The last time before `toMs` that has interval records. */
  lastIntervalMs(toMs = Number.MAX_SAFE_INTEGER): number | null {
    return this.store.number('SELECT max(time_ms) FROM history WHERE time_ms < ?', toMs);
  }

  /** Whether no hour that overlaps [fromMs, toMs) has been reduced to its hourly records. */
  isDetailed(fromMs: number, toMs: number): boolean {
    const sql = 'SELECT 1 FROM history_hours WHERE time_ms > ? AND time_ms < ? AND NOT detailed';
    return this.store.number(sql, fromMs - HOUR_MS, toMs) === null;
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
    return unpack(this.intervalStretch(circuit, fromMs, toMs).packed);
  }

  /** A circuit's hourly records that start in [fromMs, toMs), the hours still open included. */
  hours(circuit: string, fromMs: number, toMs: number): HistoryRecord[] {
    return inSteps(this.hourStretch(circuit, fromMs, toMs), HOUR_MS);
  }

  intervalStretch(circuit: string, fromMs: number, toMs: number): Stretch {
    const sql = `${INTERVAL_TIMES} SELECT ${PACKED} FROM times CROSS JOIN history
      WHERE time_ms = at AND at < :toMs AND circuit = ${NUMBER_OF_CIRCUIT}`;
    return { packed: this.select(sql, circuit, fromMs, toMs), loose: [] };
  }

  hourStretch(circuit: string, fromMs: number, toMs: number): Stretch {
    const sql = `SELECT ${PACKED} FROM history_hourly
      WHERE circuit = ${NUMBER_OF_CIRCUIT} AND time_ms >= :fromMs AND time_ms < :toMs
      AND time_ms NOT IN (${OPEN_HOURS})`;
    const loose = this.openHours()
      .filter((hourMs) => hourMs >= fromMs && hourMs < toMs)
      .flatMap((hourMs) =>
        inSteps(this.intervalStretch(circuit, hourMs, hourMs + HOUR_MS), HOUR_MS),
      );
    return { packed: this.select(sql, circuit, fromMs, toMs), loose };
  }

  /** An hour whose intervals are gone takes no more: summing it again would lose what it holds. */
  private beginInterval(timeMs: number): boolean {
    const hourMs = intervalStart(timeMs, HOUR_MS);
    if (!this.isDetailed(hourMs, hourMs + HOUR_MS)) return false;
    this.store
      .sql(
        `INSERT INTO history_hours VALUES (?, 1, 0)
         ON CONFLICT DO UPDATE SET summed_through = 0 WHERE summed_through IS NOT 0`,
      )
      .run(hourMs);
    queueInterval(this.store, timeMs);
    return true;
  }

  private put(record: HistoryRecord, application: string): void {
    const { circuit, timeMs } = record;
    const { changes } = this.store
      .sql(
        `INSERT OR IGNORE INTO history
         VALUES (?, (SELECT number FROM history_circuits WHERE id = ? AND application = ?), ?)`,
      )
      .run(timeMs, circuit, application, encodeRecord(record));
    if (changes > 0) return;

    // The circuit is new or has changed, or a restart has given the interval a second part.
    const [earlier] = this.intervals(circuit, timeMs, timeMs + 1);
    if (earlier) absorb(earlier, record);
    this.store
      .sql('REPLACE INTO history VALUES (?, ?, ?)')
      .run(timeMs, this.numberOf(circuit, application), encodeRecord(earlier ?? record));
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

  private select(sql: string, circuit: string, fromMs: number, toMs: number): PackedRecords {
    const row = this.store.sql<PackedRow>(sql).get({ circuit, fromMs, toMs });
    const numbers = (json = '[]'): number[] => JSON.parse(json) as number[];
    const bytes = row?.bytes ?? Buffer.alloc(0);
    return { circuit, timesMs: numbers(row?.times), lengths: numbers(row?.lengths), bytes };
  }
}
