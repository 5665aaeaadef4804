// Compiles the service into dist/. `--no-dashboard` leaves out the web app, for a quicker build.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { nodeRedSection, PALETTE_NAME } from './palette-manifest.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function runTool(name, script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.resolve(`${name}/package.json`)));
  try {
    execFileSync(process.execPath, [path, ...args], { stdio: 'inherit' });
  } catch {
    process.exit(1);
  }
}

// Types are checked by `npm run typecheck`; a plant-room computer should not have to.
runTool('typescript', 'bin/tsc', '--noCheck');

for (const folder of ['src', 'nodes']) {
  cpSync(folder, `dist/${folder}`, { recursive: true, filter: (path) => !path.endsWith('.ts') });
}
chmodSync('dist/src/cli/main.js', 0o755);

// Only as a package of their own do the nodes bring their examples to the embedded editor.
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const manifest = { name: PALETTE_NAME, version, type: 'module', 'node-red': nodeRedSection('') };
writeFileSync('dist/nodes/package.json', JSON.stringify(manifest, null, 2));
cpSync('flows/examples', 'dist/nodes/examples', { recursive: true });

if (!process.argv.includes('--no-dashboard')) {
  runTool('vite', 'bin/vite.js', 'build', 'dashboards', '--logLevel', 'warn');
}
