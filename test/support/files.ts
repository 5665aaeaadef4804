import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

const folders = [];
const removeAll = () =>
  folders.forEach((folder) => rmSync(folder, { recursive: true, force: true }));
if (process.env.VITEST) afterAll(removeAll);
else process.on('exit', removeAll);

/** A new folder that is removed when the test file, or the benchmark, ends. */
export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'heatwarden-test-'));
  folders.push(folder);
  return folder;
}

export function tempFile(name, content) {
  const file = join(tempFolder(), name);
  writeFileSync(file, content);
  return file;
}
