// The results of self-tests and of disinfection attempts.
import type { DisinfectionResult, SelfTestResult } from '../control/model.js';
import { DAY_MS } from '../time/durations.js';
import type { Store } from './store.js';

type Table = 'self_tests' | 'disinfections';

/** Both ends are included. Left out, it is everything. */
export interface ResultRange {
  fromMs?: number;
  toMs?: number;
  limit?: number;
}

/** A daily test makes many rows. Disinfections are hygiene records, and are all kept. */
const SELF_TESTS_KEPT_MS = 2 * 366 * DAY_MS;

function add(store: Store, table: Table, result: { circuit: string; time: string }): void {
  store
    .sql(`INSERT OR REPLACE INTO ${table} (circuit, time_ms, json) VALUES (?, ?, ?)`)
    .run(result.circuit, Date.parse(result.time), JSON.stringify(result));
}

function list<T>(store: Store, table: Table, circuit: string, range: ResultRange): T[] {
  const { fromMs = 0, toMs = Number.MAX_SAFE_INTEGER, limit = -1 } = range;
  return store
    .sql<{ json: string }>(
      `SELECT json FROM ${table} WHERE circuit = ? AND time_ms BETWEEN ? AND ?
       ORDER BY time_ms DESC LIMIT +?`,
    )
    .all(circuit, fromMs, toMs, limit)
    .map(({ json }) => JSON.parse(json) as T);
}

/** Call it inside `store.write`. */
export function addSelfTest(store: Store, result: SelfTestResult): void {
  add(store, 'self_tests', result);
  store
    .sql('DELETE FROM self_tests WHERE circuit = ? AND time_ms < ?')
    .run(result.circuit, Date.parse(result.time) - SELF_TESTS_KEPT_MS);
}

/** Call it inside `store.write`. */
export function addDisinfection(store: Store, result: DisinfectionResult): void {
  add(store, 'disinfections', result);
}

/** Newest first. */
export function listSelfTests(
  store: Store,
  circuit: string,
  range: ResultRange = {},
): SelfTestResult[] {
  return list(store, 'self_tests', circuit, range);
}

/** Newest first. */
export function listDisinfections(
  store: Store,
  circuit: string,
  range: ResultRange = {},
): DisinfectionResult[] {
  return list(store, 'disinfections', circuit, range);
}
