import type { BusStatistics, DeviceStatistics } from '../../modbus/poller.js';
import { isoTimeOrNull, SECOND_MS } from '../../time/durations.js';
import { lookUp } from '../http/errors.js';
import { route } from '../http/route.js';

export interface DeviceView extends Omit<DeviceStatistics, 'responseMs' | 'lastReplyMs'> {
  /** In seconds: a running mean, pauses and queueing included. */
  responseTime: number | null;
  lastReplyAt: string | null;
}

export interface BusView extends Omit<BusStatistics, 'cycleMs'> {
  /** The seconds that the latest cycle took. */
  cycleTime: number | null;
}

function seconds(durationMs: number | null): number | null {
  return durationMs === null ? null : Number((durationMs / SECOND_MS).toFixed(4));
}

function deviceView({ responseMs, lastReplyMs, ...rest }: DeviceStatistics): DeviceView {
  return { ...rest, responseTime: seconds(responseMs), lastReplyAt: isoTimeOrNull(lastReplyMs) };
}

function busView({ cycleMs, ...rest }: BusStatistics): BusView {
  return { ...rest, cycleTime: seconds(cycleMs) };
}

const COUNTS = 'requests, replies, exceptions, timeouts, garbled, lost';
const DEVICE = `{id, bus, unit, profile, online, reason, points, requestsPerCycle, ${COUNTS}, responseTime, lastReplyAt, badPoints: [{point, reason}]}`;
const BUS = `{id, transport, endpoint, online, reason, cycles, skippedCycles, cycleTime, connections, ${COUNTS}}`;

export const routes = [
  route({
    method: 'get',
    path: '/api/v1/devices',
    role: 'viewer',
    summary: 'List the Modbus devices, with their health and statistics',
    returns: `[${DEVICE}]. Times are in seconds.`,
    handle: ({ service }) => service.poller.statistics().devices.map(deviceView),
  }),
  route({
    method: 'get',
    path: '/api/v1/devices/:id',
    role: 'viewer',
    summary: 'Show one Modbus device',
    returns: `${DEVICE}. Times are in seconds.`,
    handle({ service, params }) {
      const { devices } = service.poller.statistics();
      const byId = new Map(devices.map((device) => [device.id, device]));
      return deviceView(lookUp('device', byId, params.id));
    },
  }),
  route({
    method: 'get',
    path: '/api/v1/buses',
    role: 'viewer',
    summary: 'List the buses, with their health and statistics',
    returns: `[${BUS}]. Times are in seconds.`,
    handle: ({ service }) => service.poller.statistics().buses.map(busView),
  }),
];
