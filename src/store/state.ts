import type { Store } from './store.js';

/** JSON values by key, for state that must outlast a restart. Write inside `store.write`. */
export class StateTable<T> {
  constructor(
    private readonly store: Store,
    private readonly scope: string,
  ) {}

  get(key: string): T | undefined {
    const row = this.store
      .sql<{ json: string }>('SELECT json FROM state WHERE scope = ? AND key = ?')
      .get(this.scope, key);
    return row && (JSON.parse(row.json) as T);
  }

  all(): Map<string, T> {
    const rows = this.store
      .sql<{ key: string; json: string }>('SELECT key, json FROM state WHERE scope = ?')
      .all(this.scope);
    return new Map(rows.map(({ key, json }) => [key, JSON.parse(json) as T]));
  }

  set(key: string, value: T): void {
    this.store
      .sql('INSERT OR REPLACE INTO state (scope, key, json) VALUES (?, ?, ?)')
      .run(this.scope, key, JSON.stringify(value));
  }

  delete(key: string): void {
    this.store.sql('DELETE FROM state WHERE scope = ? AND key = ?').run(this.scope, key);
  }
}
