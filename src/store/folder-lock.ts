import { join } from 'node:path';
import Database from 'better-sqlite3';
import { errorCode, InputError } from '../input/problems.js';
import { cannotOpen, isDiskError, LOCK_FILE } from './store.js';

/**
 * Makes sure that only one service uses a data folder, and gives the way to let go of it.
 * The system drops SQLite's lock when a process dies, so a crash leaves nothing to clean up.
 */
export function lockDataFolder(dataFolder: string): () => void {
  let lock: Database.Database | undefined;
  try {
    lock = new Database(join(dataFolder, LOCK_FILE), { timeout: 0 });
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    lock?.close();
    if (errorCode(error) === 'SQLITE_BUSY') {
      const message =
        'another Heatwarden is running on this data folder. Stop it, or choose another --data.';
      throw new InputError([{ file: dataFolder, message }]);
    }
    // A disk that takes no lock takes no data either, and the cables must still be watched.
    if (!isDiskError(error)) throw cannotOpen(dataFolder, error);
  }
  return () => lock?.close();
}
