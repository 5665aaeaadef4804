// Installs what a fresh clone lacks: npm packages and, with `--peers`, the servers that tests use.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { installPeers } from './peers.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function installPackages() {
  const stampFile = 'node_modules/.heatwarden-installed';
  const lockHash = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
  // The SQLite binding is compiled for one Node.js version.
  const stamp = `${lockHash} ${process.versions.modules}`;
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;

  console.log('Installing packages. If SQLite has to be compiled, this takes a few minutes.');
  const { status } = spawnSync('npm ci --include=dev', { stdio: 'inherit', shell: true });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stampFile, stamp);
}

installPackages();
if (process.argv.includes('--peers')) installPeers();
