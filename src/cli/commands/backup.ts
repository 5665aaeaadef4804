import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../input/problems.js';
import { exitOnInterrupt } from '../interrupts.js';
import { dataOption, jsonOption, printJson, siteOption } from '../options.js';

interface BackupOptions {
  data: string;
  site: string;
  out?: string;
  json?: boolean;
}

/** A folder, or no target at all, gets a file that is named after the time. */
function targetFile(target = '.'): string {
  const isFolder = target.endsWith('/') || (existsSync(target) && statSync(target).isDirectory());
  const time = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
  return isFolder ? join(target, `heatwarden-${time}.backup`) : target;
}

async function backup(
  file: string | undefined,
  { data, site, out, json }: BackupOptions,
  command: Command,
): Promise<void> {
  if (file !== undefined && out !== undefined) throw new InputError('Name the backup only once.');
  const hasSite = existsSync(site);
  if (!hasSite && command.getOptionValueSource('site') !== 'default') {
    throw new InputError([{ file: site, message: 'there is no such file' }]);
  }
  exitOnInterrupt();
  const { backUp } = await import('../../store/backup.js');
  const result = await backUp(data, targetFile(file ?? out), hasSite ? site : undefined);
  if (json) {
    printJson(result);
    return;
  }
  console.log(`Wrote ${result.file} (${Math.ceil(result.bytes / 1000)} kB).`);
  if (!hasSite) console.log('It holds no site file. To add one, name it with --site.');
}

export function register(program: Command): void {
  program
    .command('backup')
    .description('save the data folder and the site file as one file, also while the service runs')
    .argument('[file]', 'the file to write, or a folder to write it in')
    .option('--out <file>', 'the same as the argument')
    .addOption(dataOption())
    .addOption(siteOption())
    .addOption(jsonOption())
    .action(backup);
}
