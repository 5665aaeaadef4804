import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { catchSignals, withServeOptions, type ServeOptions } from '../serve.js';

function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'heatwarden-demo-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

async function demo(options: ServeOptions & { data?: string }): Promise<void> {
  const serve = catchSignals();
  console.log('Simulating a cold store and its past season…');
  const { startDemo } = await import('../../demo/demo.js');
  const { consoleLogger } = await import('../../service/log.js');
  const log = consoleLogger(options.logLevel);
  const dataFolder = options.data ?? temporaryFolder();
  const { host, signInUrl, stopPlant } = await startDemo({ ...options, dataFolder, log });
  serve({ host, log, cleanUp: stopPlant });
  console.log(`The demo is running. Open this link, which signs you in:\n\n  ${signInUrl}\n`);
  console.log('Stop it with Ctrl+C.');
}

export function register(program: Command): void {
  withServeOptions(program.command('demo').description('run the service on a simulated site'))
    .option('--data <dir>', 'keep the data and the site file here, not in a temporary folder')
    .action(demo);
}
