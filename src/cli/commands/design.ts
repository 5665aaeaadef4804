import { Option, type Command } from 'commander';
import type { DesignKind, SizingOptions } from '../../design/index.js';
import { InputError } from '../../input/problems.js';
import { kindCommands } from '../design/flags.js';
import { EXIT_FAULTS, jsonOption, printJson } from '../options.js';

interface Options extends Record<string, unknown> {
  site?: string;
  request?: string;
  option?: string;
  snippet?: boolean;
  json?: boolean;
}

/** Sizing is for what is not built yet, so a site file is read only when one is named. */
function optionalSite(): Option {
  return new Option('--site <file>', 'take cables, voltage and units from this site file');
}

async function siteOptions(file: string | undefined): Promise<SizingOptions> {
  if (file === undefined) return {};
  const { loadSiteFor } = await import('../../site/partial-load.js');
  const { sizingOptionsOf } = await import('../../site/design-report.js');
  return sizingOptionsOf(loadSiteFor([], file).site);
}

async function size(kind: DesignKind, options: Options): Promise<void> {
  const { sizeFromInput } = await import('../../design/sizing/size.js');
  const { gatherRequest, withPlaces } = await import('../design/request.js');
  const { designText } = await import('../design/print.js');
  const site = await siteOptions(options.site);
  const gathered = gatherRequest(kindCommands[kind].flags, options, options.request);
  const result = withPlaces(gathered, (request) => sizeFromInput(kind, request, site));

  const count = result.options.length;
  const chosen = result.options.find(({ rank }) => String(rank) === options.option);
  if (count > 0 && !chosen) {
    throw new InputError([{ key: '--option', message: `must be a rank from 1 to ${count}` }]);
  }
  if (options.json) printJson(result);
  else if (!options.snippet) console.log(designText(result, chosen));
  else if (chosen) console.log(chosen.snippet.trimEnd());
  else console.error(designText(result, chosen));
  if (!chosen) process.exitCode = EXIT_FAULTS;
}

async function showCatalogue(options: Options): Promise<void> {
  const { builtInCatalogue, listCatalogue } = await import('../../design/index.js');
  const { catalogueText } = await import('../design/print.js');
  const { catalogue = builtInCatalogue, units = 'metric' } = await siteOptions(options.site);
  const listing = listCatalogue(catalogue);
  if (options.json) printJson(listing);
  else console.log(catalogueText(listing, units));
}

export function register(program: Command): void {
  const design = program.command('design').description('size a new installation');
  for (const kind of Object.keys(kindCommands) as DesignKind[]) {
    const { description, alias, flags, example } = kindCommands[kind];
    const command = design.command(kind).description(description);
    if (alias) command.alias(alias);
    for (const [syntax, , help] of flags) command.option(syntax, help);
    command
      .option('--request <file>', 'read the request from a YAML or JSON file; flags override it')
      .option('--option <rank>', 'the option to show in full', '1')
      .addOption(new Option('--snippet', 'print only the YAML for the site file').conflicts('json'))
      .addOption(optionalSite())
      .addOption(jsonOption())
      .addHelpText('after', `\nExample:\n  heatwarden design ${kind} ${example}`)
      .action((options: Options) => size(kind, options));
  }
  design
    .command('catalogue')
    .alias('catalog')
    .description('list the cables, thermostats, pipe sizes and insulation materials')
    .addOption(optionalSite())
    .addOption(jsonOption())
    .action(showCatalogue);
}
