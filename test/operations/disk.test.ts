// The built service on a real file system that is full or read-only.
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { reply, startStandIn } from '../influx/support.js';
import { cliPath } from '../support/cli.js';
import { canMountDisk, mountPrivateDisk } from '../support/private-disk.js';
import { pymodbus } from '../support/pymodbus.js';
import { apiClient, prepareService } from '../support/service.js';
import { activeKinds, historyTimes, startPlant } from './plant.js';

async function siteOnDisk() {
  const [plant, disk] = [await startPlant(), await mountPrivateDisk()];
  onTestFinished(() => disk.close());
  const webhook = await startStandIn((_, response) => reply(response, 204));
  const { siteData } = plant;
  siteData.notifications = { channels: { duty: { type: 'webhook', url: webhook.url } } };
  siteData.circuits.main.points.output = 'io.relay2';
  siteData.circuits.main.control = { mode: 'thermostat', minOn: '0 s', minOff: '0 s' };
  const { siteFile, dataFolder, token } = await prepareService(siteData);
  disk.copyIn(dataFolder);

  async function run() {
    const args = ['run', '--site', siteFile, '--data', join(disk.folder, 'data'), '--port', '0'];
    const service = disk.start(process.execPath, [cliPath, ...args]);
    onTestFinished(() => service.stop());
    const [, url] = await service.waitForOutput(/ at (http:\/\/\S+)\/\n/);
    await expect.poll(async () => (await fetch(`${url}/healthz`)).status).toBe(200);
    return { ...service, ...apiClient(url, token) };
  }

  const told = () =>
    webhook.requests
      .map(({ body }) => JSON.parse(body))
      .map(({ event, alarm }) => `${event} ${alarm.kind}`);

  async function expectWorkToGoOn(service) {
    await expect.poll(() => activeKinds(service)).toContain('storage-fault');
    await plant.setPipeBroken(true);
    await expect
      .poll(told)
      .toEqual(expect.arrayContaining(['raised storage-fault', 'raised circuit-failed']));
    for (const [celsius, relay] of [
      [3.5, 1],
      [9, 0],
    ]) {
      await plant.setFloorTemperature(celsius);
      await expect.poll(plant.floorRelay).toBe(relay);
    }
  }

  return { disk, run, told, expectWorkToGoOn };
}

describe.skipIf(!pymodbus || !canMountDisk)('polling, control and notification go on', () => {
  it('when the disk fills up, and what waited is saved once it has room', async () => {
    const { disk, run, told, expectWorkToGoOn } = await siteOnDisk();
    const service = await run();
    disk.fill();
    await expectWorkToGoOn(service);
    const fullUntilMs = Date.now();

    disk.makeRoom();
    await expect.poll(told).toContain('cleared storage-fault');
    await service.stop('SIGKILL');
    const restarted = await run();
    const { alarms } = await restarted.get('/api/v1/alarms/log?kind=storage-fault');
    expect(alarms).toHaveLength(1);
    const raisedMs = Date.parse(alarms[0].raisedAt);
    const times = await historyTimes(restarted);
    expect(times.filter((time) => time > raisedMs - 1000 && time < fullUntilMs)).not.toEqual([]);
  });

  it.each([
    ['full', 'fill', 'SIGTERM'],
    ['read-only', 'makeReadOnly', 'SIGTERM'],
    ['read-only', 'makeReadOnly', 'SIGKILL'],
  ])('after a start on a %s disk (%s, %s before)', async (_, spoil, signal) => {
    const { disk, run, expectWorkToGoOn } = await siteOnDisk();
    await (await run()).stop(signal);
    disk[spoil]();
    await expectWorkToGoOn(await run());
  });
});
