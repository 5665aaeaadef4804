import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { backUp } from '../../src/store/backup.js';
import { restore } from '../../src/store/restore.js';
import { StateTable } from '../../src/store/state.js';
import { Store } from '../../src/store/store.js';
import { tempFile, tempFolder } from '../support/files.js';

/** A data folder whose store and flow both hold `mark`. */
function dataFolderWith(mark) {
  const folder = tempFolder();
  const store = Store.open(folder);
  new StateTable(store, 'test').set('mark', mark);
  store.close();
  mkdirSync(join(folder, 'node-red/node_modules'), { recursive: true });
  writeFileSync(join(folder, 'node-red/flows.json'), mark);
  writeFileSync(join(folder, 'node-red/node_modules', mark), '');
  return folder;
}

function marksIn(folder) {
  const store = Store.open(folder);
  const stored = new StateTable(store, 'test').get('mark');
  store.close();
  return [stored, readFileSync(join(folder, 'node-red/flows.json'), 'utf8')];
}

async function backupWith(mark) {
  const file = join(tempFolder(), 'site.backup');
  await backUp(dataFolderWith(mark), file, tempFile('site.yaml', mark));
  return file;
}

function restoreInto(dataFolder, file, options = {}) {
  const siteFile = join(tempFolder(), 'site.yaml');
  return restore({ file, dataFolder, siteFile, force: true, ...options });
}

function edited(bytes, sql) {
  const db = new Database(gunzipSync(bytes));
  db.exec(sql);
  return gzipSync(db.serialize());
}

describe('a backup', () => {
  it('is one private file that brings back the store, the flow and the site file', async () => {
    const file = await backupWith('old');
    expect(readdirSync(join(file, '..'))).toEqual(['site.backup']);
    expect(statSync(file).mode & 0o077).toBe(0);

    const target = join(tempFolder(), 'new/data');
    const result = await restoreInto(target, file, { force: false });
    expect(marksIn(target)).toEqual(['old', 'old']);
    expect(readFileSync(result.siteFile, 'utf8')).toBe('old');
    expect(existsSync(join(target, 'node-red/node_modules'))).toBe(false);
  });

  it('replaces an earlier backup, but no other file', async () => {
    const file = await backupWith('old');
    const folder = dataFolderWith('new');
    await backUp(folder, file);
    const target = tempFolder();
    await restoreInto(target, file);
    expect(marksIn(target)).toEqual(['new', 'new']);
    await expect(backUp(folder, join(folder, 'heatwarden.db'))).rejects.toThrow(/has that name/);
  });

  it('of a folder without data is refused, and creates nothing', async () => {
    const folder = tempFolder();
    await expect(backUp(join(folder, 'typo'), join(folder, 'b'))).rejects.toThrow(/typo: holds no/);
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe('restoring over data', () => {
  it('needs force, and then deletes nothing', async () => {
    const [file, target] = [await backupWith('old'), dataFolderWith('present')];
    const siteFile = tempFile('site.yaml', 'present');
    await expect(restoreInto(target, file, { force: false })).rejects.toThrow(/--force/);

    const result = await restoreInto(target, file, { siteFile });
    expect(marksIn(target)).toEqual(['old', 'old']);
    expect(marksIn(result.replacedData)).toEqual(['present', 'present']);
    expect(readdirSync(join(target, 'node-red/node_modules'))).toEqual(['present']);
    expect(readFileSync(siteFile, 'utf8')).toBe('present');
    expect(readFileSync(result.siteFile, 'utf8')).toBe('old');
  });

  it('works when the store there is damaged', async () => {
    const target = dataFolderWith('present');
    writeFileSync(join(target, 'heatwarden.db'), 'x'.repeat(5000));
    await restoreInto(target, await backupWith('old'));
    expect(marksIn(target)).toEqual(['old', 'old']);
  });

  const notWhole = /not a whole Heatwarden backup/;
  it.each([
    ['cut short', (bytes) => bytes.subarray(0, -20), notWhole],
    ['with a changed byte', (bytes) => bytes.with(600, bytes[600] ^ 1), notWhole],
    ['that is empty', () => '', notWhole],
    ['that is text', () => 'version: 1', notWhole],
    ['that is another archive', () => gzipSync('x'.repeat(2000)), notWhole],
    ['of a newer format', (bytes) => edited(bytes, 'PRAGMA user_version = 99'), /bad: .*newer/],
    [
      'with a path outside its folder',
      (bytes) => edited(bytes, "INSERT INTO backup_files VALUES ('node-red/../../x', x'00')"),
      notWhole,
    ],
  ])('from a file %s changes nothing', async (_, spoil, message) => {
    const file = tempFile('bad', spoil(readFileSync(await backupWith('old'))));
    const target = dataFolderWith('present');
    await expect(restoreInto(target, file)).rejects.toThrow(message);
    expect(marksIn(target)).toEqual(['present', 'present']);
    expect(readdirSync(target).filter((name) => !/^(heatwarden|service)\./.test(name))).toEqual([
      'node-red',
    ]);
  });
});
