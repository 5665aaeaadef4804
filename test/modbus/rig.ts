import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { Poller } from '../../src/modbus/poller.js';
import { readFieldbus } from '../../src/site/sections/fieldbus.js';
import { systemClock } from '../../src/time/clock.js';
import { waitFor } from '../support/processes.js';
import { startPymodbus } from '../support/pymodbus.js';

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
export function startPoller(description, clock = systemClock) {
  const poller = new Poller({ site: siteOf(description), clock, log: pino({ level: 'silent' }) });
  const polls = [];
  poller.start((poll) => polls.push(poll));
  onTestFinished(() => poller.stop());
  const readings = (circuit, poll = polls.at(-1)) =>
    poll?.samples.find((sample) => sample.circuit === circuit).readings;
  return {
    poller,
    polls,
    readings,
    bus: (id) => poller.statistics().buses.find((bus) => bus.id === id),
    device: (id) => poller.statistics().devices.find((device) => device.id === id),
    async cycles(count, bus = 0) {
      const done = () => poller.statistics().buses[bus].cycles;
      const target = done() + count;
      await waitFor(`${count} cycles`, () => done() >= target);
    },
  };
}

export async function peer(options) {
  const server = await startPymodbus(options);
  onTestFinished(() => server.close());
  return server;
}
