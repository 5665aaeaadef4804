import type { Command } from 'commander';
import { InputError } from '../../input/problems.js';
import { columns } from '../columns.js';
import { dataOption, EXIT_FAULTS, jsonOption, printJson, siteOption } from '../options.js';

interface Options {
  site: string;
  channel?: string;
  json?: boolean;
}

async function run(options: Options): Promise<void> {
  const { loadSite } = await import('../../site/load.js');
  const { unknownName } = await import('../../input/suggest.js');
  const { testChannel } = await import('../../notify/senders.js');
  const { systemClock } = await import('../../time/clock.js');
  const site = loadSite(options.site);
  const { channels } = site.notifications;
  const chosen = [...channels].filter(([id]) => id === (options.channel ?? id));
  if (chosen.length === 0) {
    const message =
      options.channel === undefined
        ? 'there is no channel, so nobody is told of alarms. Add one to the site file.'
        : unknownName('channel', options.channel, [...channels.keys()]);
    throw new InputError([{ file: options.site, key: 'notifications.channels', message }]);
  }

  const origin = { site, dashboardUrl: () => undefined };
  const results = await Promise.all(
    chosen.map(([id, settings]) => testChannel(id, settings, origin, systemClock)),
  );
  const ok = results.every((result) => result.ok);
  const rows = results.map(({ channel, type, error }) => [
    channel,
    type,
    error === null ? 'sent' : `FAILED: ${error}`,
  ]);
  if (options.json) printJson({ ok, channels: results });
  else console.log(columns(rows).join('\n'));
  if (!ok) process.exitCode = EXIT_FAULTS;
}

export function register(program: Command): void {
  program
    .command('notify-test')
    .description('send a test message through each channel, and explain any failure')
    .addOption(siteOption())
    // Not needed, but taken, so that the options of `run` can be passed as they are.
    .addOption(dataOption().hideHelp())
    .option('--channel <id>', 'only this channel')
    .addOption(jsonOption())
    .action(run);
}
