// Compiles the service into dist/. `--no-dashboard` leaves out the web app, for a quicker build.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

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

for (const folder of ['src', 'nodes'].filter((name) => existsSync(name))) {
  cpSync(folder, `dist/${folder}`, { recursive: true, filter: (path) => !path.endsWith('.ts') });
}
if (existsSync('dist/src/cli/main.js')) chmodSync('dist/src/cli/main.js', 0o755);

if (existsSync('dashboards/index.html') && !process.argv.includes('--no-dashboard')) {
  runTool('vite', 'bin/vite.js', 'build', 'dashboards', '--logLevel', 'warn');
}
