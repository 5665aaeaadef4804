import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { errorCode, errorMessage, InputError } from '../input/problems.js';
import { migrate } from './migrations.js';

export const STORE_FILE = 'heatwarden.db';

/** The disk did not take a write. The API answers 503 on it. */
export class StorageError extends Error {}

const DISK_ERRORS = /^SQLITE_(FULL|READONLY|IOERR|CANTOPEN|CORRUPT|NOTADB|BUSY|PERM)/;

/** The SQLite database of a data folder. Commands may open it beside the running service. */
export class Store {
  /** Why the last write failed, until one succeeds. */
  fault: string | undefined;
  private readonly statements = new Map<string, Database.Statement>();

  private constructor(readonly db: Database.Database) {
    db.pragma('journal_mode = WAL');
    // What was confirmed to a user must survive a power cut.
    db.pragma('synchronous = FULL');
    migrate(db);
  }

  static open(dataFolder: string): Store {
    try {
      mkdirSync(dataFolder, { recursive: true, mode: 0o700 });
      return new Store(new Database(join(dataFolder, STORE_FILE)));
    } catch (error) {
      if (error instanceof InputError) throw error;
      const message = `cannot open the data folder: ${errorMessage(error)}`;
      throw new InputError([{ file: dataFolder, message }]);
    }
  }

  static inMemory(): Store {
    return new Store(new Database(':memory:'));
  }

  /** A prepared statement, kept for reuse. */
  sql<Row = unknown>(source: string): Database.Statement<unknown[], Row> {
    let statement = this.statements.get(source);
    if (!statement) this.statements.set(source, (statement = this.db.prepare(source)));
    return statement as Database.Statement<unknown[], Row>;
  }

  /** Runs `changes` as one transaction. Throws a StorageError if the disk does not take it. */
  write<T>(changes: () => T): T {
    if (this.db.inTransaction) return changes();
    try {
      const result = this.db.transaction(changes).immediate();
      this.fault = undefined;
      return result;
    } catch (error) {
      if (!DISK_ERRORS.test(errorCode(error) ?? '')) throw error;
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

  close(): void {
    this.db.close();
  }
}
