import type { Command } from 'commander';
import type { LogOptions } from '../../diagnosis/replay-log.js';
import type { Replay, ReplayedAlarm } from '../../diagnosis/replay.js';
import { plural } from '../../units/plural.js';
import { EXIT_FAULTS, jsonOption, printJson, siteOption } from '../options.js';
import { addTableOptions, collect, tableOptionsOf } from '../table-options.js';

interface Options extends Pick<LogOptions, 'circuit' | 'timezone' | 'goodStatus' | 'point'> {
  site: string;
  json?: boolean;
  onChange?: boolean;
}

/** Under this share, the log may well be one that has a row only when a value changes. */
const SPARSE_SHARE = 0.9;

/** Rounded down, so that only the whole of the time is 100 %. */
function percent(share: number): string {
  return share > 0 && share < 0.001 ? 'under 0.1 %' : `${Math.floor(share * 1000 + 1e-6) / 10} %`;
}

function verdict({ alarms, judgedShare }: Replay): string {
  if (alarms.length === 0 && judgedShare === 0)
    return '0 % of the time could be judged, so it says nothing';
  const count = alarms.length === 0 ? 'no alarm' : plural(alarms.length, 'alarm');
  return `${count} in the ${percent(judgedShare)} of the time that could be judged`;
}

async function replayText(result: Replay, zone: string, onChange = false): Promise<string> {
  const { DateTime } = await import('luxon');
  const local = (time: string): string => {
    const shown = DateTime.fromISO(time, { zone });
    // As summer time ends, an alarm could otherwise seem to clear before it was raised.
    const offset = shown.getPossibleOffsets().length > 1 ? 'ZZ' : '';
    return shown.toFormat(`yyyy-MM-dd HH:mm:ss${offset}`);
  };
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
  for (const { circuit, coverage, judgedShare, longestGap } of result.circuits) {
    if (longestGap) {
      const gap = `${local(longestGap.from)} to ${local(longestGap.to)}`;
      lines.push(`${circuit}: ${percent(judgedShare)} judged. The longest gap is from ${gap}.`);
    }
    const openCable = coverage.find(({ fault }) => fault === 'open-cable');
    if (openCable?.seen === 'no') lines.push(`${circuit}: this log cannot show an open cable.`);
  }
  const extent = `${plural(result.rows, 'row')} of ${plural(result.circuits.length, 'circuit')}`;
  if (result.judgedShare > 0 && result.judgedShare < SPARSE_SHARE && !onChange) {
    lines.push('If the log has a row only when a value changes, give --on-change.');
  }
  lines.push(
    `${extent}, ${local(result.from)} to ${local(result.to)} (${zone}): ${verdict(result)}.`,
  );
  return lines.join('\n');
}

async function replayFile(file: string, options: Options): Promise<void> {
  const { loadSiteFor } = await import('../../site/partial-load.js');
  const { readUserFile } = await import('../../input/text-file.js');
  const { LOG_LIMITS, readLog } = await import('../../diagnosis/replay-log.js');
  const { replay } = await import('../../diagnosis/replay.js');
  const { site } = loadSiteFor(['diagnosis', 'alarms'], options.site);
  const bytes = readUserFile(file, LOG_LIMITS.maxBytes);
  const { circuit, timezone, goodStatus, point, onChange } = options;
  const settled = { ...(await tableOptionsOf(options)), circuit, timezone, goodStatus, point };
  const { rows, notes } = await readLog(bytes, file, site, settled);
  for (const note of notes) console.error(note);
  const result = replay(site, rows, { onChange });
  if (options.json) printJson({ ...result, notes });
  else console.log(await replayText(result, site.timezone, onChange));
  if (result.alarms.length > 0) process.exitCode = EXIT_FAULTS;
}

export function register(program: Command): void {
  const command = program
    .command('replay <file>')
    .description(
      'run a logged CSV or xlsx through the diagnosis, and list the alarms that it raises',
    )
    .addOption(siteOption())
    .addOption(jsonOption())
    .option('--circuit <id>', 'the circuit that the log is of, or the only one to read from it')
    .option('--on-change', 'a value stands until its next row, however long that takes')
    .option('--timezone <zone>', "the zone of the log's times, such as UTC+1 or Europe/Oslo")
    .option('--good-status <statuses>', 'the statuses under which a value counts, such as 0,64')
    .option(
      '--point <role=name>',
      'name a point of a log with a row for each value (repeatable)',
      collect,
    );
  addTableOptions(command).action(replayFile);
}
