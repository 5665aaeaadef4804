import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { cliPath, runCli } from '../support/cli.js';
import { startProcess } from '../support/processes.js';
import { apiClient } from '../support/service.js';
import { tempFolder } from '../support/files.js';

describe('the demo', () => {
  let demo, api, link, standing;
  const active = async () =>
    (await api.get('/api/v1/alarms'))
      .filter((alarm) => alarm.active)
      .map(({ kind, subject }) => `${kind} ${subject}`)
      .sort();

  beforeAll(async () => {
    const data = ['--data', tempFolder()];
    demo = startProcess(process.execPath, [cliPath, 'demo', '--port', '0', ...data]);
    let url;
    [link, url] = await demo.waitForOutput(/(http:\S+)\/demo-sign-in\S+/);
    const token = await runCli(['token', 'create', 'tests', '--role', 'operator', ...data]);
    api = apiClient(url, token.stdout.trim());
  });

  afterAll(() => demo?.stop());

  it('signs in only with the link that it printed', async () => {
    const open = (address) => fetch(address, { redirect: 'manual' });
    expect((await open(link)).headers.get('set-cookie')).toContain('heatwarden_session');
    expect((await open(`${link}x`)).status).toBe(403);
  });

  it('opens on a simulated site with every application, a past and standing faults', async () => {
    expect(await api.get('/api/v1/site')).toMatchObject({ simulated: true });
    const circuits = await api.get('/api/v1/circuits');
    expect(new Set(circuits.map(({ application }) => application)).size).toBe(6);

    const from = new Date(Date.now() - 90 * 86_400_000).toISOString();
    const history = await api.get(`/api/v1/circuits/roof-tank/history?from=${from}&points=100`);
    expect(history.points.length).toBeGreaterThan(50);
    expect(await api.get('/api/v1/inspections?circuit=roof-tank')).toHaveLength(4);
    standing = ['current-low roof-condenser', 'insulation-resistance-drift roof-tank'];
    expect(await active()).toEqual(standing);
  });

  it.each([
    ['open-cable', 'garage-water', 'circuit-failed'],
    ['breaker-tripped', 'garage-sprinkler', 'supply-lost'],
    ['insulation-low', 'freezer-a-main', 'insulation-resistance-low'],
    ['soaked-insulation', 'roof-tank', 'temperature-low'],
    ['sensor-open', 'freezer-b-door', 'sensor-fault'],
    ['unplugged', 'cold-store', 'bus-offline'],
  ])('answers %s on %s with %s alone, until it is repaired', async (kind, target, alarm) => {
    await api.post('/api/v1/demo/faults', { kind, target });
    await expect.poll(active).toEqual([...standing, `${alarm} ${target}`].sort());
    await api.post('/api/v1/demo/faults', { kind, target, broken: false });
    await expect.poll(active).toEqual(standing);
  });
});
