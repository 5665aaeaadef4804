// Measures the overview of a large site, for docs/dashboard.md. It needs a build.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { loadPlant, Plant, servePlant, siteFileText } from '../../src/simulator/index.js';
import { launchBrowser, openPage } from '../support/browser.js';
import { cliPath } from '../support/cli.js';
import { startProcess } from '../support/processes.js';

const CIRCUITS = Number(process.argv[2] ?? 1000);
const WATCH_S = 20;
const SEARCH = 'pipe 97';

async function measure(browser, setupLink) {
  const { page } = await openPage(browser, setupLink);
  await page.getByLabel('Name').fill('admin');
  for (const label of ['New password', 'Repeat the password'])
    await page.getByLabel(label).fill('a long password');
  await page.keyboard.press('Enter');
  await page.getByText('Live, read at').waitFor();

  // The thread's CPU time, which other work on the machine does not add to.
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  async function busyMs(work) {
    const read = async () =>
      (await session.send('Performance.getMetrics')).metrics.find(
        ({ name }) => name === 'TaskDuration',
      ).value;
    const beforeS = await read();
    await work();
    return 1000 * ((await read()) - beforeS);
  }

  await pause(10_000);
  const watchingMs = await busyMs(() => pause(WATCH_S * 1000));
  const rows = await page.locator('.circuit-row').count();
  await page.getByLabel('Search circuits').focus();
  const typingMs = await busyMs(() => page.keyboard.type(SEARCH, { delay: 100 }));
  console.log(`${CIRCUITS} circuits read every second, ${rows} rows drawn`);
  console.log(`A second of live updates: ${(watchingMs / WATCH_S).toFixed(0)} ms`);
  console.log(`A key typed into the search: ${(typingMs / SEARCH.length).toFixed(0)} ms`);
}

const folder = mkdtempSync(join(tmpdir(), 'heatwarden-speed-'));
const plant = new Plant(
  loadPlant({ buses: Math.ceil(CIRCUITS / 100), devicesPerBus: 25 }),
  Date.now(),
);
const servers = await servePlant(plant, { speed: 1 });
const siteFile = join(folder, 'site.yaml');
writeFileSync(
  siteFile,
  siteFileText(plant.description, { ports: servers.ports, settings: { poll: '1 s' } }),
);
const service = startProcess(process.execPath, [
  cliPath,
  'run',
  '--site',
  siteFile,
  '--data',
  folder,
  '--port',
  '0',
]);
const browser = await launchBrowser();
try {
  const [link] = await service.waitForOutput(/http\S+setup\?code=\S+(?=\n)/);
  await measure(browser, link);
} finally {
  await Promise.all([browser.close(), service.stop(), servers.stop()]);
  rmSync(folder, { recursive: true, force: true });
}
