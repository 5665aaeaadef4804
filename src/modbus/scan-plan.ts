// Which units a scan asks, and for what.
import { z } from 'zod';
import { LAST_SERIAL_UNIT, tables, type Bus, type Device } from '../devices/model.js';
import { duration, plainNumber } from '../input/fields.js';
import { InputError } from '../input/problems.js';
import { validate } from '../input/validate.js';
import { MINUTE_MS } from '../time/durations.js';
import type { ScanOptions } from './scan.js';

export type ScanFlags = Partial<Record<'from' | 'to' | 'timeout' | 'table' | 'address', unknown>>;
export type ScanPlan = Omit<ScanOptions, 'onProgress' | 'onUnit'>;

const LONGEST_DEFAULT_WAIT_MS = 500;

/** On an RTU bus unit 0 addresses every device at once, and none answers. */
export function unitField({ transport }: Bus): ReturnType<typeof plainNumber> {
  const allowed = transport === 'tcp' ? { min: 0, max: 255 } : { min: 1, max: LAST_SERIAL_UNIT };
  return plainNumber({ whole: true, ...allowed });
}

/** `keyPrefix` goes before the name of a flag that has a mistake. */
export function planScan(bus: Bus, devices: Device[], flags: ScanFlags, keyPrefix = ''): ScanPlan {
  const unit = unitField(bus);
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
      parsed.mistakes.map(({ path, message }) => ({
        key: `${keyPrefix}${path[0] ?? ''}`,
        message,
      })),
    );
  }
  const { from, to = Math.max(from, LAST_SERIAL_UNIT), timeout, table, address } = parsed.value;
  if (to < from)
    throw new InputError([{ key: `${keyPrefix}to`, message: `must be at least ${from}` }]);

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
