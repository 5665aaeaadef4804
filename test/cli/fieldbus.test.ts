import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { demoPlant, Plant, servePlant, siteFileText } from '../../src/simulator/index.js';
import { peer } from '../modbus/rig.js';
import { runCli } from '../support/cli.js';
import { tempFile } from '../support/files.js';
import { findPeer } from '../support/peers.js';
import { pymodbus } from '../support/pymodbus.js';
import { startService } from '../support/service.js';
import { exampleSiteData, siteYaml } from '../support/site.js';

const mbpoll = findPeer('mbpoll');

async function panel(options) {
  const server = await peer({ units: [1, 2], ...options });
  await server.set(1, 'input', 0, [0x4366, 0x3334, 0x4366, 0, 0x4366, 0, 0x4090, 0, 0, 0, 0, 0]);
  await server.set(2, 'input', 0, [0x0040, 0x0041, 0xff90]);
  await server.set(2, 'input', 10, [0x4000, 0x44e7]);
  await server.set(2, 'discrete', 0, 1);
  await server.set(2, 'coil', 0, [0, 0]);
  const data = exampleSiteData(server.port);
  const run = (...args) => runCli([...args, '--site', tempFile('site.yaml', siteYaml(data))]);
  return { server, data, run };
}

describe.skipIf(!pymodbus)('probe', () => {
  test('shows every point with its raw words, value and use, and writes nothing', async () => {
    const { server, run } = await panel({ sparse: true });
    const { code, stdout } = await run('probe');
    expect(stdout).toMatch(/voltage-l1 +input 0 +0x4366 0x3334 +230\.2 V +pipe\.voltage/);
    expect(stdout).toMatch(/t3 +input 2 +0xFF90 +-11\.2 °C/);
    expect(stdout).toMatch(/riso +input 10 +0x4000 0x44E7 +1850 MΩ/);
    expect(stdout).toMatch(/call1 +discrete 0 +1 +1/);
    expect(stdout).toMatch(/energy +input 72 +- +bad\n +the device has no such address/);
    expect(stdout).not.toContain('hint');
    expect(code, "a profile's unused points are no fault").toBe(0);
    expect(await server.writes()).toEqual([]);
  });

  test('hints at another word order, scale or numbering', async () => {
    const { server, data, run } = await panel({ sparse: true });
    await server.set(1, 'input', 0, [0x3334, 0x4366]);
    await server.set(2, 'input', 0, 2150);
    data.devices.io.points.t2.address = 30_002;
    const { code, stdout } = await run('probe', '--json');
    const points = JSON.parse(stdout).devices.flatMap((device) => device.points);
    const point = (id) => points.find((entry) => entry.id === id);
    expect(point('voltage-l1').hints).toEqual(['with order: CDAB it would be 230.2 V']);
    expect(point('t1').hints).toContain('with scale: 0.01 it would be 21.5 °C');
    expect(point('t2')).toMatchObject({
      value: null,
      raw: null,
      quality: 'bad',
      cause: 'rejected',
    });
    expect(point('t2').reason).toContain('try table: input, address: 1');
    expect(code).toBe(1);
  });

  test('finds fault with a profile that does not fit, before any circuit uses it', async () => {
    const { server, data, run } = await panel({ sparse: true });
    await server.set(1, 'input', 0, [0x999a, 0x4368]);
    data.devices.io = { bus: 'panel', unit: 2, profile: 'schneider-iem3000' };
    Object.assign(data, { circuits: undefined, zones: undefined });
    const { code, stdout } = await run('probe');
    expect(stdout).toContain('hint: with order: CDAB it would be 232.6 V');
    expect(stdout).toMatch(/io .*: answers, but refuses every point.*\n.*schneider-iem3000/);
    expect(stdout).toContain('Look at: meter, io.');
    expect(code).toBe(1);
  });

  test('points out a value that is possible but unusual, and gives an implausible one', async () => {
    const { server, run } = await panel();
    await server.set(2, 'input', 10, [0x0000, 0x29fc]);
    const unusual = await run('probe');
    expect(unusual.stdout).toContain('hint: unusual on a heating circuit');
    expect(unusual).toMatchObject({ code: 0, stdout: expect.stringContaining('values on: io.') });
    await server.set(2, 'input', 0, 0x7fff);
    expect((await run('probe')).stdout).toContain('3276.7 °C is implausible');
  });

  test('names a silent device and a refused connection', async () => {
    const { server, data, run } = await panel();
    data.buses.panel.timeout = '200 ms';
    await server.silence(2);
    expect(await run('probe', '--device', 'io')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('io (bus panel, unit 2): offline: no reply within 200 ms'),
    });
    await server.stop();
    const { stdout } = await run('probe');
    expect(stdout).toContain(
      `offline: the connection was refused\n  Tried ${server.endpoint}. Check host`,
    );
  });
});

