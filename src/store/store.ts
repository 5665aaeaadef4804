import { existsSync, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { errorCode, errorMessage, InputError } from '../input/problems.js';
import { migrate, requireKnownFormat } from './migrations.js';

export const STORE_FILE = 'heatwarden.db';
export const LOCK_FILE = 'service.lock';
export const RESTORE_ADVICE =
  'Bring back a backup with "heatwarden restore --force", or move the file away to start empty.';

/** The disk did not take a write. The API answers 503 on it. */
export class StorageError extends Error {}

const DISK_ERRORS = /^SQLITE_(FULL|READONLY|IOERR|CANTOPEN|CORRUPT|NOTADB|BUSY|PERM)/;
const DAMAGE = /^SQLITE_(CORRUPT|NOTADB)/;

const SMALLEST_STORE_BYTES = 512;
const CACHE_KIB = 4096;
const LARGEST_IDLE_LOG_BYTES = 16 * 1024 * 1024;

export function isDiskError(error: unknown): boolean {
  return error instanceof StorageError || DISK_ERRORS.test(errorCode(error) ?? '');
}

export function isDamage(error: unknown): boolean {
  return DAMAGE.test(errorCode(error) ?? '');
}

function damaged(dataFolder: string, reason: string): InputError {
  const message = `is damaged (${reason}). ${RESTORE_ADVICE}`;
  return new InputError([{ file: join(dataFolder, STORE_FILE), message }]);
}

export function cannotOpen(dataFolder: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  if (isDamage(error)) return damaged(dataFolder, errorMessage(error));
  const message = `cannot open the data folder: ${errorMessage(error)}`;
  return new InputError([{ file: dataFolder, message }]);
}

/** SQLite would take an emptied file for a new store, which knows of no trip and no lock-out. */
export function refuseEmptied(dataFolder: string): void {
  const wasUsed = [LOCK_FILE, `${STORE_FILE}-wal`].some((name) =>
    existsSync(join(dataFolder, name)),
  );
  const size = statSync(join(dataFolder, STORE_FILE), { throwIfNoEntry: false })?.size ?? Infinity;
  if (wasUsed && size < SMALLEST_STORE_BYTES) {
    throw damaged(dataFolder, 'it is empty, though it has been in use');
  }
}

/** The SQLite database of a data folder. Commands may open it beside the running service. */
export class Store {
  /** What is known to be damaged. No later write mends it, so it stands until a restart. */
  damage: string | undefined;
  /** Why the last write failed, until one succeeds. */
  private refusal: string | undefined;
  /** Who holds work that was refused, and why. Another's small write may pass all the same. */
  private readonly waiting = new Map<object, string>();
  private readonly tables: string[];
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
      const names = db.prepare<[], string>("SELECT name FROM sqlite_schema WHERE type = 'table'");
      this.tables = names.pluck().all();
    } catch (error) {
      db.close();
      throw error;
    }
  }

  static open(dataFolder: string): Store {
    try {
      mkdirSync(dataFolder, { recursive: true, mode: 0o700 });
      refuseEmptied(dataFolder);
      return new Store(new Database(join(dataFolder, STORE_FILE)));
    } catch (error) {
      throw cannotOpen(dataFolder, error);
    }
  }

  static inMemory(): Store {
    return new Store(new Database(':memory:'));
  }

  /** Why not everything is being saved, while that is so. */
  get fault(): string | undefined {
    const [waitingFor] = this.waiting.values();
    return this.damage ?? waitingFor ?? this.refusal;
  }

  /** Whether only a new write can show that the fault is over. */
  get needsProbe(): boolean {
    return this.refusal !== undefined && this.damage === undefined && this.waiting.size === 0;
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
  write<T>(changes: () => T, holder?: object): T {
    if (holder) this.waiting.delete(holder);
    if (this.db.inTransaction) return changes();
    try {
      const changesBefore = this.refusal === undefined ? null : this.changeCount();
      const result = this.db.transaction(changes).immediate();
      // A transaction that changes nothing goes through on a full disk too.
      if (changesBefore !== null && this.changeCount() !== changesBefore) this.refusal = undefined;
      return result;
    } catch (error) {
      if (!isDiskError(error)) throw error;
      this.noteDamage(error);
      this.refusal = errorMessage(error);
      throw new StorageError(`The data could not be saved: ${this.damage ?? this.refusal}`);
    }
  }

  /**
   * As `write`, for work that must go on without a disk. Gives whether it was saved. Name a `holder`
   * that will try again, and the fault stands until it has succeeded.
   */
  tryWrite(changes: () => void, holder?: object): boolean {
    try {
      this.write(changes, holder);
      return true;
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      if (holder) this.waiting.set(holder, this.refusal ?? error.message);
      return false;
    }
  }

  /** For what the watch can do without. Undefined if it lies in a damaged part, which is noted. */
  tryRead<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.noteDamage(error);
      return undefined;
    }
  }

  /** Reads the first row of each table from the disk, and gives `damage`. A full check takes minutes. */
  findDamage(): string | undefined {
    const isUnreadable = (table: string): boolean => {
      try {
        this.db.prepare(`SELECT * FROM "${table}" NOT INDEXED LIMIT 1`).get();
        return false;
      } catch (error) {
        return isDamage(error);
      }
    };
    this.db.pragma('shrink_memory');
    const lost = this.tables.filter(isUnreadable);
    if (lost.length > 0) this.damage = `the store is damaged in ${lost.join(', ')}`;
    return this.damage;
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

  private noteDamage(error: unknown): void {
    if (!isDamage(error) || this.damage !== undefined) return;
    this.damage = this.findDamage() ?? 'the store is damaged';
  }

  private changeCount(): number | null {
    return this.number('SELECT total_changes()');
  }
}
