import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { errorCode, errorMessage, InputError } from '../input/problems.js';
import { migrate, requireKnownFormat } from './migrations.js';

export const STORE_FILE = 'heatwarden.db';

/** The disk did not take a write. The API answers 503 on it. */
export class StorageError extends Error {}

const DISK_ERRORS = /^SQLITE_(FULL|READONLY|IOERR|CANTOPEN|CORRUPT|NOTADB|BUSY|PERM)/;
const DAMAGE = /^SQLITE_(CORRUPT|NOTADB)/;

const CACHE_KIB = 4096;
const LARGEST_IDLE_LOG_BYTES = 16 * 1024 * 1024;

export function isDiskError(error: unknown): boolean {
  return error instanceof StorageError || DISK_ERRORS.test(errorCode(error) ?? '');
}

export function cannotOpen(dataFolder: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  if (!DAMAGE.test(errorCode(error) ?? '')) {
    const message = `cannot open the data folder: ${errorMessage(error)}`;
    return new InputError([{ file: dataFolder, message }]);
  }
  const message =
    `is damaged (${errorMessage(error)}). ` +
    'Bring back a backup with "heatwarden restore --force", or move the file away to start empty.';
  return new InputError([{ file: join(dataFolder, STORE_FILE), message }]);
}

/** The SQLite database of a data folder. Commands may open it beside the running service. */
export class Store {
  /** Why the last write failed, until one succeeds. */
  fault: string | undefined;
  private readonly statements = new Map<string, Database.Statement>();

  private constructor(readonly db: Database.Database) {
    try {
      requireKnownFormat(db);
      db.pragma('journal_mode = WAL');
      // What was confirmed to a user must survive a power cut.
      db.pragma('synchronous = FULL');
      db.pragma(`cache_size = -${CACHE_KIB}`);
      db.pragma(`journal_size_limit = ${LARGEST_IDLE_LOG_BYTES}`);
      migrate(db);
    } catch (error) {
      db.close();
      throw error;
    }
  }

  static open(dataFolder: string): Store {
    try {
      mkdirSync(dataFolder, { recursive: true, mode: 0o700 });
      return new Store(new Database(join(dataFolder, STORE_FILE)));
    } catch (error) {
      throw cannotOpen(dataFolder, error);
    }
  }

  static inMemory(): Store {
    return new Store(new Database(':memory:'));
  }

  /**
   * A prepared statement, kept for reuse. In one that runs often, write `LIMIT +?`: with a bare
   * parameter there, SQLite prepares the statement again at every run.
   */
  sql<Row = unknown>(source: string): Database.Statement<unknown[], Row> {
    let statement = this.statements.get(source);
    if (!statement) this.statements.set(source, (statement = this.db.prepare(source)));
    return statement as Database.Statement<unknown[], Row>;
  }

  /** The first column of a query's first row. */
  number(source: string, ...parameters: unknown[]): number | null {
    const statement = this.sql<number | null>(source).pluck();
    return statement.get(...parameters) ?? null;
  }

  /** Runs `changes` as one transaction. Throws a StorageError if the disk does not take it. */
  write<T>(changes: () => T): T {
    if (this.db.inTransaction) return changes();
    try {
      const changesBefore = this.fault === undefined ? null : this.changeCount();
      const result = this.db.transaction(changes).immediate();
      // A transaction that changes nothing goes through on a full disk too.
      if (changesBefore !== null && this.changeCount() !== changesBefore) this.fault = undefined;
      return result;
    } catch (error) {
      if (!isDiskError(error)) throw error;
      this.fault = errorMessage(error);
      throw new StorageError(`The data could not be saved: ${this.fault}`);
    }
  }

  /** As `write`, for work that must go on without a disk. Gives whether it was saved. */
  tryWrite(changes: () => void): boolean {
    try {
      this.write(changes);
      return true;
    } catch (error) {
      if (error instanceof StorageError) return false;
      throw error;
    }
  }

  /**
   * The last connection to close deletes SQLite's two side files, and without them the store cannot
   * be opened on a disk that has become full or read-only. A reader leaves them, so one closes last.
   */
  close(): void {
    let reader: Database.Database | undefined;
    try {
      if (this.db.memory || !this.db.open) return;
      reader = new Database(this.db.name, { readonly: true });
      reader.pragma('user_version');
      this.db.pragma('busy_timeout = 0');
      this.db.pragma('wal_checkpoint(TRUNCATE)');
    } catch {
      // Everything is in the log already, and the next start reads it from there.
    } finally {
      this.db.close();
      reader?.close();
    }
  }

  private changeCount(): number | null {
    return this.number('SELECT total_changes()');
  }
}
