import type { Clock } from '../time/clock.js';
import { isoTime } from '../time/durations.js';
import type { Store } from './store.js';

/** Follows the name of a token that shares it with a user. No name can hold brackets. */
export const TOKEN_MARK = ' (token)';

/** Who did what. */
export interface AuditEntry {
  timeMs: number;
  actor: string;
  /** A short code, such as `alarm-acknowledged`. */
  action: string;
  subject: string;
  detail?: string;
}

export interface AuditView {
  id: number;
  time: string;
  actor: string;
  /** The actor was a script's token, and not a person. */
  byToken: boolean;
  action: string;
  subject: string;
  detail: string;
}

function isToken(store: Store, actor: string): boolean {
  if (actor.endsWith(TOKEN_MARK)) return true;
  const holds = (table: string): boolean =>
    store.sql(`SELECT 1 FROM ${table} WHERE name = ? COLLATE BINARY`).get(actor) !== undefined;
  try {
    return holds('tokens') && !holds('users');
  } catch {
    // Damaged accounts must not take with them the change that is being recorded.
    return false;
  }
}

/** Call it in the transaction of the change that it records. */
export function addAudit(store: Store, entry: AuditEntry): void {
  store
    .sql(
      `INSERT INTO audit (time_ms, actor, action, subject, detail, by_token)
       VALUES (@timeMs, @actor, @action, @subject, @detail, @byToken)`,
    )
    .run({
      ...entry,
      timeMs: Math.round(entry.timeMs),
      detail: entry.detail ?? '',
      byToken: Number(isToken(store, entry.actor)),
    });
}

/** For what has happened whether or not the disk takes note of it. */
export function tryAudit(
  { store, clock }: { store: Store; clock: Clock },
  entry: Omit<AuditEntry, 'timeMs'>,
): void {
  store.tryWrite(() => addAudit(store, { ...entry, timeMs: clock.now().timeMs }));
}

/** Newest first. `before` is an entry's id, for paging. */
export function listAudit(
  store: Store,
  limit: number,
  before = Number.MAX_SAFE_INTEGER,
): AuditView[] {
  return store
    .sql<Omit<AuditView, 'time' | 'byToken'> & { timeMs: number; byToken: number }>(
      `SELECT id, time_ms AS timeMs, actor, action, subject, detail, by_token AS byToken
       FROM audit WHERE id < ? ORDER BY id DESC LIMIT ?`,
    )
    .all(before, limit)
    .map(({ timeMs, byToken, ...entry }) => ({
      ...entry,
      byToken: byToken === 1,
      time: isoTime(timeMs),
    }));
}
