import { statfsSync } from 'node:fs';
import type { Store } from './store.js';

export interface DiskUse {
  storeBytes: number;
  /** What the store can still grow by, its own unused pages included. Null if that is unknown. */
  freeBytes: number | null;
}

function freeOnDisk(file: string): number | null {
  try {
    const { bavail, bsize } = statfsSync(file);
    return bavail * bsize;
  } catch {
    return null;
  }
}

export function diskUse({ db }: Store): DiskUse {
  const read = (pragma: string): number => db.pragma(pragma, { simple: true }) as number;
  const pageBytes = read('page_size');
  const free = db.memory ? null : freeOnDisk(db.name);
  return {
    storeBytes: read('page_count') * pageBytes,
    freeBytes: free === null ? null : free + read('freelist_count') * pageBytes,
  };
}
