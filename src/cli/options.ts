import { Option, type Command } from 'commander';

export const EXIT_FAULTS = 1;
export const EXIT_BAD_INPUT = 2;

export function siteOption(): Option {
  return new Option('--site <file>', 'the site file').default('site.yaml');
}

export function dataOption(): Option {
  return new Option('--data <dir>', 'the data folder').default('data');
}

/** Lets a wrapper script pass --site and --data to a command that needs only one of them. */
export function acceptBothPlaces(command: Command): void {
  command.commands.forEach(acceptBothPlaces);
  const missing = [siteOption(), dataOption()].filter(
    ({ long }) => !command.options.some((option) => option.long === long),
  );
  // The demo would seem to run the named site.
  if (missing.length === 1 && command.name() !== 'demo') {
    for (const option of missing) command.addOption(option.hideHelp());
  }
}

export function jsonOption(): Option {
  return new Option('--json', 'print the result as JSON');
}

export function printJson(result: unknown): void {
  console.log(JSON.stringify(result, null, 2));
}
