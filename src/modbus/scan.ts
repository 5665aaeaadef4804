// Finds the units that answer on a bus. It never writes.
import { endpointOf, type Bus, type Device } from '../devices/model.js';
import { blockOf, spansOf, type Span } from '../devices/plan.js';
import { Channel, type Reads } from './channel.js';
import { timingOf } from './device-reader.js';
import { deviceAnswered, wasSent, type Reply } from './exchange.js';

export interface ScanOptions {
  units: number[];
  timeoutMs: number;
  /** What a unit that the site file does not describe is asked for. */
  question: Span;
  /** `found` holds the units that have answered so far. */
  onProgress: (done: number, found: number[]) => void;
  /** Told of each unit that the result will list. The scan waits for it. */
  onUnit?: (unit: ScannedUnit) => Promise<void>;
}

export interface ScannedUnit {
  unit: number;
  /** The device that the site file has at this unit. */
  device: string | null;
  state: 'answers' | 'garbled' | 'missing';
  reason?: string;
}

export interface BusScan {
  id: string;
  endpoint: string;
  /** False if the bus could not be opened, a reply was garbled or a configured device is missing. */
  ok: boolean;
  /** Why the bus could not be opened. */
  reason?: string;
  unitsTried: number;
  /** Leaves out units that neither answer nor are configured. */
  units: ScannedUnit[];
}

function questionFor(device: Device | undefined, otherwise: Span): Span {
  const [point] = device?.points.values() ?? [];
  return device && point ? blockOf([spansOf(point)[0]], device.limits) : otherwise;
}

function describeUnit(unit: number, device: Device | undefined, reply: Reply): ScannedUnit[] {
  const known = { unit, device: device?.id ?? null };
  if (reply.ok || deviceAnswered(reply)) return [{ ...known, state: 'answers' }];
  if (reply.fault === 'garbled') return [{ ...known, state: 'garbled', reason: reply.reason }];
  return device ? [{ ...known, state: 'missing', reason: reply.reason }] : [];
}

/** Ends early when the channel sends no more. */
export async function scanThrough(
  channel: Reads,
  bus: Bus,
  devices: Device[],
  options: ScanOptions,
): Promise<BusScan> {
  const scan: BusScan = {
    id: bus.id,
    endpoint: endpointOf(bus),
    ok: true,
    unitsTried: 0,
    units: [],
  };
  for (const unit of options.units) {
    const device = devices.find((entry) => entry.bus === bus.id && entry.unit === unit);
    const request = { ...questionFor(device, options.question), unit };
    const timeoutMs = device ? bus.timeoutMs : options.timeoutMs;
    const timing = { ...timingOf(bus, device), timeoutMs, mayBeSilent: true };
    let reply = await channel.read(request, timing);
    // The first request after connecting is often ignored, and a neighbour's late reply garbles.
    const deservesAnother =
      scan.unitsTried === 0 || device !== undefined || (!reply.ok && reply.fault === 'garbled');
    if (deservesAnother && wasSent(reply) && !deviceAnswered(reply)) {
      reply = await channel.read(request, timing);
    }
    if (!reply.ok && !wasSent(reply)) {
      scan.reason = reply.reason;
      break;
    }
    for (const described of describeUnit(unit, device, reply)) {
      scan.units.push(described);
      await options.onUnit?.(described);
    }
    const found = scan.units.filter(({ state }) => state === 'answers');
    options.onProgress(
      ++scan.unitsTried,
      found.map((entry) => entry.unit),
    );
  }
  scan.ok = scan.reason === undefined && scan.units.every(({ state }) => state === 'answers');
  return scan;
}

export function scanBus(bus: Bus, devices: Device[], options: ScanOptions): Promise<BusScan> {
  const channel = new Channel(bus);
  return scanThrough(channel, bus, devices, options).finally(() => channel.close());
}
