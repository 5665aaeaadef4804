import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { lockDataFolder } from '../../src/store/folder-lock.js';
import { formatOf, migrate } from '../../src/store/migrations.js';
import { StateTable } from '../../src/store/state.js';
import { StorageError, Store, STORE_FILE } from '../../src/store/store.js';
import { tempFile, tempFolder } from '../support/files.js';

describe('opening a store', () => {
  it('refuses one of a newer format, and leaves it untouched', () => {
    const folder = tempFolder();
    const file = join(folder, STORE_FILE);
    const newer = new Database(file);
    newer.pragma('user_version = 99');
    newer.close();
    const before = readFileSync(file);
    expect(() => Store.open(folder)).toThrow(/heatwarden\.db: written by a newer .*format 99/);
    expect(readFileSync(file)).toEqual(before);
  });

  it('says what to do about a damaged one', () => {
    const folder = tempFolder();
    writeFileSync(join(folder, STORE_FILE), 'not a database, but long enough for a header');
    expect(() => Store.open(folder)).toThrow(/heatwarden\.db: is damaged .*heatwarden restore/);
  });

  it('names a data folder that cannot be made', () => {
    expect(() => Store.open(tempFile('data', ''))).toThrow(/data: cannot open the data folder/);
  });
});

describe('migrations', () => {
  const first = 'CREATE TABLE a (x); INSERT INTO a VALUES (1);';

  it('take only the missing steps', () => {
    const db = new Database(':memory:');
    migrate(db, [first]);
    migrate(db, [first, 'ALTER TABLE a ADD y DEFAULT 2']);
    expect([formatOf(db), db.prepare('SELECT * FROM a').all()]).toEqual([2, [{ x: 1, y: 2 }]]);
  });

  it('change nothing when a step fails', () => {
    const db = new Database(':memory:');
    migrate(db, [first]);
    expect(() => migrate(db, [first, 'DELETE FROM a', 'NONSENSE'])).toThrow(/syntax/);
    expect([formatOf(db), db.prepare('SELECT * FROM a').all()]).toEqual([1, [{ x: 1 }]]);
  });
});

describe('a failed write', () => {
  it('is a fault until something is really written', () => {
    const store = Store.inMemory();
    const state = new StateTable(store, 'test');
    store.db.pragma('max_page_count = 1');
    const writeTooMuch = () => store.write(() => state.set('big', 'x'.repeat(100_000)));
    expect(writeTooMuch).toThrow(StorageError);
    expect(writeTooMuch).toThrow('The data could not be saved: database or disk is full');
    store.write(() => state.delete('nothing'));
    expect(store.fault).toContain('full');
    store.write(() => state.set('small', 1));
    expect(store.fault).toBeUndefined();
  });
});

describe('the lock on a data folder', () => {
  it('admits one holder at a time', () => {
    const folder = tempFolder();
    const unlock = lockDataFolder(folder);
    expect(() => lockDataFolder(folder)).toThrow(/another Heatwarden is running/);
    unlock();
    expect(() => lockDataFolder(folder)()).not.toThrow();
  });
});
