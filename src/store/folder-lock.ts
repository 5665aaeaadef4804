import { join } from 'node:path';
import Database from 'better-sqlite3';
import { errorCode, InputError } from '../input/problems.js';

/**
 * Makes sure that only one service uses a data folder, and gives the way to let go of it.
 * The system drops SQLite's lock when a process dies, so a crash leaves nothing to clean up.
 */
export function lockDataFolder(dataFolder: string): () => void {
  const lock = new Database(join(dataFolder, 'service.lock'), { timeout: 0 });
  try {
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    if (errorCode(error) !== 'SQLITE_BUSY') throw error;
    const message =
      'another Heatwarden is running on this data folder. Stop it, or choose another --data.';
    throw new InputError([{ file: dataFolder, message }]);
  }
  return () => lock.close();
}
