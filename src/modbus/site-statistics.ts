import { endpointOf, type Bus, type Device } from '../devices/model.js';
import type { BusReader } from './bus-reader.js';
import type { DeviceReader } from './device-reader.js';
import type { Placement } from './site-reader.js';
import { totalCounts, type BusStatistics, type DeviceStatistics } from './statistics.js';

function badPoints(reader: DeviceReader): DeviceStatistics['badPoints'] {
  return [...reader.sources].flatMap(([point, source]) => {
    const reason = source.problem();
    return reason === undefined ? [] : [{ point, reason }];
  });
}

/** `placement` is undefined for a device that no circuit uses. */
export function deviceStatistics(device: Device, placement?: Placement): DeviceStatistics {
  const reader = placement?.reader;
  const state = placement?.busReader.deviceState(placement);
  return {
    id: device.id,
    bus: device.bus,
    unit: device.unit,
    profile: device.profile ?? null,
    online: state?.online ?? null,
    reason: state?.reason ?? null,
    points: reader?.sources.size ?? 0,
    requestsPerCycle: reader?.requestsPerRound ?? 0,
    ...totalCounts(reader ? [reader.counter.counts] : []),
    responseMs: reader?.counter.responseMs ?? null,
    lastReplyMs: reader?.counter.lastReplyMs ?? null,
    badPoints: reader && state?.online ? badPoints(reader) : [],
  };
}

export function busStatistics(
  bus: Bus,
  reader: BusReader | undefined,
  connections: number,
): BusStatistics {
  const members = [...(reader?.members.values() ?? [])];
  return {
    id: bus.id,
    transport: bus.transport,
    endpoint: endpointOf(bus),
    online: reader?.state.online ?? null,
    reason: reader?.state.reason ?? null,
    cycles: reader?.cycles ?? 0,
    skippedCycles: reader?.skippedCycles ?? 0,
    cycleMs: reader?.cycleMs ?? null,
    connections,
    ...totalCounts(members.map((member) => member.reader.counter.counts)),
  };
}
