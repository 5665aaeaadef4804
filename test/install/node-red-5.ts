// Tries the palette package in Node-RED 5. It needs a second Node.js, so `npm test` cannot.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { tryPalette } from './stock-node-red.js';

const nodeFolder = resolve(process.argv[2] ?? join(process.execPath, '../..'));
const nodeBinary = join(nodeFolder, 'bin/node');

if (!existsSync(nodeBinary) || !String(execFileSync(nodeBinary, ['-v'])).startsWith('v24.')) {
  console.error(`${nodeBinary} is not Node.js 24. Name the folder of one:`);
  console.error('npm run try:node-red-5 -- FOLDER');
  process.exit(2);
}

function install(prefix, what) {
  mkdirSync(prefix, { recursive: true });
  // SQLite must be compiled for that Node.js, against the headers that came with it.
  const env = {
    ...process.env,
    PATH: join(nodeFolder, 'bin') + delimiter + process.env.PATH,
    npm_config_nodedir: nodeFolder,
  };
  execFileSync('npm', ['install', '--prefix', prefix, what], { stdio: 'inherit', env });
}

const folder = mkdtempSync(join(tmpdir(), 'heatwarden-node-red-5-'));
const [programs, userFolder] = ['red', 'user'].map((name) => join(folder, name));

try {
  install(programs, 'node-red@5');
  const packed = execFileSync(process.execPath, ['scripts/pack-palette.js', folder]);
  install(userFolder, join(folder, String(packed).trim()));

  const seen = await tryPalette({
    nodeBinary,
    redScript: join(programs, 'node_modules/node-red/red.js'),
    userFolder,
  });
  console.log(seen);
  assert.match(seen.versions.join(), /RED version: v5\..*js +version: v24\./);
  assert.equal(seen.alarm, 'ALARM circuit-failed freezer-b-door');
  assert.match(JSON.stringify(seen.examples), /Watch a site/);
  assert.deepEqual([...seen.loadErrors, ...seen.broughtNodeRed], []);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
