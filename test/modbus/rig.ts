import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { Channel } from '../../src/modbus/channel.js';
import { timingOf } from '../../src/modbus/device-reader.js';
import { Poller } from '../../src/modbus/poller.js';
import { readFieldbus } from '../../src/site/sections/fieldbus.js';
import { systemClock } from '../../src/time/clock.js';
import { startPymodbus } from '../support/pymodbus.js';
import { startFaultyServer } from './faulty-server.js';
import { lockstep } from './lockstep.js';

export function ref(text) {
  const [device, point] = text.split('.');
  return { device, point };
}

/** `circuits` is `{ id: { role: 'device.point' } }`. */
export function siteOf({ buses, devices, circuits = {}, extraPoints = [], pollMs = 50 }) {
  const fieldbus = readFieldbus({ buses, devices }, '.');
  if (fieldbus.mistakes.length > 0) throw new Error(JSON.stringify(fieldbus.mistakes));
  const entries = Object.entries(circuits).map(([id, roles]) => {
    const points = Object.entries(roles).map(([role, text]) => [role, ref(text)]);
    return [id, { id, points: Object.fromEntries(points) }];
  });
  return { ...fieldbus, pollMs, circuits: new Map(entries), extraPoints: extraPoints.map(ref) };
}

/** A running poller that is stopped when the test ends. */
export function startPoller(description, time = undefined) {
  const { clock, channels } = time ?? { clock: systemClock };
  const poller = new Poller({
    site: siteOf(description),
    clock,
    channels,
    log: pino({ level: 'silent' }),
  });
  const polls = [];
  poller.start((poll) => polls.push(poll));
  onTestFinished(() => time?.until(poller.stop()) ?? poller.stop());
  const readings = (circuit, poll = polls.at(-1)) =>
    poll?.samples.find((sample) => sample.circuit === circuit).readings;
  return {
    poller,
    polls,
    readings,
    bus: (id) => poller.statistics().buses.find((bus) => bus.id === id),
    device: (id) => poller.statistics().devices.find((device) => device.id === id),
  };
}

export async function peer(options) {
  const server = await startPymodbus(options);
  onTestFinished(() => server.close());
  return server;
}

/** A channel to a faulty server, both on simulated time, with a timeout of one second. */
export async function faultyChannel(transport, options = {}) {
  const time = lockstep();
  const server = await startFaultyServer(transport, time);
  const bus = siteOf({ buses: { bus: { [transport]: server.endpoint } } }).buses.get('bus');
  const channel = new Channel(bus, { ...time.channels, ...options });
  onTestFinished(() => time.until(channel.close()));
  const timing = timingOf(bus);
  const ask = (address, rest = {}) =>
    channel.read({ unit: 1, table: 'holding', address, count: 1, ...rest }, timing);
  /** The first word, or the kind of failure. */
  async function read(address, rest) {
    const reply = await time.until(ask(address, rest));
    return reply.ok ? reply.data.readUInt16BE() : reply.fault;
  }
  return { time, server, channel, timing, ask, read };
}

/** A poller on one faulty server, both on simulated time. Devices are put on its bus, `panel`. */
export async function faultySite({ transport = 'tcp', bus, devices, behave, ...rest }) {
  const time = lockstep();
  const server = await startFaultyServer(transport, time);
  server.behave = behave;
  const placed = Object.entries(devices).map(([id, device]) => [id, { bus: 'panel', ...device }]);
  const buses = { panel: { [transport]: server.endpoint, ...bus } };
  const description = { pollMs: 2000, buses, devices: Object.fromEntries(placed), ...rest };
  return { time, server, ...startPoller(description, time) };
}
