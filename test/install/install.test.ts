import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { tempFolder } from '../support/files.js';
import { freePort, startProcess } from '../support/processes.js';
import { prepareService } from '../support/service.js';
import { exampleSiteData } from '../support/site.js';
import { pinnedClock } from '../support/shifted-time.js';
import { installedModules, startRegistry } from './registry.js';
import { tryPalette } from './stock-node-red.js';

const project = fileURLToPath(new URL('../..', import.meta.url));
const SOURCES = ['dashboards', 'docs', 'flows', 'nodes', 'scripts', 'src'];
const ROOT_FILES = ['.gitignore', 'LICENSE', 'package.json', 'tsconfig.json'];

let registry;
let environment;

async function run(cwd, command, ...args) {
  const { stdout } = await promisify(execFile)(command, args, { cwd, env: environment });
  return stdout.trim();
}

async function install(what) {
  const folder = tempFolder();
  await run(folder, 'npm', 'install', '--prefix', folder, what);
  return folder;
}

/** The sources as a repository of their own, with nothing built or installed. */
async function sourceRepository() {
  const folder = tempFolder();
  for (const path of [...SOURCES, ...ROOT_FILES]) {
    cpSync(join(project, path), join(folder, path), { recursive: true });
  }
  await run(folder, 'git', 'init');
  await run(folder, 'git', 'add', '.');
  const author = ['-c', 'user.name=tests', '-c', 'user.email=tests@localhost'];
  await run(folder, 'git', ...author, 'commit', '-m', 'Sources');
  return folder;
}

async function expectWorkingInstall(folder) {
  const heatwarden = join(folder, 'node_modules/.bin/heatwarden');
  const demo = startProcess(heatwarden, ['demo', '--port', '0'], {
    cwd: folder,
    env: pinnedClock().env,
  });
  try {
    const [link, url] = await demo.waitForOutput(/(http:\S+)\/demo-sign-in\S+/);
    const signedIn = await fetch(link, { redirect: 'manual' });
    const headers = { cookie: signedIn.headers.get('set-cookie').split(';')[0] };
    const get = (path) => fetch(url + path, { headers });
    await expect.poll(async () => (await get('/healthz')).status).toBe(200);
    const [, script] = /src="\.?(\S+\.js)"/.exec(await (await get('/')).text());
    expect((await get(script)).status).toBe(200);
    expect((await get('/flows/')).status).toBe(200);
  } finally {
    await demo.stop();
  }

  const { folder: cwd } = await prepareService(exampleSiteData(await freePort()));
  const service = startProcess(heatwarden, ['run', '--port', '0'], { cwd });
  try {
    const [, url] = await service.waitForOutput(/ at (http:\S+)\/\n/);
    await expect.poll(async () => (await fetch(`${url}/healthz`)).status).toBe(200);
  } finally {
    await service.stop();
  }
}

describe('installed outside the checkout', { timeout: 900_000 }, () => {
  beforeAll(async () => {
    registry = await startRegistry(project);
    const own = Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name));
    environment = {
      ...Object.fromEntries(own),
      npm_config_registry: registry.url,
      npm_config_noproxy: '127.0.0.1',
      npm_config_cache: tempFolder(),
      npm_config_audit: 'false',
      npm_config_update_notifier: 'false',
    };
  });

  afterAll(() => registry?.stop());

  it('runs from the tarball', async () => {
    const folder = await sourceRepository();
    symlinkSync(installedModules, join(folder, 'node_modules'));
    const packed = await run(folder, 'npm', 'pack', '--silent');
    await expectWorkingInstall(await install(join(folder, packed)));
  });

  it('runs from a git URL', async () => {
    await expectWorkingInstall(await install(`git+file://${await sourceRepository()}`));
  });

  it('runs as a palette package in a stock Node-RED', async () => {
    const folder = tempFolder();
    const packed = await run(project, process.execPath, 'scripts/pack-palette.js', folder);
    const userFolder = await install(join(folder, packed));
    const seen = await tryPalette({
      nodeBinary: process.execPath,
      redScript: createRequire(import.meta.url).resolve('node-red/red.js'),
      userFolder,
    });

    const types = readdirSync(join(project, 'nodes'), { recursive: true })
      .filter((path) => path.endsWith('.html'))
      .map((path) => basename(path, '.html'));
    const icons = types.filter((type) => type !== 'heatwarden-site').map((type) => `${type}.svg`);
    expect(seen).toMatchObject({
      alarm: 'ALARM circuit-failed freezer-b-door',
      types: types.sort(),
      loadErrors: [],
      icons: expect.arrayContaining(icons),
      broughtNodeRed: [],
    });
    expect(JSON.stringify(seen.examples)).toContain('Watch a site');

    const installed = join(userFolder, 'node_modules/node-red-contrib-heatwarden');
    const readme = readFileSync(join(installed, 'README.md'), 'utf8');
    const pages = readme.match(/docs\/[\w-]+\.md/g);
    expect(readme).not.toMatch(/\]\((?!https?:|#)/);
    expect(pages.filter((page) => !existsSync(join(installed, page)))).toEqual([]);
  });
});
