// The buttons that reach equipment, each checked at the equipment.
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { startReceiver } from '../notify/receivers.js';
import { chromiumPath, launchBrowser } from '../support/browser.js';
import { freePort } from '../support/processes.js';
import { pymodbus } from '../support/pymodbus.js';
import { startService } from '../support/service.js';
import { pinnedClock } from '../support/shifted-time.js';
import { answer, button, card, openAs, startPanel, textOf, visit } from './support.js';

const IO = 2;
const [PIPE_RELAY, LIGHT, HOT_WATER_RELAY] = [0, 1, 2];

function switchedSite(panel, influxPort) {
  const site = panel.siteData();
  const { pipe } = site.circuits;
  const promptly = { minOn: '0 s', minOff: '0 s' };
  Object.assign(site.devices.io.points, {
    rcd: { table: 'discrete', address: 1 },
    relay3: { table: 'coil', address: HOT_WATER_RELAY },
    t4: { ...site.devices.io.points.t1, address: 3 },
  });
  site.circuits = {
    pipe: {
      ...pipe,
      control: { mode: 'always-on' },
      points: { current: 'meter.current-l1', output: 'io.relay1', trip: 'io.rcd' },
    },
    showers: {
      application: 'hot-water',
      cable: { type: 'EChotwatt 70', length: '20 m' },
      setpoint: '55 °C',
      disinfectionTemperature: '65 °C',
      control: { mode: 'hot-water', ...promptly },
      points: { temperature: 'io.t4', output: 'io.relay3' },
    },
  };
  site.alarms.light = 'io.relay2';
  return { ...site, zones: undefined, influx: { url: `http://127.0.0.1:${influxPort}` } };
}

describe.skipIf(!chromiumPath || !pymodbus)('acting from the dashboard', () => {
  let panel, service, browser, page, mishaps;
  const coil = (address) =>
    expect.poll(async () => Boolean((await panel.server.get(IO, 'coil', address))[0]));

  beforeAll(async () => {
    [panel, browser] = await Promise.all([startPanel(), launchBrowser()]);
    await panel.setTemperature(4, 58);
    service = await startService(switchedSite(panel, await freePort()), [], {
      env: pinnedClock().env,
    });
    ({ page, mishaps } = await openAs('admin', browser, service));
  });
  afterEach(() => expect(mishaps).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), service?.stop(), panel?.server.close()]));

  it('tests the alarm light', async () => {
    await visit(page, 'system/messages');
    await coil(LIGHT).toBe(false);
    await button(card(page, 'Signals on site'), 'Test').click();
    await answer(page, 'Test');
    await coil(LIGHT).toBe(true);
  });

  it('starts and stops a disinfection', async () => {
    await visit(page, 'circuits/showers');
    await coil(HOT_WATER_RELAY).toBe(false);
    await button(page, 'Disinfect now').click();
    await answer(page, 'Start');
    await coil(HOT_WATER_RELAY).toBe(true);
    await textOf(page.getByRole('main')).toContain('the water can scald');
    await button(page, 'Stop disinfecting').click();
    await coil(HOT_WATER_RELAY).toBe(false);
  });

  it('has a circuit learned anew', async () => {
    await visit(page, 'circuits/pipe');
    await button(page, 'Relearn after a repair').click();
    await answer(page, 'Relearn');
    const [latest] = await service.get('/api/v1/audit');
    expect(latest).toMatchObject({ actor: 'admin', action: 'baseline-reset', subject: 'pipe' });
  });

  it('resets a trip', async () => {
    await coil(PIPE_RELAY).toBe(true);
    await panel.server.set(IO, 'discrete', 1, 1);
    await coil(PIPE_RELAY).toBe(false);
    await panel.server.set(IO, 'discrete', 1, 0);
    const tripContact = async () => (await service.get('/api/v1/circuits/pipe')).readings.trip;
    await expect.poll(tripContact).toMatchObject({ value: 0 });
    await button(page, 'Reset the trip').click();
    await answer(page, 'Reset');
    await coil(PIPE_RELAY).toBe(true);
  });

  it('offers no self-test while the circuit is off by hand', async () => {
    await expect.poll(() => button(page, 'Self-test').count()).toBe(1);
    await service.post('/api/v1/circuits/pipe/override', { on: false, duration: '1 h' });
    await expect.poll(() => button(page, 'Self-test').count()).toBe(0);
    await button(page, 'Back to automatic').click();
    await expect.poll(() => button(page, 'Self-test').count()).toBe(1);
  });

  it('shows what waits for InfluxDB', async () => {
    await visit(page, 'system/status');
    await textOf(card(page, 'InfluxDB')).toMatch(/Unreachable Waiting to be sent \d+ batch/);
  });

  it('sends a test through a channel', async () => {
    const receiver = await startReceiver();
    const { text, revision } = await service.get('/api/v1/site/file');
    const channels = `notifications: { channels: { duty: ${JSON.stringify(receiver.channel)} } }`;
    await service.json('PUT', '/api/v1/site/file', { text: text + channels, revision });
    await visit(page, 'system/messages');
    await button(page, 'Send a test through duty').click();
    await expect.poll(receiver.events).toContain('test');
  });
});
