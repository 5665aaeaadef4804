import { closeSync, fsyncSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Store } from './store.js';

const SIZE_BYTES = 256 * 1024;
const END = '\n\n';

/**
 * A few values by key, for what the store refuses and a restart must not lose. The file takes its
 * room in advance and is overwritten in place, which a full disk allows. It never throws.
 */
export class SpareFile<T> {
  private readonly file: string | undefined;
  private text = '';
  private hasRoom = false;

  constructor({ db }: Store, name: string) {
    this.file = db.memory ? undefined : join(dirname(db.name), name);
    if (this.file === undefined) return;
    try {
      const content = readFileSync(this.file);
      this.hasRoom = content.length >= SIZE_BYTES;
      this.text = content.toString().split(END, 1).join();
    } catch {
      // It has never been needed.
    }
  }

  reserve(): void {
    if (this.file === undefined || this.hasRoom) return;
    try {
      writeFileSync(this.file, Buffer.alloc(SIZE_BYTES, '\n'), { flag: 'a', mode: 0o600 });
      this.hasRoom = true;
    } catch {
      // The next call tries again.
    }
  }

  read(): [key: string, value: T][] {
    return this.text.split('\n').flatMap((line) => {
      try {
        return [JSON.parse(line) as [string, T]];
      } catch {
        // An empty file, or a line that a power cut tore.
        return [];
      }
    });
  }

  /** Replaces the content, unless it is the same. */
  write(entries: readonly [key: string, value: T][]): void {
    const text = entries.map((entry) => JSON.stringify(entry)).join('\n');
    if (this.file === undefined || text === this.text) return;
    try {
      const descriptor = openSync(this.file, 'r+');
      try {
        writeSync(descriptor, text + END, 0);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      this.text = text;
    } catch {
      // The disk is read-only, which `storage-fault` tells.
    }
  }
}
