// The built service, with commands beside it and with a clock that misbehaves.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { influxd, startInflux } from '../support/influxd.js';
import { waitFor } from '../support/processes.js';
import { pymodbus } from '../support/pymodbus.js';
import { runService, startService } from '../support/service.js';
import { shiftedEnvironment } from '../support/shifted-time.js';
import { activeKinds, historyTimes, startPlant } from './plant.js';

const YEAR_MS = 365 * 24 * 3_600_000;

describe.skipIf(!pymodbus)('beside a running service', () => {
  it('a backup works, and a second service and a restore are refused', async () => {
    const plant = await startPlant();
    const service = await startService(plant.siteData);
    onTestFinished(() => service.stop());
    await plant.setPipeBroken(true);
    await expect.poll(() => activeKinds(service)).toEqual(['circuit-failed']);
    const [{ id }] = await service.get('/api/v1/alarms');
    await service.post(`/api/v1/alarms/${id}/acknowledge`, { comment: 'On my way' });
    const recorded = await historyTimes(service);

    const file = join(tempFolder(), 'depot.backup');
    const here = ['--data', service.dataFolder, '--site', service.siteFile];
    expect(await runCli(['backup', file, ...here])).toMatchObject({ code: 0, stderr: '' });
    const refusal = { code: 2, stderr: expect.stringContaining('another Heatwarden is running') };
    expect(await runCli(['run', '--port', '0', ...here])).toMatchObject(refusal);
    expect(await runCli(['restore', file, '--force', ...here])).toMatchObject(refusal);
    await service.stop();

    const folder = tempFolder();
    expect((await runCli(['restore', file], { cwd: folder })).code).toBe(0);
    const [siteFile, dataFolder] = [join(folder, 'site.yaml'), join(folder, 'data')];
    const restored = await runService({ siteFile, dataFolder, token: service.token });
    onTestFinished(() => restored.stop());
    await restored.waitUntilHealthy();
    expect(await restored.get('/api/v1/alarms')).toMatchObject([
      { id, acknowledgement: { comment: 'On my way' } },
    ]);
    expect(await historyTimes(restored)).toEqual(expect.arrayContaining(recorded.slice(0, -1)));
  });
});

describe.skipIf(!pymodbus || !influxd)('a clock that starts in 1970 and steps both ways', () => {
  it('raises no alarm, and leaves no history at a wrong date here or in InfluxDB', async () => {
    const [plant, influx] = await Promise.all([startPlant(), startInflux()]);
    onTestFinished(() => influx.stop());
    const startMs = Date.now();
    const env = shiftedEnvironment(-startMs);
    const siteData = { ...plant.siteData, influx: { url: influx.url } };
    const service = await startService(siteData, [], { env });
    onTestFinished(() => service.stop());
    await service.waitUntilHealthy();

    /** Waits for more polls than fill the alarm delay and two intervals. */
    async function runOn() {
      const seen = new Set();
      await waitFor(
        'polls',
        async () => seen.add((await service.get('/healthz')).polledAt).size > 12,
      );
    }

    await runOn();
    expect(await historyTimes(service)).toEqual([]);
    const setAtMs = Date.now();
    for (const shiftMs of [0, YEAR_MS, -YEAR_MS / 2, 0]) {
      writeFileSync(env.CLOCK_SHIFT_FILE, `${shiftMs}`);
      service.child.kill('SIGUSR2');
      await runOn();
    }

    const stored = await historyTimes(service);
    const sent = async () =>
      (await influx.query('SELECT voltage FROM circuit')).map(({ time }) => time);
    await expect.poll(sent).toEqual(expect.arrayContaining(stored));
    const times = await sent();
    expect(times.filter((time) => time < startMs || time > Date.now())).toEqual([]);
    expect(stored[0]).toBeLessThan(setAtMs - 1000);
    expect((await service.get('/api/v1/alarms/log')).alarms).toEqual([]);
  });
});
