import { Option } from 'commander';

export const EXIT_FAULTS = 1;
export const EXIT_BAD_INPUT = 2;

export function siteOption(): Option {
  return new Option('--site <file>', 'the site file').default('site.yaml');
}

export function dataOption(): Option {
  return new Option('--data <dir>', 'the data folder').default('data');
}

export function jsonOption(): Option {
  return new Option('--json', 'print the result as JSON');
}

export function printJson(result: unknown): void {
  console.log(JSON.stringify(result, null, 2));
}
