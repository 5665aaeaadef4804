import { readFileSync, rmSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startReceiver } from '../../src/demo/receiver.js';
import {
  accessibilityViolations,
  chromiumPath,
  launchBrowser,
  openPage,
  PHONE,
} from '../support/browser.js';
import { freePort } from '../support/processes.js';
import { prepareService, runService } from '../support/service.js';
import { button, card, fill, PASSWORD, textOf, visit } from './support.js';

describe.skipIf(!chromiumPath)('the forms of a site that began without a file', () => {
  let browser, service, phone, page, mishaps, dialog;
  const onDisk = () => readFileSync(service.siteFile, 'utf8');
  const notifications = async () => (await service.get('/api/v1/site/settings')).data.notifications;

  async function saveAndApply(values = {}) {
    await fill(dialog, values);
    await button(dialog, 'Save').click();
    await button(dialog, 'Apply').click();
    await dialog.waitFor({ state: 'detached' });
  }

  beforeAll(async () => {
    const prepared = await prepareService('');
    rmSync(prepared.siteFile);
    [browser, service, phone] = await Promise.all([
      launchBrowser(),
      runService(prepared),
      startReceiver(),
    ]);
    const [, link] = await service.waitForOutput(/one-time link: (\S+)/);
    ({ page, mishaps } = await openPage(browser, link, {
      viewport: PHONE,
      timezoneId: 'Europe/Oslo',
    }));
    dialog = page.getByRole('dialog');
  });

  afterAll(async () => {
    phone?.stop();
    await Promise.all([browser?.close(), service?.stop()]);
    expect(mishaps).toEqual([]);
  });

  it('lands the first admin in the guide, to which the overview leads back', async () => {
    await fill(page, { Name: 'first', 'New password': PASSWORD, 'Repeat the password': PASSWORD });
    await page.keyboard.press('Enter');
    await textOf(page.getByRole('heading', { level: 1 })).toBe('Set-up: Site');
    await visit(page, '');
    await page.getByRole('link', { name: 'Open the set-up guide' }).click();
    await textOf(page.getByRole('heading', { level: 1 })).toBe('Set-up: Site');
  });

  it('explains a bad entry and a conflict, and loses nothing', async () => {
    await fill(page, { Name: 'Depot Nord', 'Supply voltage': '2300' });
    await page.keyboard.press('Enter');
    await textOf(page.locator('.field:focus-within')).toMatch(
      /Supply voltage Must be at most 1.?000 V/,
    );
    const { revision } = await service.get('/api/v1/site/settings');
    const edits = [{ path: ['site', 'voltage'], value: '240 V' }];
    await service.json('PATCH', '/api/v1/site/settings', { revision, edits });

    await fill(page, { 'Supply voltage': '220 V' });
    await page.keyboard.press('Enter');
    await textOf(page.locator('.change-preview')).toMatch(
      /site.voltage has been changed.*from “240 V” to “220 V”/,
    );
    expect(onDisk()).toContain('240 V');
    await page.keyboard.press('Enter');
    await textOf(page.getByRole('heading', { level: 1 })).toBe('Set-up: Connection');
    expect((await service.get('/api/v1/site/settings')).data.site).toEqual({
      id: 'depot-nord',
      name: 'Depot Nord',
      timezone: 'Europe/Oslo',
      units: 'metric',
      voltage: '220 V',
    });
  });

  it('suggests a topic for a phone, and tests the channel as it is saved', async () => {
    await visit(page, 'setup/messages');
    await button(page, 'Add: Phone').click();
    expect(await dialog.getByLabel('Address', { exact: true }).inputValue()).toMatch(
      /^https:\/\/ntfy\.sh\/heat-\w{16}$/,
    );
    await dialog.getByRole('img', { name: 'The address as a QR code' }).waitFor();
    expect(await accessibilityViolations(page)).toEqual([]);
    await saveAndApply({ Address: `${phone.url}private-topic` });
    await textOf(card(page, 'Channels')).toContain('A test went out through phone');
    expect(phone.messages).toMatchObject([{ title: '[Depot Nord] Test message' }]);
  });

  it('says why a test failed, and keeps a secret that it never shows again', async () => {
    await button(page, 'Add: E-mail').click();
    await dialog.getByText('More settings').click();
    await fill(dialog, {
      Name: 'Office',
      To: 'a@example.org, nobody',
      From: 'heat@example.org',
      'Mail server': '127.0.0.1',
      'User name': 'heat',
      Password: 'private-word',
      Port: String(await freePort()),
    });
    await button(dialog, 'Save').click();
    await textOf(dialog.locator('.field:focus-within')).toMatch(
      /^To "nobody" is not one e-mail address/,
    );
    await saveAndApply({ To: 'a@example.org, b@example.org' });
    await textOf(card(page, 'Channels')).toMatch(/The test through office failed: .*refused/);

    await button(page, 'Change office').click();
    expect(await dialog.getByLabel('Password', { exact: true }).inputValue()).toBe('');
    await saveAndApply({ To: 'c@example.org' });
    expect(onDisk()).toMatch(/to: \[ c@example.org \][^]*password: private-word/);
    expect(await page.content()).not.toContain('private-');
  });

  it('makes a route, and mends it when one of its channels is removed', async () => {
    await button(page, 'Add a route').click();
    await dialog.getByRole('group', { name: 'Tell', exact: true }).getByLabel('office').check();
    await dialog.getByText('If nobody acknowledges').click();
    await fill(dialog, { Days: 'mon-fri', 'Escalate after': '15 min' });
    await button(dialog, 'Save').click();
    await textOf(dialog.getByRole('group', { name: 'Then tell' })).toContain('Tick at least one');
    await dialog.getByRole('group', { name: 'Then tell' }).getByLabel('phone').check();
    await saveAndApply();
    await textOf(card(page, 'Routes')).toMatch(/office.*mon-fri.*phone after 15 min/);
    expect(await accessibilityViolations(page)).toEqual([]);

    await button(page, 'Remove office').click();
    await button(dialog, 'Apply').click();
    await dialog.waitFor({ state: 'detached' });
    expect((await notifications()).routes).toEqual([{ channels: ['phone'], days: ['mon-fri'] }]);
    await button(page, 'Remove office').waitFor({ state: 'detached' });
    await button(page, 'Send a test through route 1').click();
    await expect.poll(() => phone.messages).toHaveLength(2);
  });

  it('sets up a heartbeat', async () => {
    await button(page, 'Set up a heartbeat').click();
    await saveAndApply({ Address: `${phone.url}alive`, 'Call it every': '5 min' });
    await button(page, 'Change the heartbeat').waitFor();
    expect(onDisk()).toMatch(/heartbeat:[^]*alive[^]*interval: 5 min/);
  });
});
