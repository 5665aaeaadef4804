import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Records } from '../../service/maintenance/logbook.js';
import { loadSiteFor } from '../../site/partial-load.js';
import { Store, STORE_FILE } from '../../store/store.js';
import { systemClock } from '../../time/clock.js';

export interface RecordOptions {
  site: string;
  data: string;
  json?: boolean;
}

export function hasStore(dataFolder: string): boolean {
  return existsSync(join(dataFolder, STORE_FILE));
}

/** Work that only reads leaves no data folder behind where there was none. */
export async function withRecords<T>(
  options: RecordOptions,
  access: 'read' | 'write',
  work: (records: Records) => Promise<T>,
): Promise<T> {
  const { site } = loadSiteFor(['maintenance', 'history', 'diagnosis', 'alarms'], options.site);
  const onDisk = access === 'write' || hasStore(options.data);
  const store = onDisk ? Store.open(options.data) : Store.inMemory();
  try {
    return await work({ site, store, clock: systemClock });
  } finally {
    store.close();
  }
}
