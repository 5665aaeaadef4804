import {
  createWriteStream,
  mkdtempSync,
  openSync,
  readdirSync,
  rmSync,
  type WriteStream,
} from 'node:fs';
import { join } from 'node:path';
import { lockDataFolder } from './folder-lock.js';

function remove(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
}

function removeIfAbandoned(folder: string): void {
  try {
    lockDataFolder(folder)();
    remove(folder);
  } catch {
    // Another command is at work in it, or it is another user's.
  }
}

/** Creates the file at once: one that appears while the folder is being removed would keep it there. */
export function writeWorkFile(file: string, mode?: number): WriteStream {
  return createWriteStream(file, { fd: openSync(file, 'w', mode), flush: true });
}

/**
 * Gives `work` a new folder in `parent`, which goes when the work or the process ends. One that a
 * kill or a power cut has left behind goes with the next call.
 */
export async function inWorkFolder<T>(
  parent: string,
  prefix: string,
  work: (folder: string) => Promise<T>,
): Promise<T> {
  const isOurs = (name: string): boolean =>
    name.startsWith(prefix) && /^[A-Za-z0-9]{6}$/.test(name.slice(prefix.length));
  for (const entry of readdirSync(parent, { withFileTypes: true })) {
    if (entry.isDirectory() && isOurs(entry.name)) removeIfAbandoned(join(parent, entry.name));
  }
  const folder = mkdtempSync(join(parent, prefix));
  const unlock = lockDataFolder(folder);
  const cleanUp = (): void => {
    unlock();
    remove(folder);
  };
  process.once('exit', cleanUp);
  try {
    return await work(folder);
  } finally {
    process.off('exit', cleanUp);
    cleanUp();
  }
}