test.skipIf(!mbpoll)('probe and mbpoll agree on the simulator', async () => {
  const plant = new Plant(demoPlant(), Date.parse('2026-01-15'));
  const servers = await servePlant(plant, { speed: 0 });
  onTestFinished(() => servers.stop());
  const file = tempFile('site.yaml', siteFileText(plant.description, { ports: servers.ports }));
  const { devices } = JSON.parse((await runCli(['probe', '--site', file, '--json'])).stdout);

  async function ask({ bus, unit }, type, address) {
    const where = ['-p', servers.ports[bus], '-a', unit, '-t', type, '-r', address].map(String);
    const flags = ['-1', '-0', '-B', '-q', '-o', '10', ...where, '127.0.0.1'];
    const { stdout } = await promisify(execFile)(mbpoll, flags);
    return Number(/\]:\s+(?:\d+ \()?(-?[\d.e+-]+)/.exec(stdout)[1]);
  }

  const kinds = new Set();
  for (const device of devices) {
    for (const { id, table, address, raw, value } of device.points) {
      const type = { coil: '0', discrete: '1', input: raw.length === 2 ? '3:float' : '3' }[table];
      const theirs = (await ask(device, type, address)) * (type === '3' ? 0.1 : 1);
      // mbpoll prints six digits.
      expect(Math.abs(value - theirs), `${device.id}.${id}`).toBeLessThanOrEqual(
        1e-5 * Math.abs(theirs),
      );
      if (value !== 0) kinds.add(type);
    }
  }
  expect([...kinds]).toEqual(expect.arrayContaining(['1', '3', '3:float']));
});

describe.skipIf(!pymodbus)('scan', () => {
  test('lists the units that answer, those that refuse included, and shows progress', async () => {
    const { server, data, run } = await panel({ units: [1, 2, 4], sparse: true });
    data.devices.spare = { bus: 'panel', unit: 5, profile: 'xy-md02' };
    data.buses.panel.timeout = '1 s';
    const { code, stdout, stderr } = await run('scan', '--to', '5', '--timeout', '1 s', '--json');
    expect(JSON.parse(stdout).buses[0].units).toMatchObject([
      { unit: 1, device: 'meter', state: 'answers' },
      { unit: 2, device: 'io', state: 'answers' },
      { unit: 4, device: null, state: 'answers' },
      { unit: 5, device: 'spare', state: 'missing' },
    ]);
    expect(stderr).toContain('5 of 5 tried, 3 found: 1, 2, 4');
    expect(code).toBe(1);
    expect(await server.writes()).toEqual([]);
  });

  test('works on a serial line, and never sends the broadcast unit', async () => {
    const { server, data, run } = await panel({ transport: 'serial' });
    data.buses.panel = { serial: server.endpoint, timeout: '3 s' };
    const found = await run('scan', 'panel', '--to', '2');
    expect(found).toMatchObject({ code: 0, stdout: expect.stringMatching(/unit 2 +io +answers/) });
    const refused = await run('scan', '--from', '0');
    expect(refused).toMatchObject({ code: 2, stderr: '--from: must be at least 1, not 0\n' });
  });

  test.each([
    [['scan', '--bus', 'pannel'], 'unknown bus "pannel". Did you mean "panel"?'],
    [['scan', '--from', '9', '--to', '3'], '--to: must be at least 9'],
    [['probe', '--device', 'metre'], 'Did you mean "meter"?'],
  ])('%j is bad usage', async (args, message) => {
    const { run } = await panel();
    expect(await run(...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });
});

test.skipIf(!pymodbus)('the API gives the statistics of each device and bus', async () => {
  const { server, data } = await panel();
  await server.set(2, 'input', 1, 0x8000);
  data.poll = '200 ms';
  data.devices.spare = { bus: 'panel', unit: 5, profile: 'xy-md02' };
  const service = await startService(data);
  onTestFinished(() => service.stop());

  await expect
    .poll(() => service.get('/api/v1/devices'))
    .toMatchObject([
      { id: 'meter', profile: 'eastron-sdm630', online: true, points: 6, requestsPerCycle: 1 },
      {
        id: 'io',
        online: true,
        badPoints: [{ point: 't2' }],
        lastReplyAt: expect.stringMatching(/Z$/),
      },
      { id: 'spare', online: null, points: 0, requests: 0, responseTime: null },
    ]);
  expect((await service.get('/api/v1/devices/io')).replies).toBeGreaterThan(0);
  expect((await service.request('GET', '/api/v1/devices/none')).status).toBe(404);
  await server.stop();
  await expect
    .poll(() => service.get('/api/v1/buses'))
    .toMatchObject([
      {
        id: 'panel',
        endpoint: server.endpoint,
        online: false,
        reason: 'the connection was refused',
      },
    ]);
});
