import type { Command } from 'commander';
import { EXIT_FAULTS, jsonOption, printJson, siteOption } from '../options.js';

interface Options {
  site: string;
  bus?: string;
  device?: string;
  json?: boolean;
}

async function run(options: Options): Promise<void> {
  const { loadSiteFor } = await import('../../site/partial-load.js');
  const { probe } = await import('../../modbus/probe.js');
  const { chooseDevices } = await import('../fieldbus/choose.js');
  const { probeText } = await import('../fieldbus/print.js');
  // The alarms' light and sounder are points too.
  const { site } = loadSiteFor(['buses', 'alarms'], options.site);
  const result = await probe(site, chooseDevices(site, options));
  if (options.json) printJson(result);
  else console.log(probeText(result, site));
  if (!result.ok) process.exitCode = EXIT_FAULTS;
}

export function register(program: Command): void {
  program
    .command('probe')
    .description('read every configured point once, and show its raw words and its value')
    .addOption(siteOption())
    .option('--bus <id>', 'only the devices on this bus')
    .option('--device <id>', 'only this device')
    .addOption(jsonOption())
    .action(run);
}
