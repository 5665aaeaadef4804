// Tries the palette package in Node-RED 5 on Node.js 24. It downloads both, so `npm test` cannot.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { tryPalette } from './stock-node-red.js';

const folder = mkdtempSync(join(tmpdir(), 'heatwarden-node-red-5-'));
const [runtime, programs, userFolder] = ['node', 'red', 'user'].map((name) => join(folder, name));

function install(prefix, what, environment = {}) {
  mkdirSync(prefix, { recursive: true });
  const options = { stdio: 'inherit', env: { ...process.env, ...environment } };
  execFileSync('npm', ['install', '--prefix', prefix, what], options);
}

try {
  install(runtime, 'node@24');
  const nodeFolder = join(runtime, 'node_modules/node');
  const [binaryPackage] = readdirSync(join(nodeFolder, 'node_modules')).filter((name) =>
    name.startsWith(`node-${process.platform}`),
  );
  // SQLite must be compiled for Node.js 24, against the headers that came with it.
  const onNode24 = {
    PATH: join(nodeFolder, 'bin') + delimiter + process.env.PATH,
    npm_config_nodedir: join(nodeFolder, 'node_modules', binaryPackage),
  };
  install(programs, 'node-red@5', onNode24);
  const packed = execFileSync(process.execPath, ['scripts/pack-palette.js', folder]);
  install(userFolder, join(folder, String(packed).trim()), onNode24);

  const seen = await tryPalette({
    nodeBinary: join(nodeFolder, 'bin/node'),
    redScript: join(programs, 'node_modules/node-red/red.js'),
    userFolder,
  });
  console.log(seen);
  assert.match(seen.versions.join(), /RED version: v5\..*js +version: v24\./);
  assert.equal(seen.alarm, 'ALARM circuit-failed freezer-b-door');
  assert.deepEqual([...seen.loadErrors, ...seen.broughtNodeRed], []);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
