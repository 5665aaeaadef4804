import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { siteWith } from '../feeds/rig.js';
import { chromiumPath, launchBrowser } from '../support/browser.js';
import { pymodbus } from '../support/pymodbus.js';
import { startService } from '../support/service.js';
import { pinnedClock } from '../support/shifted-time.js';
import { answer, button, card, openAs, startPanel, textOf, visit } from './support.js';

const { env } = pinnedClock();

describe.skipIf(!chromiumPath || !pymodbus)('circuits on one meter', () => {
  let browser, panel, service, page;

  const pipe = (name, length) => ({
    name,
    application: 'pipe-frost',
    cable: { type: 'plain', length },
    setpoint: '5 °C',
    points: {
      current: 'meter.current-l1',
      voltage: 'meter.voltage-l1',
      demand: 'io.call1',
      temperature: ['io.t1', 'io.t2'],
    },
  });

  beforeAll(async () => {
    panel = await startPanel();
    await panel.setCurrent(1, 10);
    await panel.server.set(2, 'discrete', 1, 1);
    const { devices, cables, circuits } = siteWith({
      a: pipe('North riser', '40 m'),
      b: pipe('South riser', '60 m'),
    });
    service = await startService(
      {
        ...panel.siteData(),
        devices,
        cables,
        circuits,
        zones: undefined,
      },
      [],
      { env },
    );
    browser = await launchBrowser();
    ({ page } = await openAs('operator', browser, service));
  });

  afterAll(async () => {
    await browser?.close();
    await service?.stop();
    await panel?.server.close();
  });

  it('show their share of it, and each sensor', async () => {
    await visit(page, 'circuits/a');
    await textOf(page.locator('.readings')).toMatch(
      /Coldest of 4\.8 °C · 4\.9 °C.* 4 A Estimated share of 10 A/,
    );
  });

  it('are one entry when its supply is lost, which opens to them and is acknowledged as one', async () => {
    await visit(page, '');
    await panel.setCurrent(1, 0);
    await panel.server.setFloat(1, 'input', 0, 0);
    const attention = card(page, 'Needs attention');
    await textOf(attention.getByRole('heading', { level: 3 })).toBe(
      '2 circuits on meter.voltage-l1 Supply lost',
    );
    await textOf(card(page, 'Verdict')).toContain('1 problem needs attention');
    await attention.getByText('Each of the 2 circuits').click();
    await textOf(attention.getByRole('heading', { level: 3 })).toMatch(
      /North riser.*South riser|South riser.*North riser/,
    );
    await button(attention, 'Acknowledge 2 circuits on meter.voltage-l1').click();
    await answer(page, 'Acknowledge');
    const states = (await service.get('/api/v1/alarms')).map(({ state }) => state);
    expect(states).toEqual(['acknowledged', 'acknowledged']);
  });
});
