// What the flags of `probe` and `scan` select.
import { z } from 'zod';
import { LAST_SERIAL_UNIT, tables, type Bus, type Device } from '../../devices/model.js';
import { duration, plainNumber } from '../../input/fields.js';
import { InputError } from '../../input/problems.js';
import { unknownName } from '../../input/suggest.js';
import { validate } from '../../input/validate.js';
import type { ScanOptions } from '../../modbus/scan.js';
import type { Site } from '../../site/model.js';
import { MINUTE_MS } from '../../time/durations.js';

export type ScanFlags = Partial<Record<'from' | 'to' | 'timeout' | 'table' | 'address', string>>;
export type ScanPlan = Omit<ScanOptions, 'onProgress'>;

const LONGEST_DEFAULT_WAIT_MS = 500;

function choose<T>(what: string, all: ReadonlyMap<string, T>, id: string | undefined): T[] {
  if (all.size === 0) throw new InputError(`The site file defines no ${what}.`);
  if (id === undefined) return [...all.values()];
  const chosen = all.get(id);
  if (chosen === undefined) throw new InputError(unknownName(what, id, [...all.keys()]));
  return [chosen];
}

export function chooseBuses(site: Site, id: string | undefined): Bus[] {
  return choose('bus', site.buses, id);
}

export function chooseDevices(site: Site, flags: { bus?: string; device?: string }): Device[] {
  const devices = choose('device', site.devices, flags.device);
  const busIds = chooseBuses(site, flags.bus).map(({ id }) => id);
  const chosen = devices.filter(({ bus }) => busIds.includes(bus));
  if (chosen.length > 0) return chosen;
  const subject = flags.device === undefined ? 'No device is' : `"${flags.device}" is not`;
  throw new InputError(`${subject} on the bus "${flags.bus ?? ''}".`);
}

export function planScan(bus: Bus, devices: Device[], flags: ScanFlags): ScanPlan {
  // On an RTU bus unit 0 addresses every device at once, and none answers.
  const allowed =
    bus.transport === 'tcp' ? { min: 0, max: 255 } : { min: 1, max: LAST_SERIAL_UNIT };
  const unit = plainNumber({ whole: true, ...allowed });
  const schema = z.object({
    from: unit.default(1),
    to: unit.optional(),
    timeout: duration({ min: 10, max: MINUTE_MS }).optional(),
    table: z.enum(tables).default('holding'),
    address: plainNumber({ whole: true, min: 0, max: 0xfffe }).default(0),
  });
  const parsed = validate(schema, flags);
  if (!parsed.ok) {
    throw new InputError(
      parsed.mistakes.map(({ path, message }) => ({ key: `--${path[0] ?? ''}`, message })),
    );
  }
  const { from, to = Math.max(from, LAST_SERIAL_UNIT), timeout, table, address } = parsed.value;
  if (to < from) throw new InputError([{ key: '--to', message: `must be at least ${from}` }]);

  const units = new Set(Array.from({ length: to - from + 1 }, (_, index) => from + index));
  if (flags.from === undefined && flags.to === undefined) {
    for (const device of devices) if (device.bus === bus.id) units.add(device.unit);
  }
  return {
    units: [...units].sort((a, b) => a - b),
    timeoutMs: timeout ?? Math.min(bus.timeoutMs, LONGEST_DEFAULT_WAIT_MS),
    // Two registers, because some meters refuse an odd count.
    question: { table, address, count: 2 },
  };
}
