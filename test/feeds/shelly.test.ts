import { afterEach, describe, expect, test } from 'vitest';
import { Poller } from '../../src/modbus/poller.js';
import { loggerTo } from '../../src/service/log.js';
import { systemClock } from '../../src/time/clock.js';
import { pymodbus, startPymodbus } from '../support/pymodbus.js';
import { siteFrom } from '../support/site.js';
import { lines } from './rig.js';

const closing = [];
afterEach(async () => {
  for (const close of closing.splice(0).reverse()) await close();
});

const cable = { type: 'ECflex 18T', length: '52 m' };

/** Like the meter, the server refuses any address outside its components. */
async function read(profile, components, floats, circuits, errors = []) {
  const server = await startPymodbus({ sparse: true });
  closing.push(() => server.close());
  for (const [start, count] of components)
    await server.set(1, 'input', start, Array(count).fill(0));
  for (const [address, value] of Object.entries(floats)) {
    await server.setFloat(1, 'input', Number(address), value, 'CDAB');
  }
  for (const address of errors) await server.set(1, 'input', address, 1);
  const site = siteFrom({
    site: { id: 'depot' },
    poll: '100 ms',
    buses: { lan: { tcp: server.endpoint, timeout: '3 s' } },
    devices: { meter: { bus: 'lan', unit: 1, profile } },
    circuits,
  });
  const poller = new Poller({ site, clock: systemClock, log: loggerTo(() => undefined, 'info') });
  closing.push(() => poller.stop());
  const { samples } = await new Promise((resolve) => {
    poller.start((poll) => {
      const all = poll.samples.flatMap(({ readings }) => Object.values(readings));
      if (all.every(({ cause }) => cause !== 'not-read')) resolve(poll);
    });
  });
  const requests = await server.requests();
  const isInside = ({ address, count }) =>
    components.some(([start, size]) => address >= start && address + count <= start + size);
  expect(
    requests.filter((each) => each.functionCode !== 4 || each.count > 80 || !isInside(each)),
  ).toEqual([]);
  return samples.map(({ readings }) => readings);
}

describe.skipIf(!pymodbus)('Shelly meters', () => {
  test('the Pro 3EM gives each line, and its totals', async () => {
    const volts = { 1020: 229, 1040: 230, 1060: 231 };
    const floats = { ...volts, 1022: 9, 1042: 10, 1062: 11, 1013: 6902, 1162: 1_500_000 };
    const totals = { power: 'meter.power', energy: 'meter.energy' };
    const points = { current: lines('current'), voltage: lines('voltage'), ...totals };
    const ramp = { application: 'pipe-frost', cable, connection: 'star', points };
    const [readings] = await read(
      'shelly-pro-3em',
      [
        [1000, 76],
        [1160, 66],
      ],
      floats,
      { ramp },
    );
    expect(readings.current.parts.map(({ value }) => value)).toEqual([9, 10, 11]);
    expect(readings).toMatchObject({
      current: { value: 10, quality: 'good' },
      voltage: { value: 230 },
      power: { value: 6902 },
      energy: { value: 1500 },
    });
  });

  test('the Pro EM-50 gives two channels, and no value for one that reports an error', async () => {
    const circuit = (channel) => {
      const roles = ['current', 'voltage', 'power', 'energy'];
      const points = roles.map((role) => [role, `meter.${role}-ch${channel}`]);
      return { application: 'pipe-frost', cable, points: Object.fromEntries(points) };
    };
    const components = [
      [2000, 16],
      [2020, 16],
      [2300, 14],
      [2320, 14],
    ];
    const floats = { 2003: 230, 2005: 4.5, 2007: 1035, 2310: 2500, 2025: 3, 2330: 7000 };
    const circuits = { one: circuit(1), two: circuit(2) };
    const [one, two] = await read('shelly-pro-em-50', components, floats, circuits, [2022]);
    expect(Object.values(one).map(({ value }) => value)).toEqual([4.5, 230, 1035, 2.5]);
    expect(two).toMatchObject({ current: { cause: 'no-value' }, energy: { value: 7 } });
  });
});
