import { describe, expect, test } from 'vitest';
import { startFaultyServer } from './faulty-server.js';
import { lockstep } from './lockstep.js';
import { faultySite, startPoller } from './rig.js';

const register = (address, rest) => ({ table: 'holding', address, ...rest });

/** Units 1 to `count`, each with a circuit of the same name whose current is 10 A. */
function fleet(count, bus = 'panel') {
  const ids = Array.from({ length: count }, (_, index) => `${bus}${index + 1}`);
  const device = (id, index) => [id, { bus, unit: index + 1, points: { a: register(10) } }];
  return {
    devices: Object.fromEntries(ids.map(device)),
    circuits: Object.fromEntries(ids.map((id) => [id, { current: `${id}.a` }])),
  };
}

/** One device with a circuit for each address, whose energy is that address. */
function scattered(addresses, limits) {
  const points = Object.fromEntries(addresses.map((address) => [`p${address}`, register(address)]));
  const circuits = Object.keys(points).map((name) => [name, { energy: `io.${name}` }]);
  return { devices: { io: { unit: 1, points, limits } }, circuits: Object.fromEntries(circuits) };
}

const covers = ({ address, count }, wanted) => address <= wanted && wanted < address + count;
const values = (poll) =>
  poll.samples.map(({ readings }) => readings.energy.value ?? readings.energy.cause);

describe('polls', () => {
  test('go out at each interval on a site with no buses', async () => {
    const time = lockstep();
    const { polls } = startPoller({ circuits: { bare: {} }, pollMs: 2000 }, time);
    await time.advance(4000);
    expect(polls.map((poll) => poll.monotonicMs)).toEqual([0, 2000, 4000]);
    expect(polls[0].samples).toEqual([{ circuit: 'bare', readings: {} }]);
  });

  test('go out as soon as the buses have answered, stamped with the time of the reply', async () => {
    const { time, polls, readings } = await faultySite(fleet(3));
    await time.advance(4500);
    expect(polls.map((poll) => poll.monotonicMs)).toEqual([15, 2015, 4015]);
    const timeMs = Date.parse('2026-01-15T00:00:04.005Z');
    expect(readings('panel1').current).toEqual({ value: 10, quality: 'good', timeMs });
  });

  test('go on after their receiver has thrown', async () => {
    const { time, poller } = await faultySite(fleet(1));
    let calls = 0;
    await poller.stop();
    poller.start(() => {
      calls++;
      throw new Error('a broken flow');
    });
    await time.advance(4500);
    expect(calls).toBe(3);
  });

  test('are not held back by a bus that hangs, whose readings turn stale and then bad', async () => {
    const time = lockstep();
    const [quick, hung] = [
      await startFaultyServer('tcp', time),
      await startFaultyServer('tcp', time),
    ];
    const [a, b] = [fleet(1, 'quick'), fleet(1, 'hung')];
    const { polls, readings } = startPoller(
      {
        pollMs: 1000,
        buses: { quick: { tcp: quick.endpoint }, hung: { tcp: hung.endpoint, timeout: '10 s' } },
        devices: { ...a.devices, ...b.devices },
        circuits: { ...a.circuits, ...b.circuits },
      },
      time,
    );
    await time.advance(500);
    hung.behave = () => undefined;
    await time.advance(40_000);

    const delays = polls.map((poll) => poll.monotonicMs % 1000);
    expect(delays).toEqual([5, 500, ...Array(39).fill(5)]);
    expect(polls.every((poll) => readings('quick1', poll).current.quality === 'good')).toBe(true);
    const qualities = polls.map((poll) => readings('hung1', poll).current.quality);
    expect(qualities.join(' ')).toMatch(/^(good ){4}(stale )+(bad ?)+$/);
    expect(readings('hung1').current).toMatchObject({ value: null, cause: 'no-reply' });
  });

  test('skip cycles, and build no backlog, on a bus slower than their interval', async () => {
    const behave = (_, act) => act.reply(700);
    const { time, polls, server, bus } = await faultySite({ ...fleet(5), behave, pollMs: 1000 });
    await time.advance(39_999);
    expect(polls).toHaveLength(40);
    expect(bus('panel')).toMatchObject({ cycles: 10, skippedCycles: 30, cycleMs: 3500 });
    expect(server.requests).toHaveLength(50);
    const later = polls.slice(4).flatMap((poll) => poll.samples);
    expect(later.filter(({ readings }) => readings.current.quality !== 'good')).toEqual([]);
  });

  test('show a point that was never read as bad, not as zero', async () => {
    const { time, readings, polls } = await faultySite({
      ...fleet(1),
      bus: { timeout: '10 s' },
      behave: () => undefined,
    });
    await time.advance(1900);
    expect(readings('panel1').current).toMatchObject({ value: null, cause: 'not-read' });
    expect(polls[0].buses).toEqual([{ id: 'panel', online: null }]);
  });
});

