import type { Command } from 'commander';
import type { Replay, ReplayedAlarm } from '../../diagnosis/replay.js';
import { plural } from '../../units/plural.js';
import { EXIT_FAULTS, jsonOption, printJson, siteOption } from '../options.js';
import { addTableOptions, tableOptionsOf } from '../table-options.js';

interface Options {
  site: string;
  json?: boolean;
}

async function replayText(result: Replay, zone: string): Promise<string> {
  const { DateTime } = await import('luxon');
  const local = (time: string): string =>
    DateTime.fromISO(time, { zone }).toFormat('yyyy-MM-dd HH:mm:ss');
  const ending = ({ clearedAt, replaced }: ReplayedAlarm): string => {
    if (!clearedAt) return 'still standing at the end';
    return `${replaced ? 'replaced' : 'cleared'} ${local(clearedAt)}`;
  };
  const lines = result.alarms.flatMap((alarm) => [
    `${local(alarm.raisedAt)}  ${alarm.subject}  ${alarm.kind} (${alarm.priority}), ${ending(alarm)}`,
    `  ${alarm.message}`,
    `  ${alarm.advice}`,
    '',
  ]);
  for (const { circuit, coverage } of result.circuits) {
    const openCable = coverage.find(({ fault }) => fault === 'open-cable');
    if (openCable?.seen === 'no') lines.push(`${circuit}: this log cannot show an open cable.`);
  }
  const extent = `${plural(result.rows, 'row')} of ${plural(result.circuits.length, 'circuit')}`;
  const verdict = result.alarms.length === 0 ? 'no alarm' : plural(result.alarms.length, 'alarm');
  lines.push(`${extent}, ${local(result.from)} to ${local(result.to)} (${zone}): ${verdict}.`);
  return lines.join('\n');
}

async function replayFile(file: string, options: Options): Promise<void> {
  const { loadSiteFor } = await import('../../site/partial-load.js');
  const { readUserFile } = await import('../../input/text-file.js');
  const { LOG_LIMITS, readLog } = await import('../../diagnosis/replay-log.js');
  const { replay } = await import('../../diagnosis/replay.js');
  const { site } = loadSiteFor(['diagnosis', 'alarms'], options.site);
  const bytes = readUserFile(file, LOG_LIMITS.maxBytes);
  const { rows, notes } = await readLog(bytes, file, site, await tableOptionsOf(options));
  for (const note of notes) console.error(note);
  const result = replay(site, rows);
  if (options.json) printJson(result);
  else console.log(await replayText(result, site.timezone));
  if (result.alarms.length > 0) process.exitCode = EXIT_FAULTS;
}

export function register(program: Command): void {
  const command = program
    .command('replay <file>')
    .description(
      'run a logged CSV or xlsx through the diagnosis, and list the alarms that it raises',
    )
    .addOption(siteOption())
    .addOption(jsonOption());
  addTableOptions(command).action(replayFile);
}
