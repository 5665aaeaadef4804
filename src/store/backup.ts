// A backup is a gzipped SQLite file: the store at one moment, and a table with the other files.
import {
  closeSync,
  createReadStream,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import Database from 'better-sqlite3';
import { errorMessage, InputError } from '../input/problems.js';
import { cannotOpen, refuseEmptied, STORE_FILE } from './store.js';
import { inWorkFolder, writeWorkFile } from './work-folder.js';

export const FILES_TABLE = 'backup_files';
export const FLOW_FOLDER = 'node-red';
/** The site file's path in a backup. All other paths start with the flow folder. */
export const SITE_ENTRY = 'site.yaml';

const GZIP_MAGIC = 0x8b1f;

export interface BackupResult {
  file: string;
  bytes: number;
  includesSiteFile: boolean;
}

/** Installed nodes are left out: `package.json` names them. */
function filesIn(dataFolder: string, path: string): string[] {
  if (!existsSync(join(dataFolder, path))) return [];
  return readdirSync(join(dataFolder, path), { withFileTypes: true }).flatMap((entry) => {
    const child = `${path}/${entry.name}`;
    if (entry.isDirectory()) return entry.name === 'node_modules' ? [] : filesIn(dataFolder, child);
    return entry.isFile() && !/\.(tmp|\$\$\$)$/.test(entry.name) ? [child] : [];
  });
}

function mayReplace(file: string): boolean {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) return true;
  if (!stats.isFile()) return false;
  const start = Buffer.alloc(2);
  const descriptor = openSync(file, 'r');
  const length = readSync(descriptor, start);
  closeSync(descriptor);
  return length === 0 || start.readUInt16LE() === GZIP_MAGIC;
}

function openToRead(dataFolder: string): Database.Database {
  const file = join(dataFolder, STORE_FILE);
  if (!existsSync(file)) {
    const message = 'holds no Heatwarden data. Name the data folder with --data.';
    throw new InputError([{ file: dataFolder, message }]);
  }
  try {
    refuseEmptied(dataFolder);
    const db = new Database(file, { readonly: true });
    db.pragma('user_version');
    return db;
  } catch (error) {
    throw cannotOpen(dataFolder, error);
  }
}

function addFiles(snapshot: string, files: [path: string, source: string][]): void {
  const db = new Database(snapshot);
  try {
    db.exec(`BEGIN; CREATE TABLE ${FILES_TABLE} (path TEXT PRIMARY KEY, content BLOB NOT NULL)`);
    const insert = db.prepare(`INSERT INTO ${FILES_TABLE} VALUES (?, ?)`);
    for (const [path, source] of files) insert.run(path, readFileSync(source));
    db.exec('COMMIT');
  } finally {
    db.close();
  }
}

/** Safe beside the running service. An earlier backup at `file` stays until the new one is whole. */
export async function backUp(
  dataFolder: string,
  file: string,
  siteFile?: string,
): Promise<BackupResult> {
  const db = openToRead(dataFolder);
  try {
    if (!mayReplace(file)) throw new Error('something else has that name');
    mkdirSync(dirname(file), { recursive: true });
    await inWorkFolder(dirname(file), '.heatwarden-backup-', async (workFolder) => {
      const [snapshot, draft] = [join(workFolder, STORE_FILE), join(workFolder, 'draft')];
      db.prepare('VACUUM INTO ?').run(snapshot);

      const files = filesIn(dataFolder, FLOW_FOLDER).map((path): [string, string] => [
        path,
        join(dataFolder, path),
      ]);
      addFiles(snapshot, siteFile === undefined ? files : [...files, [SITE_ENTRY, siteFile]]);

      // It holds password hashes and the site file's secrets.
      const output = writeWorkFile(draft, 0o600);
      await pipeline(createReadStream(snapshot), createGzip({ level: 1 }), output);
      renameSync(draft, file);
    });
    return { file, bytes: statSync(file).size, includesSiteFile: siteFile !== undefined };
  } catch (error) {
    throw new InputError([{ file, message: `the backup was not written: ${errorMessage(error)}` }]);
  } finally {
    db.close();
  }
}