describe.each(['tcp', 'rtuOverTcp'])('health on %s', (transport) => {
  test('one dead unit among 20 costs the others nothing but a timeout per back-off', async () => {
    const { time, server, polls, bus, device } = await faultySite({ ...fleet(20), transport });
    await time.advance(1000);
    server.behave = ({ unit }, act) => unit !== 7 && act.reply();
    await time.advance(300_000);

    const timesOf = (unit) => server.requests.filter((r) => r.unit === unit).map((r) => r.atMs);
    for (const unit of [1, 8, 20]) expect(timesOf(unit)).toHaveLength(151);
    const gaps = timesOf(7).map((atMs, index, all) => Math.round((atMs - all[index - 1]) / 1000));
    expect(gaps.slice(-7)).toEqual(Array(7).fill(32));
    expect(bus('panel')).toMatchObject({ online: true, skippedCycles: 0, connections: 1 });
    expect(device('panel7')).toMatchObject({ online: false, timeouts: timesOf(7).length - 1 });
    expect(polls.at(-1).devices.filter(({ online }) => !online)).toEqual([
      { id: 'panel7', online: false, reason: 'no reply within 1000 ms' },
    ]);
    expect(polls.slice(2).every((poll) => poll.monotonicMs % 2000 === 95)).toBe(true);

    server.behave = undefined;
    await time.advance(34_000);
    expect(device('panel7').online).toBe(true);
  });

  test('one lost reply makes a reading stale, and no device offline', async () => {
    const { time, server, polls, readings } = await faultySite({ ...fleet(2), transport });
    server.behave = ({ unit, atMs }, act) => (unit !== 2 || atMs !== 2005) && act.reply();
    await time.advance(9000);
    const qualities = polls.map((poll) => readings('panel2', poll).current.quality);
    expect(qualities).toContain('stale');
    expect(qualities).not.toContain('bad');
    expect(qualities.at(-1)).toBe('good');
    expect(polls.flatMap((poll) => poll.devices).every(({ online }) => online)).toBe(true);
  });

  test.each([
    ['silence', () => undefined],
    ['a gateway that reaches no unit', (_, act) => act.refuse(11)],
    ['a gateway that hangs up', (_, act) => act.hangUp('end')],
  ])('%s is one offline bus, and never an offline device', async (_, behave) => {
    const { time, server, polls } = await faultySite({ ...fleet(6), transport });
    await time.advance(1000);
    server.behave = behave;
    await time.advance(120_000);
    expect(polls.at(-1).buses[0]).toMatchObject({
      online: false,
      reason: expect.stringMatching(/no device answers/),
    });
    server.behave = undefined;
    await time.advance(20_000);
    expect(polls.at(-1).samples.every(({ readings }) => readings.current.value === 10)).toBe(true);
    expect(polls.flatMap((poll) => poll.devices).filter(({ online }) => online === false)).toEqual(
      [],
    );
  });

  test('a silent bus of 25 units is offline after one timeout for each', async () => {
    const { time, polls } = await faultySite({ ...fleet(25), transport, behave: () => undefined });
    await time.advance(26_000);
    expect(polls.at(-1).buses[0].online).toBe(false);
  });

  test('ten dead units do not hide the one that answers', async () => {
    const behave = ({ unit }, act) => unit === 11 && act.reply();
    const { time, polls, readings } = await faultySite({ ...fleet(11), transport, behave });
    await time.advance(180_000);
    expect(polls.every((poll) => poll.buses[0].online !== false)).toBe(true);
    expect(polls.at(-1).devices.map(({ online }) => online)).toEqual([
      ...Array(10).fill(false),
      true,
    ]);
    expect(
      polls.slice(-60).every((poll) => readings('panel11', poll).current.quality === 'good'),
    ).toBe(true);
  });
});

