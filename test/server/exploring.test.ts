import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { demoPlant, Plant, servePlant } from '../../src/simulator/index.js';
import { freePort } from '../support/processes.js';
import { pymodbus, startPymodbus } from '../support/pymodbus.js';
import { apiClient, startService } from '../support/service.js';

const [WATCHED, SWAPPED, SINGLE, GAVAZZI, RELAYS, STRANGER] = [1, 2, 3, 4, 5, 7];

describe.skipIf(!pymodbus)('exploring the buses', () => {
  let line, service;
  const api = (path) => `/api/v1/${path}`;
  const scanOf = (bus) => service.get(api(`buses/${bus}/scan`));
  const refusal = async (path, body) => (await service.request('POST', api(path), body)).json();

  async function edit(path, value) {
    const { revision } = await service.get(api('site/settings'));
    await service.json('PATCH', api('site/settings'), { revision, edits: [{ path, value }] });
  }
  async function scanned(bus, range) {
    if (range) await service.post(api(`buses/${bus}/scan`), range);
    await expect
      .poll(async () => (await scanOf(bus)).state, { timeout: 100_000 })
      .not.toBe('running');
    return scanOf(bus);
  }

  beforeAll(async () => {
    // A serial port can be opened only once, so all that follows shows that it is shared.
    const units = [WATCHED, SWAPPED, SINGLE, GAVAZZI, RELAYS, STRANGER];
    line = await startPymodbus({ transport: 'serial', units, sparse: true });
    for (const unit of [WATCHED, SWAPPED]) await line.set(unit, 'input', 0, Array(0x160).fill(0));
    await line.set(SINGLE, 'input', 0, Array(0x4a).fill(0));
    await line.set(GAVAZZI, 'input', 0, Array(0x4c).fill(0));
    for (const address of [0, 2, 4]) {
      await line.setFloat(WATCHED, 'input', address, 230.4);
      await line.setFloat(SWAPPED, 'input', address, 229.6, 'CDAB');
      await line.set(GAVAZZI, 'input', address, 2301);
    }
    await line.setFloat(WATCHED, 'input', 8, 6.5);
    await line.setFloat(SINGLE, 'input', 0, 231.2);
    await line.set(RELAYS, 'holding', 200, [...Buffer.from('WBMR6C')]);
    await line.set(STRANGER, 'holding', 40, -52);
    service = await startService({
      site: { id: 'depot' },
      poll: '1 s',
      buses: { line: { serial: line.endpoint, baud: 115200, timeout: '3 s' } },
      devices: { meter: { bus: 'line', unit: WATCHED, profile: 'eastron-sdm630' } },
      circuits: { pipe: { application: 'pipe-frost', points: { current: 'meter.current-l1' } } },
    });
    await service.waitUntilHealthy();
  });

  afterAll(async () => {
    await service?.stop();
    await line?.close();
  });

  it('recognises the units of a line that is being polled, through a reload', async () => {
    await service.post(api('buses/line/scan'), { from: 1, to: 7, timeout: '2 s' });
    expect((await refusal('buses/line/scan', {})).error).toContain('is being scanned');
    await expect.poll(async () => (await scanOf('line')).units.length).toBeGreaterThan(1);
    await edit(['site', 'name'], 'Depot');

    const { state, unitsTried, units } = await scanned('line');
    expect([state, unitsTried]).toEqual(['done', 7]);
    const of = (wanted) => units.find(({ unit }) => unit === wanted);
    expect(units.map(({ unit }) => unit)).toEqual([1, 2, 3, 4, 5, 7]);
    expect(of(WATCHED)).toMatchObject({ device: 'meter', suggestions: [] });
    expect(of(SWAPPED).suggestions[0]).toMatchObject({
      profile: 'eastron-sdm630',
      certainty: 'likely',
      parameters: { order: 'CDAB' },
      tied: false,
    });
    expect(of(SINGLE).suggestions).toMatchObject([
      { profile: 'eastron-sdm120', tied: true },
      { profile: 'eastron-sdm230', parameters: {}, open: [] },
    ]);
    expect(of(GAVAZZI).suggestions[0].tied).toBe(true);
    expect(of(GAVAZZI).suggestions).toContainEqual(
      expect.objectContaining({ profile: 'carlo-gavazzi-em24-rs485', open: ['energyAddress'] }),
    );
    expect(of(RELAYS).suggestions).toMatchObject([
      { profile: 'wiren-board-wb-mr6c', certainty: 'identified' },
    ]);
    expect(of(STRANGER).suggestions).toEqual([]);
    expect(await service.get(api('buses'))).toMatchObject([
      { online: true, connections: 1, timeouts: 0 },
    ]);
  });

  it('stops a scan, and then asks no further unit', async () => {
    await service.post(api('buses/line/scan'), { from: 100, timeout: '50 ms' });
    await expect.poll(async () => (await scanOf('line')).unitsTried).toBeGreaterThan(0);
    await service.json('DELETE', api('buses/line/scan'));
    const stopped = await scanOf('line');
    expect(stopped).toMatchObject({ state: 'stopped', unitsToTry: 148 });
    const cycles = async () => (await service.get(api('buses')))[0].cycles;
    await expect.poll(cycles).toBeGreaterThan((await cycles()) + 1);
    expect((await scanOf('line')).unitsTried).toBeLessThanOrEqual(stopped.unitsTried + 1);
  });

  it('reads points that no circuit uses, and a device that is not saved', async () => {
    const [{ points }] = await service.get(api('buses/line/points'));
    expect(points.find(({ id }) => id === 'current-l2')).toMatchObject({ value: 6.5, usedBy: [] });
    const trial = await service.post(api('buses/line/probe'), {
      unit: SINGLE,
      profile: 'eastron-sdm120',
    });
    expect(trial.points[0]).toMatchObject({ id: 'voltage-l1', value: 231.2, unit: 'V' });
  });

  it('gives the raw words that a device has, or its reason', async () => {
    const words = (address) =>
      service.post(api('buses/line/words'), { unit: STRANGER, table: 'holding', address });
    const { interpretations, ...rest } = await words(40);
    expect(rest).toEqual({ words: [0xffcc], reason: null });
    expect(interpretations).toContainEqual({ type: 'int16', order: 'ABCD', value: -52 });
    expect((await words(40041)).reason).toContain('try table: holding, address: 40');
  });

  it('explains bad input', async () => {
    expect((await refusal('buses/line/scan', { from: 9, to: 3 })).error).toBe(
      'to: must be at least 9',
    );
    expect(
      (await refusal('buses/line/words', { unit: 0, table: 'coil', address: 0 })).error,
    ).toMatch(/^unit: must be .*1/);
    expect((await refusal('buses/line/probe', { unit: 3, profile: 'sdm120' })).error).toContain(
      'Did you mean "eastron-sdm120"?',
    );
    expect((await refusal('buses/lime/scan', {})).error).toContain('Did you mean "line"?');
  });

  it('says why a connection cannot be opened, and forgets that when it is changed', async () => {
    await edit(['buses', 'gateway'], { tcp: `127.0.0.1:${await freePort()}` });
    expect(await scanned('gateway', {})).toMatchObject({
      state: 'failed',
      reason: 'the connection was refused',
    });
    await edit(['buses', 'gateway', 'timeout'], '2 s');
    expect(await scanOf('gateway')).toBeNull();
  });

  it("finds the simulator's meters, and takes none of its other modules for one", async () => {
    const plant = new Plant(demoPlant(), Date.parse('2026-01-15T12:00:00Z'));
    const servers = await servePlant(plant, { speed: 0 });
    onTestFinished(() => servers.stop());
    const [[name, port]] = Object.entries(servers.ports);
    await edit(['buses', 'plant'], { tcp: `127.0.0.1:${port}` });
    const { units } = await scanned('plant', { timeout: '3 s' });
    const sure = units.map(({ unit, suggestions: [best] }) => [
      unit,
      best?.certainty === 'likely' ? best.profile : undefined,
    ]);
    expect(sure).toEqual(
      plant.devices.filter(({ bus }) => bus === name).map(({ unit, profile }) => [unit, profile]),
    );
    expect(servers.traffic().writes).toBe(0);
  });

  it('takes an address that answers for every unit for one device', async () => {
    const meter = await startPymodbus({ units: [1, 173, 211, 239], sparse: true });
    onTestFinished(() => meter.close());
    await meter.set(1, 'input', 0x000b, 1651);
    await edit(['buses', 'direct'], { tcp: meter.endpoint, timeout: '3 s' });
    expect(await scanned('direct', { timeout: '3 s' })).toMatchObject({
      answersEveryUnit: true,
      units: [
        {
          unit: 1,
          suggestions: [{ profile: 'carlo-gavazzi-em24-ethernet', certainty: 'identified' }],
        },
      ],
    });
  });

  it('is for admins, is audited, and has written nothing', async () => {
    const { token } = await service.post(api('tokens'), { name: 'night', role: 'operator' });
    const operator = apiClient(service.url, token);
    for (const [method, path] of [
      ['GET', 'serial-ports'],
      ['GET', 'buses/line/points'],
      ['POST', 'buses/line/scan'],
      ['POST', 'buses/line/words'],
      ['POST', 'buses/line/probe'],
    ]) {
      expect((await operator.request(method, api(path))).status).toBe(403);
    }
    const trail = (await service.get(api('audit'))).filter(({ subject }) => subject === 'line');
    expect(trail.map(({ action, detail }) => `${action} ${detail}`.trim()).reverse()).toEqual([
      'bus-scanned units 1 to 7',
      'bus-scanned units 100 to 247',
      'bus-scan-stopped',
      'bus-read live values',
      'bus-read unit 3',
      'bus-read unit 7',
    ]);
    expect(await line.writes()).toEqual([]);
  });
});
