// The results of `probe` and `scan`, for people.
import { roundToDigits } from '../../devices/decode.js';
import { endpointOf, isBitTable, type Bus } from '../../devices/model.js';
import { someOf } from '../../lists/some-of.js';
import type { ProbedDevice, ProbedPoint, ProbeResult } from '../../modbus/probe.js';
import type { BusScan, ScannedUnit, ScanOptions } from '../../modbus/scan.js';
import type { Site } from '../../site/model.js';
import { formatDuration } from '../../time/durations.js';
import { displayUnit, type UnitSystem } from '../../units/format.js';
import { plural } from '../../units/plural.js';
import { convert } from '../../units/units.js';
import { columns } from '../columns.js';
import type { ScanPlan } from '../../modbus/scan-plan.js';

const SHOWN_DIGITS = 7;
const MOST_USES_SHOWN = 2;
const PROGRESS_LINES = 10;
const MOST_UNITS_SHOWN = 8;
/** So many units in a row are one device that ignores the unit number. */
const SUSPICIOUSLY_MANY_UNITS = 32;

const whatToCheck: Record<Bus['transport'], string> = {
  serial: 'power, unit number, baud rate and parity, and whether A and B are swapped',
  tcp: 'power, unit number, host and port; a transparent gateway needs rtuOverTcp, not tcp',
  rtuOverTcp: "power, unit number, host and port, and the gateway's baud rate and parity",
};

/** Such as "/dev/ttyUSB0, 9600 8N1": what is compared with the device's own settings. */
function linkText(bus: Bus): string {
  if (bus.transport !== 'serial') return endpointOf(bus);
  const { baud, parity, stopBits } = bus.line;
  return `${bus.path}, ${baud} 8${parity.charAt(0).toUpperCase()}${stopBits}`;
}

function offlineAdvice({ fault }: ProbedDevice, bus: Bus): string {
  const tried = `Tried ${linkText(bus)}.`;
  if (fault === 'exception') return `${tried} Behind the gateway, check ${whatToCheck.serial}.`;
  if (fault !== 'unreachable') return `${tried} Check ${whatToCheck[bus.transport]}.`;
  if (bus.transport === 'serial') return tried;
  return `${tried} Check host and port, and that the device takes one more connection.`;
}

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
  return someOf(names, MOST_USES_SHOWN);
}

/** The one reason for which a device that answers gave none of its points, if there is one. */
function commonRefusal({ points }: ProbedDevice): string | undefined {
  const reason = points[0]?.reason;
  const isCommon = points.every((point) => point.cause === 'rejected' && point.reason === reason);
  return isCommon && points.length > 1 ? reason : undefined;
}

function deviceText(device: ProbedDevice, site: Site): string {
  const title = `${device.id} (bus ${device.bus}, unit ${device.unit})`;
  const bus = site.buses.get(device.bus);
  if (!device.online) {
    const advice = bus ? `\n  ${offlineAdvice(device, bus)}` : '';
    return `${title}: offline: ${device.reason ?? ''}${advice}`;
  }
  const refusal = commonRefusal(device);
  if (refusal && device.profile) {
    const advice = `Is unit ${device.unit} the device that the profile ${device.profile} describes?`;
    return `${title}: answers, but refuses every point: ${refusal}\n  ${advice}`;
  }
  const [header, ...rows] = columns([
    ['Point', 'Address', 'Raw', 'Value', 'Used as'],
    ...device.points.map((point) => [
      point.id,
      `${point.table} ${point.address}`,
      rawText(point),
      valueText(point, site.units),
      usesText(point),
    ]),
  ]);
  const lines = device.points.flatMap(({ reason, flags = [], hints }, index) => {
    const notes = [...(reason ? [reason] : []), ...flags, ...hints.map((hint) => `hint: ${hint}`)];
    return [rows[index] ?? '', ...notes.map((note) => `    ${note}`)];
  });
  return [title, header, ...lines].join('\n  ');
}

export function probeText({ devices }: ProbeResult, site: Site): string {
  const points = devices.flatMap((device) => device.points);
  const good = points.filter(({ quality }) => quality === 'good').length;
  const listed = (label: string, some: ProbedDevice[]): string =>
    some.length > 0 ? ` ${label}: ${some.map(({ id }) => id).join(', ')}.` : '';
  const faulty = devices.filter(({ ok }) => !ok);
  const doubtful = devices.filter(
    (device) => device.ok && device.points.some(({ hints }) => hints.length > 0),
  );
  const verdict = listed('Look at', faulty) + listed('Unusual values on', doubtful);
  const summary = `${good} of ${plural(points.length, 'point')} gave a value.${verdict}`;
  return [...devices.map((device) => deviceText(device, site)), summary].join('\n\n');
}

function unitText({ unit, device, state, reason }: ScannedUnit): string[] {
  const outcome = reason === undefined ? state : `${state}: ${reason}`;
  return [`unit ${unit}`, device ?? '(not in the site file)', outcome];
}

export function scanText({ id, reason, units, unitsTried }: BusScan, bus: Bus): string {
  const answering = units.filter(({ state }) => state === 'answers').length;
  const outcome = reason ?? `${answering} of ${plural(unitsTried, 'unit')} answered`;
  const title = `${id} (${linkText(bus)}): ${outcome}`;
  if (answering === unitsTried && answering >= SUSPICIOUSLY_MANY_UNITS) {
    return `${title}\n  Every unit answers. This is probably one device that ignores the unit number.`;
  }
  const advice = answering === 0 && !reason ? [`Check ${whatToCheck[bus.transport]}.`] : [];
  return [title, ...columns(units.map(unitText)), ...advice].join('\n  ');
}

/** Reports on standard error: one line that is rewritten on a terminal, else a line now and then. */
export function scanProgress(busId: string, plan: ScanPlan): ScanOptions['onProgress'] {
  const total = plan.units.length;
  const longest = formatDuration(Math.max(total * plan.timeoutMs, 1000));
  console.error(`Scanning ${plural(total, 'unit')} on ${busId}. This can take ${longest}.`);
  return (done, found) => {
    const more = found.length > MOST_UNITS_SHOWN ? ', …' : '';
    const which = found.length > 0 ? `: ${found.slice(0, MOST_UNITS_SHOWN).join(', ')}${more}` : '';
    const line = `  ${done} of ${total} tried, ${found.length} found${which}`;
    if (process.stderr.isTTY) process.stderr.write(`\r${line}${done === total ? '\n' : ''}`);
    else if (done === total || done % Math.ceil(total / PROGRESS_LINES) === 0) console.error(line);
  };
}
