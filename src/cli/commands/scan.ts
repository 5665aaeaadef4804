import type { Command } from 'commander';
import type { BusScan } from '../../modbus/scan.js';
import type { ScanFlags } from '../../modbus/scan-plan.js';
import { EXIT_FAULTS, jsonOption, printJson, siteOption } from '../options.js';

interface Options extends ScanFlags {
  site: string;
  bus?: string;
  json?: boolean;
}

async function run(busArgument: string | undefined, options: Options): Promise<void> {
  const { loadSiteFor } = await import('../../site/partial-load.js');
  const { scanBus } = await import('../../modbus/scan.js');
  const { planScan } = await import('../../modbus/scan-plan.js');
  const { chooseBuses } = await import('../fieldbus/choose.js');
  const { scanProgress, scanText } = await import('../fieldbus/print.js');
  const { site } = loadSiteFor(['buses'], options.site);
  const devices = [...site.devices.values()];
  const chosen = chooseBuses(site, options.bus ?? busArgument);
  const plans = chosen.map((bus) => ({ bus, plan: planScan(bus, devices, options, '--') }));

  const buses: BusScan[] = [];
  for (const { bus, plan } of plans) {
    const onProgress = scanProgress(bus.id, plan);
    const scan = await scanBus(bus, devices, { ...plan, onProgress });
    buses.push(scan);
    if (!options.json) console.log(`${scanText(scan, bus)}\n`);
  }
  const ok = buses.every((bus) => bus.ok);
  if (options.json) printJson({ ok, buses });
  if (!ok) process.exitCode = EXIT_FAULTS;
}

export function register(program: Command): void {
  program
    .command('scan')
    .description('find the units that answer on a configured bus')
    .argument('[bus]', 'the same as --bus')
    .addOption(siteOption())
    .option('--bus <id>', 'the bus to scan (default: each in turn)')
    .option('--from <unit>', 'the first unit (default: 1)')
    .option('--to <unit>', 'the last unit (default: 247)')
    .option('--timeout <duration>', "the wait for each unit (default: the bus's, up to 500 ms)")
    .option('--table <table>', 'the table that each unit is asked for (default: holding)')
    .option('--address <address>', 'the address that each unit is asked for (default: 0)')
    .addOption(jsonOption())
    .action(run);
}
