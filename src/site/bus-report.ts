// What `heatwarden check` can tell about the buses without opening them.
import { frameGapMs, wireTimeMs } from '../devices/line-timing.js';
import { endpointOf, type Bus, type Device } from '../devices/model.js';
import { planBlocks, spansOf, type Block } from '../devices/plan.js';
import { pointUses, type PolledSite } from '../devices/usage.js';
import { SECOND_MS } from '../time/durations.js';
import { formatNumber } from '../units/format.js';

export interface BusFinding {
  rule: 'bus-too-slow' | 'bus-nearly-full' | 'shared-unit';
  severity: 'warning' | 'info';
  message: string;
}

export interface BusReport {
  id: string;
  findings: BusFinding[];
}

interface PlannedDevice {
  device: Device;
  bus: Bus;
  blocks: Block[];
}

/** Above this share of the interval, a write or a silent device makes a cycle overrun. */
const NEARLY_FULL = 0.8;

const seconds = (durationMs: number): string => `${formatNumber(durationMs / SECOND_MS, 2)} s`;

function planDevices(site: PolledSite): PlannedDevice[] {
  const uses = pointUses(site);
  return [...site.devices.values()].flatMap((device) => {
    const bus = site.buses.get(device.bus);
    const used = [...device.points].filter(([name]) => uses.get(device.id)?.has(name));
    const spans = used.flatMap(([, point]) => spansOf(point));
    return bus ? [{ device, bus, blocks: planBlocks(spans, device.limits) }] : [];
  });
}

/** The time for which a request keeps every other device on the bus waiting. */
function requestMs({ device, bus }: PlannedDevice, block: Block): number {
  const sharedPauseMs = bus.transport === 'tcp' ? 0 : device.limits.pauseMs;
  const pauseMs = Math.max(bus.pauseMs, sharedPauseMs);
  if (!bus.line) return pauseMs;
  return Math.max(pauseMs, frameGapMs(bus.line)) + wireTimeMs(bus.line, block) + bus.responseMs;
}

function loadFindings(planned: PlannedDevice[], bus: Bus, pollMs: number): BusFinding[] {
  const requests = planned.flatMap((entry) => entry.blocks.map((block) => requestMs(entry, block)));
  const cycleMs = planned.reduce(
    (longest, { blocks, device }) => Math.max(longest, blocks.length * device.limits.pauseMs),
    requests.reduce((sum, durationMs) => sum + durationMs, 0),
  );
  if (cycleMs <= NEARLY_FULL * pollMs) return [];

  const basis = bus.line
    ? `at ${bus.line.baud} baud, if each device takes ${bus.responseMs} ms to answer`
    : 'with the pauses that the devices need';
  const need = `One cycle of ${requests.length} requests takes about ${seconds(cycleMs)} ${basis}`;
  if (cycleMs <= pollMs) {
    const message = `${need}. That leaves little of the poll interval of ${seconds(pollMs)}.`;
    return [{ rule: 'bus-nearly-full', severity: 'info', message }];
  }
  const enough = seconds(Math.ceil(cycleMs / NEARLY_FULL / SECOND_MS) * SECOND_MS);
  const remedies = `Set poll to ${enough}${bus.line ? ', raise the baud rate' : ''} or split the bus.`;
  const message = `${need}. The poll interval is ${seconds(pollMs)}, so cycles will be skipped. ${remedies}`;
  return [{ rule: 'bus-too-slow', severity: 'warning', message }];
}

/** One unit may be described as two devices, but more often a copied line was not changed. */
function sharedUnitFindings(planned: PlannedDevice[], bus: Bus): BusFinding[] {
  const firstWith = new Map<number, Device>();
  return planned.flatMap(({ device }): BusFinding[] => {
    const first = firstWith.get(device.unit) ?? device;
    firstWith.set(device.unit, first);
    if (first === device || device.bus !== bus.id) return [];
    const message = `The devices "${first.id}" and "${device.id}" are both unit ${device.unit}, so both show the values of one device.`;
    return [{ rule: 'shared-unit', severity: 'warning', message }];
  });
}

export function checkBuses(site: PolledSite): BusReport[] {
  const planned = planDevices(site);
  return Array.from(site.buses.values(), (bus) => {
    // Buses at one endpoint share its time and its unit numbers.
    const sharing = planned.filter((entry) => endpointOf(entry.bus) === endpointOf(bus));
    const findings = [
      ...loadFindings(sharing, bus, site.pollMs),
      ...sharedUnitFindings(sharing, bus),
    ];
    return { id: bus.id, findings };
  });
}
