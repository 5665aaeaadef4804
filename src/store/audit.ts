import { isoTime } from '../time/durations.js';
import type { Store } from './store.js';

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
  action: string;
  subject: string;
  detail: string;
}

/** Call it in the transaction of the change that it records. */
export function addAudit(store: Store, entry: AuditEntry): void {
  store
    .sql('INSERT INTO audit (time_ms, actor, action, subject, detail) VALUES (?, ?, ?, ?, ?)')
    .run(Math.round(entry.timeMs), entry.actor, entry.action, entry.subject, entry.detail ?? '');
}

/** Newest first. `before` is an entry's id, for paging. */
export function listAudit(
  store: Store,
  limit: number,
  before = Number.MAX_SAFE_INTEGER,
): AuditView[] {
  return store
    .sql<Omit<AuditView, 'time'> & { timeMs: number }>(
      `SELECT id, time_ms AS timeMs, actor, action, subject, detail
       FROM audit WHERE id < ? ORDER BY id DESC LIMIT ?`,
    )
    .all(before, limit)
    .map(({ timeMs, ...entry }) => ({ ...entry, time: isoTime(timeMs) }));
}
