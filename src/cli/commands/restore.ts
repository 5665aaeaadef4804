import type { Command } from 'commander';
import { exitOnInterrupt } from '../interrupts.js';
import { dataOption, jsonOption, printJson, siteOption } from '../options.js';

interface RestoreOptions {
  data: string;
  site: string;
  force?: boolean;
  json?: boolean;
}

async function restoreBackup(file: string, options: RestoreOptions): Promise<void> {
  const { data, site, force = false, json } = options;
  exitOnInterrupt();
  const { restore } = await import('../../store/restore.js');
  const result = await restore({ file, dataFolder: data, siteFile: site, force });
  if (json) {
    printJson(result);
    return;
  }
  const { replacedData, siteFile } = result;
  console.log(`Restored ${file} into ${data}.`);
  if (replacedData) console.log(`The data that was there is now in ${replacedData}.`);
  if (siteFile) console.log(`The site file of the backup is ${siteFile}.`);
  if (siteFile && siteFile !== site) console.log(`${site} was left as it is.`);
}

export function register(program: Command): void {
  program
    .command('restore')
    .description('bring back a backup, while the service is stopped')
    .argument('<file>', 'a file written by "heatwarden backup"')
    .option('--force', 'move data that is already in the folder aside')
    .addOption(dataOption())
    .addOption(siteOption())
    .addOption(jsonOption())
    .action(restoreBackup);
}
