// The built service, its routes, and relays on a real Modbus server.
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { pymodbus, startPymodbus } from '../support/pymodbus.js';
import { apiClient, prepareService, runService } from '../support/service.js';
import { pipe, siteData } from './rig.js';

const CIRCUIT = '/api/v1/circuits/a';

describe.skipIf(!pymodbus)('control on a pymodbus server', () => {
  let server;
  let service;

  function quickSite(circuits) {
    const buses = { panel: { tcp: server.endpoint, timeout: '5 s' } };
    return siteData(circuits, { poll: '200 ms', buses });
  }

  const coil = async (unit = 1) => (await server.get(unit, 'coil', 0))[0];
  const setTemperature = (celsius) => server.set(1, 'input', 0, celsius * 10);
  const control = async () => (await service.get(CIRCUIT)).control;

  beforeEach(async () => {
    server = await startPymodbus({ units: [1, 2] });
  });
  afterEach(async () => {
    await service?.stop();
    await server.close();
  });

  it('switches a coil, restores it, obeys an operator, and leaves the heat on at a stop', async () => {
    const selfTest = { scheduled: false, duration: '400 ms' };
    const watched = pipe({}, { control: 'external' });
    const prepared = await prepareService(quickSite({ a: pipe({ selfTest }), watched }));
    await setTemperature(2);
    await server.set(1, 'input', 1, 41);
    service = await runService(prepared);
    await expect.poll(coil).toBe(1);
    await server.set(1, 'coil', 0, 0);
    await expect.poll(coil).toBe(1);

    const locked = await service.post(`${CIRCUIT}/lock-out`, { comment: 'Valve change' });
    expect(locked).toMatchObject({ on: false, reason: 'locked-out', lockOut: { by: 'tests' } });
    await expect.poll(coil).toBe(0);
    await service.stop();
    expect(await coil()).toBe(0);

    service = await runService(prepared);
    const manualOn = { on: true, duration: '1 h' };
    const status = async (method, path, body, client = service) =>
      (await client.request(method, path, body)).status;
    expect(await status('POST', `${CIRCUIT}/override`, manualOn)).toBe(409);
    expect(await status('POST', '/api/v1/circuits/watched/override', manualOn)).toBe(409);
    expect(await status('POST', '/api/v1/circuits/nowhere/override', manualOn)).toBe(404);
    await expect(service.post(`${CIRCUIT}/override`, { on: true })).rejects.toThrow(
      /400 .*duration: is missing/,
    );
    await expect(
      service.post(`${CIRCUIT}/override`, { on: true, duration: '8 d' }),
    ).rejects.toThrow(/400 .*duration: must be at most/);
    const args = ['token', 'create', 'wall', '--role', 'viewer', '--data', prepared.dataFolder];
    const viewer = apiClient(service.url, (await runCli(args)).stdout.trim());
    expect(await status('DELETE', `${CIRCUIT}/lock-out`, undefined, viewer)).toBe(403);

    await setTemperature(9);
    await service.json('DELETE', `${CIRCUIT}/lock-out`);
    await expect.poll(control).toMatchObject({ reason: 'at-setpoint', output: false });
    await service.post(`${CIRCUIT}/self-test`);
    await expect
      .poll(() => viewer.get(`${CIRCUIT}/self-tests`))
      .toMatchObject([{ outcome: 'passed', current: 4.1, requestedBy: 'tests' }]);
    await service.post(`${CIRCUIT}/override`, manualOn);
    await expect.poll(control).toMatchObject({ reason: 'manual-on', output: true });
    await service.json('DELETE', `${CIRCUIT}/override`);
    await expect.poll(coil).toBe(0);

    await service.stop();
    expect(await coil()).toBe(1);
    const addresses = (await server.writes()).map(({ address }) => address);
    expect(new Set(addresses)).toEqual(new Set([0]));
  });

  // The WB-MR6C's registers: 8 is the timeout in seconds, 930 the safe state, 938 its switch.
  it("arms a module's watchdog, and takes a locked-out circuit out of its safe state", async () => {
    const data = quickSite({ a: pipe() });
    data.devices.relays = { bus: 'panel', unit: 2, profile: 'wiren-board-wb-mr6c' };
    data.circuits.a.points.output = 'relays.relay1';
    const registers = async () => {
      const words = [];
      for (const address of [8, 930, 938]) words.push(...(await server.get(2, 'holding', address)));
      return words;
    };
    service = await runService(await prepareService(data));
    await expect.poll(registers).toEqual([120, 1, 1]);
    await service.post(`${CIRCUIT}/lock-out`);
    await expect.poll(registers).toEqual([120, 0, 1]);
  });

  it('sends no write with --dry-run', async () => {
    await setTemperature(2);
    service = await runService(await prepareService(quickSite({ a: pipe() })), ['--dry-run']);
    await expect.poll(control).toMatchObject({ on: true, output: false, dryRun: true });
    await service.stop();
    expect(await server.writes()).toEqual([]);
  });
});
