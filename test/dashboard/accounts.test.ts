import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import {
  accessibilityViolations,
  chromiumPath,
  launchBrowser,
  openPage,
} from '../support/browser.js';
import { pymodbus } from '../support/pymodbus.js';
import { apiClient, startService } from '../support/service.js';
import {
  answer,
  button,
  card,
  fill,
  openAs,
  PASSWORD,
  signIn,
  startPanel,
  textOf,
  visit,
} from './support.js';

describe.skipIf(!chromiumPath || !pymodbus)('accounts and administration', () => {
  let panel, service, browser, page, mishaps;

  beforeAll(async () => {
    [panel, browser] = await Promise.all([startPanel(), launchBrowser()]);
    const site = panel.siteData();
    site.circuits.pipe.control = { mode: 'thermostat', minOn: '0 s', minOff: '0 s' };
    site.circuits.pipe.points.output = 'io.relay1';
    delete site.circuits.pipe.points.demand;
    await panel.setTemperature(1, 4);
    service = await startService(site);
    const [link] = await service.waitForOutput(/http\S+setup\?code=\S+(?=\n)/);
    ({ page, mishaps } = await openPage(browser, link));
  });
  afterEach(() => expect(mishaps).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), service?.stop(), panel?.server.close()]));

  it('creates the first admin from the printed link', async () => {
    await fill(page, { Name: 'manager', 'New password': PASSWORD, 'Repeat the password': 'other' });
    await button(page, 'Create and sign in').click();
    await textOf(page.getByRole('alert')).toBe('The two passwords differ.');
    expect(await accessibilityViolations(page)).toEqual([]);
    await fill(page, { 'Repeat the password': PASSWORD });
    await button(page, 'Create and sign in').click();
    await textOf(page.getByRole('heading', { level: 1 })).toBe('Depot');
    await expect.poll(() => page.url()).not.toContain('code=');
  });

  it('refuses a wrong password, and after the right one opens the page that was linked', async () => {
    await visit(page, 'account');
    await button(page, 'Sign out').click();
    await button(page, 'Sign in').waitFor();
    await page.goto(`${service.url}/#/circuits/pipe`);
    await signIn(page, 'manager', 'not the password');
    await textOf(page.getByRole('alert')).toBe('The name or the password is wrong.');
    expect(await accessibilityViolations(page)).toEqual([]);
    await signIn(page, 'manager');
    await textOf(page.getByRole('heading', { level: 1 })).toBe('Loading bay water');
  });

  it('overrides and locks out a circuit, and the relay follows', async () => {
    await expect.poll(panel.relay).toBe(1);
    await button(page, 'Override').click();
    await answer(page, 'Switch', { 'Switch it': 'Off', For: '15 minutes' });
    await expect.poll(panel.relay).toBe(0);
    await textOf(page.getByRole('main')).toMatch(/Switched off until .* by manager/);
    await button(page, 'Back to automatic').click();
    await expect.poll(panel.relay).toBe(1);

    await button(page, 'Lock out').click();
    await textOf(page.getByRole('dialog')).toMatch(/isolat/);
    await answer(page, 'Lock out');
    await expect.poll(panel.relay).toBe(0);
    await button(page, 'End lock-out').click();
    await answer(page, 'End lock-out');
    await expect.poll(panel.relay).toBe(1);
  });

  it('offers a viewer nothing to change, and signs out a user who is removed', async () => {
    const { page: viewer } = await openAs('viewer', browser, service);
    await visit(viewer, 'circuits/pipe');
    expect(await button(viewer, 'Export CSV').count()).toBe(1);
    expect(
      await button(viewer, /Override|Lock out|Self-test|out of service|Acknowledge/).count(),
    ).toBe(0);
    await visit(viewer, 'system/site-file');
    await textOf(viewer.getByRole('main')).toContain('This needs the admin role');

    await visit(page, 'system/users');
    await button(page, 'Remove viewer').click();
    await answer(page, 'Remove');
    await textOf(viewer.getByRole('heading', { level: 1 })).toBe('Sign in');
    await viewer.close();
  });

  it('shows a new token once, and revokes it', async () => {
    await button(page, 'Create a token').click();
    await fill(page.getByRole('dialog'), { Name: 'prometheus' });
    await button(page, 'Create').click();
    const script = apiClient(
      service.url,
      await page.getByRole('dialog').locator('pre').innerText(),
    );
    expect((await script.request('GET', '/metrics')).status).toBe(200);
    await answer(page, 'Close');
    await button(page, 'Revoke prometheus').click();
    await answer(page, 'Revoke');
    expect((await script.request('GET', '/metrics')).status).toBe(401);
  });

  it('points at the line of a mistake in the site file, and applies a good one', async () => {
    await visit(page, 'system/site-file');
    const editor = page.getByRole('textbox', { name: 'Site file' });
    const text = await editor.inputValue();
    const line = text.split('\n').findIndex((each) => each.includes('ECflex 18T')) + 1;
    await editor.fill(text.replace('ECflex 18T', 'ECflux 18T'));
    await textOf(card(page, 'site.yaml')).toContain(`Line ${line} circuits.pipe.cable.type`);
    expect(await button(page, 'Save and apply').isDisabled()).toBe(true);

    await editor.fill(text.replace('Loading bay water', 'Ramp water'));
    await button(page, 'Save and apply').click();
    await textOf(page.getByRole('status')).toContain('The site file is applied.');
    await visit(page, '');
    await textOf(card(page, 'Circuits')).toContain('Ramp water');
    expect(readFileSync(service.siteFile, 'utf8')).toContain('Ramp water');
  });
});
