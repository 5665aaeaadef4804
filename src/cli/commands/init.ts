import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { errorMessage, InputError } from '../../input/problems.js';
import { siteOption } from '../options.js';

function init({ site: file }: { site: string }): void {
  if (existsSync(file)) {
    const message = 'already exists and was left as it is. Choose another name with --site.';
    throw new InputError([{ file, message }]);
  }
  const starter = readFileSync(new URL('../../site/starter.yaml', import.meta.url), 'utf8');
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, starter.replace('timezone: UTC', `timezone: ${timeZone}`), { flag: 'wx' });
  } catch (error) {
    throw new InputError([{ file, message: errorMessage(error) }]);
  }
  console.log(`Wrote ${file}. Describe your circuits in it, then use "check", "probe" and "run".`);
}

export function register(program: Command): void {
  program
    .command('init')
    .description('write a commented starter site file')
    .addOption(siteOption())
    .action(init);
}
