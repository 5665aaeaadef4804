import { afterAll, beforeAll, describe, expect, it, onTestFailed } from 'vitest';
import { cliPath, runCli } from '../support/cli.js';
import { startProcess } from '../support/processes.js';
import { apiClient } from '../support/service.js';
import { tempFolder } from '../support/files.js';
import { shiftedEnvironment } from '../support/shifted-time.js';
import { activeAlarms, BREAKAGES, STANDING } from './rig.js';

/** The plant's weather, taps and schedules follow the date, so every run gets the same one. */
const START_MS = Date.parse('2026-12-24T16:23Z');

describe('the demo', () => {
  let demo, api, link, env;
  const active = async () => activeAlarms(await api.get('/api/v1/alarms'));
  const data = ['--data', tempFolder()];

  async function start(tokenName) {
    demo = startProcess(process.execPath, [cliPath, 'demo', '--port', '0', ...data], { env });
    let url;
    [link, url] = await demo.waitForOutput(/(http:\S+)\/demo-sign-in\S+/);
    const token = await runCli(['token', 'create', tokenName, '--role', 'operator', ...data]);
    api = apiClient(url, token.stdout.trim());
  }

  beforeAll(() => {
    env = shiftedEnvironment(START_MS - Date.now());
    return start('tests');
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
    expect(new Set(circuits.map(({ application }) => application)).size).toBe(8);

    const from = new Date(START_MS - 90 * 86_400_000).toISOString();
    const history = await api.get(`/api/v1/circuits/roof-tank/history?from=${from}&points=100`);
    expect(history.points.length).toBeGreaterThan(50);
    expect(await api.get('/api/v1/inspections?circuit=roof-tank')).toHaveLength(4);
    expect(await active()).toEqual(STANDING);
  });

  it('has disinfected the hot water that it switches every week, and cooled it at night', async () => {
    const circuit = '/api/v1/circuits/kitchen-hot-water';
    const holds = await api.get(`${circuit}/disinfections`);
    expect(holds.length).toBeGreaterThan(12);
    expect(holds.filter(({ outcome }) => outcome !== 'reached')).toEqual([]);
    const { points } = await api.get(`${circuit}/history?quantity=temperature&points=24`);
    expect(points.filter(({ mean }) => mean < 53).length).toBeGreaterThan(0);
    expect(points.filter(({ mean }) => mean > 55).length).toBeGreaterThan(8);
  });

  it('keeps a ground fault latched after the repair, until it is reset', async () => {
    const fault = { kind: 'rcd-tripped', target: 'yard-hydrant' };
    const circuit = () => api.get('/api/v1/circuits/yard-hydrant');
    await api.post('/api/v1/demo/faults', fault);
    await expect.poll(active).toEqual([...STANDING, 'ground-fault yard-hydrant'].sort());
    await api.post('/api/v1/demo/faults', { ...fault, broken: false });
    await expect.poll(circuit).toMatchObject({
      readings: { trip: { value: 0 } },
      control: { reason: 'tripped' },
    });
    await api.post('/api/v1/circuits/yard-hydrant/trip-reset', {});
    await expect.poll(active).toEqual(STANDING);
  });

  it.each(BREAKAGES)(
    'answers %s on %s with %s alone, until it is repaired',
    async (kind, target, alarm) => {
      const repair = () => api.post('/api/v1/demo/faults', { kind, target, broken: false });
      onTestFailed(repair);
      await api.post('/api/v1/demo/faults', { kind, target });
      await expect.poll(active).toEqual([...STANDING, `${alarm} ${target}`].sort());
      await repair();
      await expect.poll(active).toEqual(STANDING);
    },
  );

  it('still has its damaged cable when it is started again on the same folder', async () => {
    await demo.stop();
    await start('again');
    const { faults } = await api.get('/api/v1/demo');
    expect(faults.find(({ kind }) => kind === 'partial-loss').targets).toMatchObject([
      { id: 'roof-condenser', broken: true },
    ]);
  });
});
