import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cliPath, runCli } from './cli.js';
import { tempFolder } from './files.js';
import { startProcess, waitFor } from './processes.js';
import { siteYaml } from './site.js';

/** A folder with a site file, a data folder and an admin token, to start the service in. */
export async function prepareService(siteData) {
  const folder = tempFolder();
  const siteFile = join(folder, 'site.yaml');
  const dataFolder = join(folder, 'data');
  writeFileSync(siteFile, typeof siteData === 'string' ? siteData : siteYaml(siteData));
  const created = await runCli([
    'token',
    'create',
    'tests',
    '--role',
    'admin',
    '--data',
    dataFolder,
  ]);
  if (created.code !== 0) throw new Error(created.stderr);
  return { folder, siteFile, dataFolder, token: created.stdout.trim() };
}

export function apiClient(url, token) {
  /** Gives the Response. An object as body goes as JSON. */
  function request(method, path, body, headers = {}) {
    const isJson = body !== undefined && typeof body !== 'string' && !Buffer.isBuffer(body);
    return fetch(url + path, {
      method,
      redirect: 'manual',
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(isJson && { 'content-type': 'application/json' }),
        ...headers,
      },
      body: isJson ? JSON.stringify(body) : body,
    });
  }

  /** Gives the JSON of a successful answer, and throws on any other. */
  async function json(method, path, body) {
    const response = await request(method, path, body);
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${text}`);
    return text === '' ? undefined : JSON.parse(text);
  }

  return {
    request,
    json,
    get: (path) => json('GET', path),
    post: (path, body = {}) => json('POST', path, body),
  };
}

/** Starts the built `heatwarden run` in a prepared folder. The caller must `stop` it. */
export async function runService(prepared, args = [], options = {}) {
  const { siteFile, dataFolder, token } = prepared;
  const service = startProcess(
    process.execPath,
    [cliPath, 'run', '--site', siteFile, '--data', dataFolder, '--port', '0', ...args],
    options,
  );
  const [, url] = await service.waitForOutput(/ at (https?:\/\/\S+)\/\n/);
  const waitUntilHealthy = () =>
    waitFor('a diagnosed poll', async () => (await fetch(`${url}/healthz`)).ok);
  return { ...prepared, ...service, ...apiClient(url, token), url, waitUntilHealthy };
}

export async function startService(siteData, args, options) {
  return runService(await prepareService(siteData), args, options);
}