describe('blocks', () => {
  test('are split around an address that is refused, once, and only its point is bad', async () => {
    const behave = (request, act) => (covers(request, 3) ? act.refuse(2) : act.reply());
    const { time, server, polls, device } = await faultySite({
      ...scattered([1, 2, 3, 4, 5, 6]),
      behave,
    });
    await time.advance(1000);
    expect(values(polls[0])).toEqual([1, 2, 'rejected', 4, 5, 6]);
    const before = server.requests.length;
    await time.advance(2000);
    expect(server.requests.slice(before).filter((request) => covers(request, 3))).toHaveLength(1);
    expect(device('io')).toMatchObject({ online: true, badPoints: [{ point: 'p3' }] });

    server.behave = undefined;
    await time.advance(4000);
    expect(values(polls.at(-1))).toEqual([1, 2, 3, 4, 5, 6]);
    expect(device('io').requestsPerCycle).toBe(1);
  });

  test('are cut at a hole in the map, and then cause no more refusals', async () => {
    const behave = (request, act) => (covers(request, 5) ? act.refuse(2) : act.reply());
    const { time, polls, device } = await faultySite({ ...scattered([0, 1, 2, 10]), behave });
    await time.advance(9000);
    expect(values(polls[0])).toEqual([0, 1, 2, 10]);
    expect(device('io')).toMatchObject({ exceptions: 1, requestsPerCycle: 2, badPoints: [] });
  });

  test('that a device ignores do not take it offline, or cost a timeout in every cycle', async () => {
    const behave = (request, act) => !covers(request, 1) && act.reply();
    const { time, polls, device } = await faultySite({ ...scattered([1, 2, 500]), behave });
    await time.advance(60_000);
    const { timeouts } = device('io');
    await time.advance(60_000);
    expect(values(polls.at(-1))).toEqual(['no-reply', 2, 500]);
    expect(device('io').timeouts - timeouts).toBeLessThanOrEqual(2);
    expect(polls.every((poll) => poll.devices[0].online !== false)).toBe(true);
  });

  test("keep a device's pause", async () => {
    const { time, server } = await faultySite(scattered([1, 500, 1000], { pause: '60 ms' }));
    await time.advance(1000);
    expect(server.requests.map(({ atMs }) => atMs)).toEqual([0, 65, 130]);
  });

  test("refused at a manual's register number give a hint", async () => {
    const behave = (_, act) => act.refuse(2);
    const { time, device } = await faultySite({ ...scattered([30_007, 40_001]), behave });
    await time.advance(1000);
    expect(device('io').badPoints.map(({ reason }) => reason)).toEqual([
      expect.stringContaining('try table: input, address: 6'),
      expect.stringContaining('try table: holding, address: 0'),
    ]);
  });
});

test("an output's state follows the device, and is unknown while that is silent", async () => {
  const devices = { io: { unit: 1, points: { horn: { table: 'coil', address: 3 } } } };
  const { time, server, poller } = await faultySite({ devices, extraPoints: ['io.horn'] });
  const horn = () => poller.outputValue({ device: 'io', point: 'horn' });
  expect(horn()).toBeUndefined();
  await time.advance(100);
  expect(horn()).toBe(0);
  server.memory.set('1 1 3', 1);
  await time.advance(2000);
  expect(horn()).toBe(1);
  server.behave = () => undefined;
  await time.advance(3000);
  expect(horn()).toBeUndefined();
});

test('two buses at one endpoint share its connection', async () => {
  const time = lockstep();
  const server = await startFaultyServer('tcp', time);
  const [a, b] = [fleet(1, 'a'), fleet(1, 'b')];
  const buses = { a: { tcp: server.endpoint }, b: { tcp: server.endpoint } };
  const devices = { ...a.devices, ...b.devices };
  const { readings } = startPoller(
    { buses, devices, circuits: { ...a.circuits, ...b.circuits } },
    time,
  );
  await time.advance(40);
  expect([readings('a1').current.value, readings('b1').current.value]).toEqual([10, 10]);
  expect(server.connections).toBe(1);
});

test('a status register qualifies its value, and a role has its limits', async () => {
  const status = [{ table: 'input', address: 7, is: 7, means: 'above' }];
  const points = { riso: register(2000, { unit: 'kΩ', status }), t1: register(900) };
  const circuits = { pipe: { insulationResistance: 'io.riso', temperature: 'io.t1' } };
  const { time, readings, device } = await faultySite({
    devices: { io: { unit: 1, points } },
    circuits,
  });
  await time.advance(1000);
  expect(readings('pipe')).toMatchObject({
    insulationResistance: { value: 2, quality: 'good', bound: 'above' },
    temperature: { value: null, quality: 'bad', cause: 'implausible' },
  });
  expect(device('io').badPoints).toEqual([{ point: 't1', reason: '900 is implausible' }]);
});
