import {
  createReadStream,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import Database from 'better-sqlite3';
import { errorCode, errorMessage, InputError } from '../input/problems.js';
import { FILES_TABLE, FLOW_FOLDER, SITE_ENTRY } from './backup.js';
import { replaceFile } from './files.js';
import { lockDataFolder } from './folder-lock.js';
import { requireKnownFormat } from './migrations.js';
import { Store, STORE_FILE } from './store.js';
import { inWorkFolder, writeWorkFile } from './work-folder.js';

/** The store comes last, so that a restore that is cut short has not left one behind. */
const RESTORED = [FLOW_FOLDER, `${STORE_FILE}-shm`, `${STORE_FILE}-wal`, STORE_FILE];
const NOT_A_BACKUP = /^(Z_|SQLITE_(NOTADB|CORRUPT|ERROR))/;

export interface RestoreOptions {
  file: string;
  dataFolder: string;
  /** Where the site file goes if there is none. One that is there is never overwritten. */
  siteFile: string;
  /** Whether data that is in the folder may be moved aside. */
  force: boolean;
}

export interface RestoreResult {
  dataFolder: string;
  /** Where the data went that was in the folder before. */
  replacedData: string | null;
  /** Where the backup's site file is now, if it held one. */
  siteFile: string | null;
}

function damaged(file: string, reason: string): InputError {
  return new InputError([{ file, message: `is not a whole Heatwarden backup (${reason})` }]);
}

function isInFlowFolder(path: string): boolean {
  const [first, ...rest] = path.split(/[/\\]/);
  return first === FLOW_FOLDER && rest.length > 0 && !rest.includes('..');
}

/** Unpacks and checks everything in `folder`, before anything that exists is touched. */
async function unpack(file: string, folder: string): Promise<void> {
  const storeFile = join(folder, STORE_FILE);
  const output = writeWorkFile(storeFile);
  await pipeline(createReadStream(file), createGunzip(), output);

  const db = new Database(storeFile);
  try {
    requireKnownFormat(db, file);
    const verdict = db.pragma('quick_check', { simple: true });
    if (verdict !== 'ok') throw damaged(file, String(verdict));
    const files = db.prepare<[], { path: string; content: Buffer }>(`SELECT * FROM ${FILES_TABLE}`);
    for (const { path, content } of files.all()) {
      if (path !== SITE_ENTRY && !isInFlowFolder(path)) throw damaged(file, `it holds ${path}`);
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      replaceFile(join(folder, path), content);
    }
    db.exec(`DROP TABLE ${FILES_TABLE}`);
  } finally {
    db.close();
  }
  Store.open(folder).close();
}

function move(names: string[], from: string, to: string): void {
  for (const name of names.filter((each) => existsSync(join(from, each)))) {
    renameSync(join(from, name), join(to, name));
  }
}

function moveDataAside(dataFolder: string): string | null {
  if (!RESTORED.some((name) => existsSync(join(dataFolder, name)))) return null;
  const aside = mkdtempSync(join(dataFolder, 'replaced-'));
  move(RESTORED.toReversed(), dataFolder, aside);
  return aside;
}

function placeSiteFile(unpacked: string, { siteFile, dataFolder }: RestoreOptions): string | null {
  if (!existsSync(unpacked)) return null;
  const content = readFileSync(unpacked);
  try {
    if (!existsSync(siteFile)) replaceFile(siteFile, content);
    if (content.equals(readFileSync(siteFile))) return siteFile;
  } catch {
    // The data folder is known to take it.
  }
  const beside = join(dataFolder, 'restored-site.yaml');
  replaceFile(beside, content);
  return beside;
}

async function restoreLocked(options: RestoreOptions): Promise<RestoreResult> {
  const { file, dataFolder, force } = options;
  if (!force && existsSync(join(dataFolder, STORE_FILE))) {
    const message = 'already holds data. Choose another --data, or add --force to move it aside.';
    throw new InputError([{ file: dataFolder, message }]);
  }
  return inWorkFolder(dataFolder, '.restoring-', async (unpacked) => {
    await unpack(file, unpacked);
    // The backup holds no installed nodes, and its flow may need those that are here.
    mkdirSync(join(unpacked, FLOW_FOLDER), { recursive: true });
    move([`${FLOW_FOLDER}/node_modules`], dataFolder, unpacked);
    const replacedData = moveDataAside(dataFolder);
    move(RESTORED, unpacked, dataFolder);
    const siteFile = placeSiteFile(join(unpacked, SITE_ENTRY), options);
    return { dataFolder, replacedData, siteFile };
  });
}

/** Refuses while a service runs on the folder. Nothing that was there is deleted. */
export async function restore(options: RestoreOptions): Promise<RestoreResult> {
  const { file, dataFolder } = options;
  let unlock: (() => void) | undefined;
  try {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
      throw new InputError([{ file, message: 'there is no such file' }]);
    }
    mkdirSync(dataFolder, { recursive: true, mode: 0o700 });
    unlock = lockDataFolder(dataFolder);
    return await restoreLocked(options);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (NOT_A_BACKUP.test(errorCode(error) ?? '')) throw damaged(file, errorMessage(error));
    throw new InputError([{ file, message: `was not restored: ${errorMessage(error)}` }]);
  } finally {
    unlock?.();
  }
}
