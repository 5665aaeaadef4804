import { Option, type Command } from 'commander';
import { applications } from '../../design/model.js';
import type { ImportOptions } from '../maintenance/imports.js';
import { dataOption, jsonOption, siteOption } from '../options.js';
import { addTableOptions } from '../table-options.js';

function sheetCommand(parent: Command, name: string, description: string): Command {
  const command = parent
    .command(name)
    .description(description)
    .argument('<file>', 'a CSV or xlsx file')
    .addOption(siteOption())
    .addOption(dataOption())
    .addOption(jsonOption())
    .option('--dry-run', 'show what would be imported, and change nothing')
    .option('--skip-bad-rows', 'import the rows without a mistake, and list the others');
  return addTableOptions(command);
}

export function register(program: Command): void {
  const parent = program
    .command('import')
    .description('import inspections or circuits from a sheet');
  sheetCommand(parent, 'inspections', 'add inspection records')
    .option('--day <mm-dd>', 'the day of tests for which the sheet gives only the year')
    .action(async (file: string, options: ImportOptions) =>
      (await import('../maintenance/imports.js')).importInspections(file, options),
    );
  sheetCommand(parent, 'circuits', 'add the circuits of a schedule to the site file')
    .addOption(new Option('--application <name>', 'for rows that name none').choices(applications))
    .action(async (file: string, options: ImportOptions) =>
      (await import('../maintenance/imports.js')).importCircuits(file, options),
    );
}
