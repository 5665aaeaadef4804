import type { Command } from 'commander';
import { formatProblem } from '../../input/problems.js';
import { EXIT_FAULTS, jsonOption, printJson, siteOption } from '../options.js';

interface Options {
  site: string;
  json?: boolean;
  verbose?: boolean;
}

async function check({ site: file, json, verbose = false }: Options): Promise<void> {
  const { loadSiteFor } = await import('../../site/partial-load.js');
  const { checkSite } = await import('../../site/design-report.js');
  const { checkText } = await import('../design/print-check.js');
  const { site, unsetVariables } = loadSiteFor([], file);
  const report = checkSite(site);
  if (json) printJson(report);
  else console.log(checkText(report, site.units, verbose));
  for (const problem of unsetVariables()) console.error(formatProblem(problem));
  if (!report.ok) process.exitCode = EXIT_FAULTS;
}

export function register(program: Command): void {
  program
    .command('check')
    .description("check the site file, and hold each circuit against the vendors' design rules")
    .addOption(siteOption())
    .addOption(jsonOption())
    .option('--verbose', 'list each rule that could not be checked')
    .action(check);
}
