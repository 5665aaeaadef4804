import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { chromiumPath, launchBrowser } from '../support/browser.js';
import { freePort } from '../support/processes.js';
import { startService } from '../support/service.js';
import { exampleSiteData } from '../support/site.js';

const ourTypes = readdirSync('nodes', { recursive: true })
  .filter((file) => file.endsWith('.html'))
  .map((file) => /heatwarden-[\w-]+/.exec(file)[0]);

describe.skipIf(!chromiumPath)('the flow editor', () => {
  let service, browser, page;
  const problems = [];

  beforeAll(async () => {
    [service, browser] = await Promise.all([
      startService({ ...exampleSiteData(await freePort()), poll: '200 ms' }),
      launchBrowser(),
    ]);
    page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('request', (request) => {
      if (/^http/.test(request.url()) && !request.url().startsWith(service.url))
        problems.push(request.url());
    });
  });

  afterAll(() => Promise.all([browser?.close(), service?.stop()]));

  it('sends a stranger to the sign-in page', async () => {
    await page.goto(`${service.url}/flows/`);
    expect(new URL(page.url()).pathname).toBe('/');
  });

  it('opens for an admin and shows the running flow with live statuses', async () => {
    const login = { name: 'integrator', password: 'a long enough password' };
    await service.post('/api/v1/users', { ...login, role: 'admin' });
    await page.request.post(`${service.url}/api/v1/session`, { data: login });
    await page.goto(`${service.url}/flows/`);
    await expect
      .poll(() => page.locator('.red-ui-flow-node-status-label').allTextContents())
      .toContain('recording');
  });

  it.each(ourTypes)('has a form and help for %s', async (type) => {
    const help = await page.evaluate((type) => {
      const { RED, document } = globalThis;
      if (type === 'heatwarden-site') {
        RED.editor.editConfig('', type, 'heatwarden-this-site');
      } else {
        const { defaults } = RED.nodes.getType(type);
        const values = Object.fromEntries(
          Object.entries(defaults).map(([key, { value }]) => [key, value]),
        );
        const fresh = {
          ...values,
          id: `new-${type}`,
          type,
          site: 'heatwarden-this-site',
          x: 700,
          y: 300,
          z: 'heatwarden-flow',
          wires: [],
        };
        const [existing] = RED.nodes.filterNodes({ type });
        RED.editor.edit(existing ?? RED.nodes.import([fresh]).nodes[0]);
      }
      return document.querySelector(`script[data-help-name="${type}"]`).textContent;
    }, type);
    expect(help).toMatch(/^\s*<p>/);

    // A click can miss the button while the tray still slides in, resizes and takes the focus.
    await page.waitForFunction(() => {
      const { document, getComputedStyle } = globalThis;
      const tray = document.querySelector('.red-ui-tray');
      return (
        tray?.contains(document.activeElement) &&
        getComputedStyle(tray).right === '0px' &&
        tray.getAnimations().length === 0
      );
    });

    const prefix = type === 'heatwarden-site' ? '#node-config' : '#node';
    await page.locator(`${prefix}-input-name`).fill(`My ${type}`);
    await page.locator(`${prefix}-dialog-ok`).click();
    await page.locator('.red-ui-tray').waitFor({ state: 'detached' });
  });

  it('deploys, and the service goes on diagnosing', async () => {
    await page.locator('#red-ui-header-button-deploy').click();
    await page.getByText('Successfully deployed').waitFor();
    const names = (await service.get('/flows/flows')).map(({ name }) => name);
    expect(names).toEqual(expect.arrayContaining(ourTypes.map((type) => `My ${type}`)));

    const polledAt = async () => (await service.get('/healthz')).polledAt;
    const before = await polledAt();
    await expect.poll(polledAt).not.toBe(before);
    expect(problems).toEqual([]);
  });

  it('knows every node of the example flows', async () => {
    const files = readdirSync('flows/examples');
    const used = files.flatMap((file) =>
      JSON.parse(readFileSync(`flows/examples/${file}`, 'utf8')).map(({ type }) => type),
    );
    const unknown = await page.evaluate(
      (types) =>
        types.filter(
          (type) => !['tab', 'group'].includes(type) && !globalThis.RED.nodes.getType(type),
        ),
      used,
    );
    expect(unknown).toEqual([]);
    expect(files.length).toBeGreaterThan(0);
  });
});
