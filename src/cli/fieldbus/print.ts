// The results of `probe` and `scan`, for people.
import { roundToDigits } from '../../devices/decode.js';
import { isBitTable } from '../../devices/model.js';
import type { ProbedDevice, ProbedPoint, ProbeResult } from '../../modbus/probe.js';
import type { BusScan, ScannedUnit, ScanOptions } from '../../modbus/scan.js';
import { formatDuration } from '../../time/durations.js';
import { displayUnit, type UnitSystem } from '../../units/format.js';
import { convert } from '../../units/units.js';
import { columns } from '../columns.js';
import type { ScanPlan } from './choose.js';

const SHOWN_DIGITS = 7;
const MOST_USES_SHOWN = 2;
const PROGRESS_LINES = 10;
/** So many units in a row are one device that ignores the unit number. */
const SUSPICIOUSLY_MANY_UNITS = 32;

const count = (amount: number, noun: string): string =>
  `${amount} ${noun}${amount === 1 ? '' : 's'}`;

function rawText({ raw, table }: ProbedPoint): string {
  if (!raw) return '-';
  if (isBitTable(table)) return raw.join(' ');
  return raw.map((word) => `0x${word.toString(16).toUpperCase().padStart(4, '0')}`).join(' ');
}

function valueText({ value, unit, bound }: ProbedPoint, system: UnitSystem): string {
  if (value === null) return 'bad';
  if (!unit) return String(value);
  const shown = displayUnit(unit, system);
  const sign = bound ? { above: '> ', below: '< ' }[bound] : '';
  return `${sign}${roundToDigits(convert(value, unit, shown), SHOWN_DIGITS)} ${shown}`;
}

function usesText({ usedBy }: ProbedPoint): string {
  const names = usedBy.map(({ circuit, role }) => `${circuit ?? 'site'}.${role}`);
  const more = names.length - MOST_USES_SHOWN;
  return names.slice(0, MOST_USES_SHOWN).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function deviceText(device: ProbedDevice, system: UnitSystem): string {
  const title = `${device.id} (bus ${device.bus}, unit ${device.unit})`;
  if (!device.online) return `${title}: offline: ${device.reason ?? ''}`;
  const [header, ...rows] = columns([
    ['Point', 'Address', 'Raw', 'Value', 'Used as'],
    ...device.points.map((point) => [
      point.id,
      `${point.table} ${point.address}`,
      rawText(point),
      valueText(point, system),
      usesText(point),
    ]),
  ]);
  const lines = device.points.flatMap(({ reason, flags = [], hints }, index) => {
    const notes = [...(reason ? [reason] : []), ...flags, ...hints.map((hint) => `hint: ${hint}`)];
    return [rows[index] ?? '', ...notes.map((note) => `    ${note}`)];
  });
  return [title, header, ...lines].join('\n  ');
}

export function probeText({ devices }: ProbeResult, system: UnitSystem): string {
  const points = devices.flatMap((device) => device.points);
  const good = points.filter(({ quality }) => quality === 'good').length;
  const faulty = devices.filter(({ ok }) => !ok).map(({ id }) => id);
  const verdict = faulty.length > 0 ? ` Look at: ${faulty.join(', ')}.` : '';
  const summary = `${good} of ${count(points.length, 'point')} gave a value.${verdict}`;
  return [...devices.map((device) => deviceText(device, system)), summary].join('\n\n');
}

function unitText({ unit, device, state, reason }: ScannedUnit): string[] {
  const outcome = reason === undefined ? state : `${state}: ${reason}`;
  return [`unit ${unit}`, device ?? '(not in the site file)', outcome];
}

export function scanText({ id, endpoint, reason, units, unitsTried }: BusScan): string {
  const answering = units.filter(({ state }) => state === 'answers').length;
  const outcome = reason ?? `${answering} of ${count(unitsTried, 'unit')} answered`;
  const title = `${id} (${endpoint}): ${outcome}`;
  if (answering === unitsTried && answering >= SUSPICIOUSLY_MANY_UNITS) {
    return `${title}\n  Every unit answers. This is probably one device that ignores the unit number.`;
  }
  return [title, ...columns(units.map(unitText))].join('\n  ');
}

/** Reports on standard error: one line that is rewritten on a terminal, else a line now and then. */
export function scanProgress(busId: string, plan: ScanPlan): ScanOptions['onProgress'] {
  const total = plan.units.length;
  const longest = formatDuration(Math.max(total * plan.timeoutMs, 1000));
  console.error(`Scanning ${count(total, 'unit')} on ${busId}. This can take ${longest}.`);
  return (done, found) => {
    const line = `  ${done} of ${total} tried, ${found} found`;
    if (process.stderr.isTTY) process.stderr.write(`\r${line}${done === total ? '\n' : ''}`);
    else if (done === total || done % Math.ceil(total / PROGRESS_LINES) === 0) console.error(line);
  };
}
