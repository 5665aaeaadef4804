import { Option, type Command } from 'commander';
import type { TableOptions } from '../input/table/index.js';

export function collect(choice: string, earlier: string[] = []): string[] {
  return [...earlier, choice];
}

/** Adds the flags that settle a sheet which can be read in more than one way. */
export function addTableOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--date-order <order>', 'how to read 03/04/2026').choices(['dmy', 'mdy', 'ymd']),
    )
    .addOption(new Option('--decimal <mark>', 'how to read 1,500').choices(['point', 'comma']))
    .option('--encoding <name>', 'the code page of a file that is not Unicode')
    .option('--sheet <name>', 'the sheet of a workbook')
    .option(
      '--column <key=header>',
      'name a column whose header is not recognised (repeatable)',
      collect,
    )
    .option(
      '--unit <key=unit>',
      'the unit of a column whose header gives none (repeatable)',
      collect,
    )
    .option(
      '--fill-down <keys>',
      'columns where a blank means "as above", such as circuit,date',
      collect,
    );
}

/** The checked values of those flags, from all of a command's options. */
export async function tableOptionsOf(flags: object): Promise<TableOptions> {
  const { z } = await import('zod');
  const { tableOptionFields } = await import('../input/table/options.js');
  const { parseInput } = await import('../input/validate.js');
  return parseInput(z.object(tableOptionFields), flags);
}
