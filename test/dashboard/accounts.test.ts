import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import {
  accessibilityViolations,
  chromiumPath,
  launchBrowser,
  openPage,
} from '../support/browser.js';
import { pymodbus } from '../support/pymodbus.js';
import { apiClient, startService } from '../support/service.js';
import { pinnedClock } from '../support/shifted-time.js';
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
  let panel, service, browser, page, mishaps, link;

  beforeAll(async () => {
    [panel, browser] = await Promise.all([startPanel(), launchBrowser()]);
    const site = panel.siteData();
    site.circuits.pipe.control = { mode: 'thermostat', minOn: '0 s', minOff: '0 s' };
    site.circuits.pipe.points.output = 'io.relay1';
    delete site.circuits.pipe.points.demand;
    await panel.setTemperature(1, 4);
    service = await startService(site, [], { env: pinnedClock().env });
    [link] = await service.waitForOutput(/http\S+setup\?code=\S+(?=\n)/);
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

  it('says that the link has been used, signed in or not', async () => {
    const { page: stranger } = await openPage(browser, link);
    await textOf(stranger.getByRole('main')).toContain('This set-up link has been used');
    await signIn(stranger, 'manager');
    await textOf(stranger.getByRole('heading', { level: 1 })).toBe('Depot');
    await stranger.goto(link);
    await textOf(stranger.getByRole('main')).toContain('This set-up link has been used');
    await stranger.close();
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

  it('sends only the password of a user whose role has changed meanwhile', async () => {
    await service.post('/api/v1/users', { name: 'Åse', role: 'admin', password: PASSWORD });
    await page.reload();
    await button(page, 'Change Åse').click();
    await service.json('PATCH', '/api/v1/users/åse', { role: 'operator' });
    await answer(page, 'Save', { 'New password': PASSWORD });
    expect(await service.get('/api/v1/users')).toContainEqual(
      expect.objectContaining({ name: 'Åse', role: 'operator' }),
    );
  });

  it('explains the flow editor to an operator, and opens it once they are an admin', async () => {
    const { page: other } = await openPage(browser, `${service.url}/flows`);
    await signIn(other, 'åse');
    await textOf(other.getByRole('main')).toContain('Flow editor This needs the admin role');
    await service.json('PATCH', '/api/v1/users/Åse', { role: 'admin' });
    await other.waitForURL(/\/flows\/(#.*)?$/);
    await other.close();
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

  describe('the editor of the site file', () => {
    const editor = () => page.getByRole('textbox', { name: 'Site file' });
    const words = () => textOf(card(page, 'site.yaml'));
    const endSignIn = () => service.json('PATCH', '/api/v1/users/manager', { password: PASSWORD });
    async function edit(from, to) {
      await editor().fill((await editor().inputValue()).replace(from, to));
    }

    it('tells a file on disk from the one that runs, and applies it', async () => {
      const text = readFileSync(service.siteFile, 'utf8');
      writeFileSync(service.siteFile, text.replace('Ramp water', 'Quay water'));
      await visit(page, 'system/site-file');
      await words().toContain('differs from the one that runs');
      await button(page, 'Save and apply').click();
      await words().not.toContain('differs');
      expect((await service.get('/api/v1/circuits/pipe')).name).toBe('Quay water');
    });

    it('takes a network cut for no mistake, and checks again by itself', async () => {
      await page.route('**/validate', (route) => route.abort());
      await edit('Quay water', 'Dock water');
      await words().toContain('Not checked Heatwarden does not answer');
      expect(await button(page, 'Save and apply').isEnabled()).toBe(true);
      await page.unroute('**/validate');
      await words().toContain('No mistakes');
    });

    it('says what will be lost, and keeps the draft and the question over a new sign-in', async () => {
      await edit('  pipe:', '  ramp:');
      await words().toContain('1 circuit (pipe) will no longer be watched');
      await button(page, 'Save and apply').click();
      await textOf(page.getByRole('dialog')).toContain('keep its id and change its name');
      await endSignIn();
      await button(page.getByRole('dialog'), 'Apply').click();
      await textOf(page.getByRole('main')).toContain('Your sign-in has ended');
      expect(await accessibilityViolations(page)).toEqual([]);
      await signIn(page, 'manager');
      await textOf(page.getByRole('dialog')).toContain('nothing was done');
      await answer(page, 'Apply');
      expect((await service.get('/api/v1/circuits/ramp')).name).toBe('Dock water');
    });

    it('shows a draft to nobody but its author', async () => {
      await expect.poll(() => editor().inputValue()).toContain('  ramp:');
      await edit('Dock water', 'Private words');
      await endSignIn();
      await button(page, 'Sign in').waitFor();
      await signIn(page, 'Åse');
      await expect.poll(() => editor().inputValue()).toContain('Dock water');
    });
  });
});
