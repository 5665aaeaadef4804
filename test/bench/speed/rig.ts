// The processes of a measurement: a plant, and the built service watching it.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { WebSocket } from 'ws';
import { forkPlant, loadPlant, siteFileText } from '../../../src/simulator/index.js';
import { cliPath, runCli } from '../../support/cli.js';
import { tempFolder } from '../../support/files.js';
import { freePort, startProcess, waitFor } from '../../support/processes.js';

export const POLL_MS = 1000;
export const DEVICES_PER_BUS = 25;
const CIRCUITS_PER_BUS = 4 * DEVICES_PER_BUS;

const running = [];
let sites = 0;

/** Has `part` stopped when the enclosing `withCleanUp` ends. */
export function endLater(part) {
  running.push(part);
  return part;
}

export async function withCleanUp(work) {
  const before = running.length;
  try {
    return await work();
  } finally {
    while (running.length > before) await running.pop().stop();
  }
}

export async function startPlant(circuits, { switched = false } = {}) {
  const buses = circuits / CIRCUITS_PER_BUS;
  const description = loadPlant({ buses, devicesPerBus: DEVICES_PER_BUS, switched });
  return { description, ...endLater(await forkPlant(description)) };
}

/** A site file and a data folder. All but the poll, InfluxDB and `settings` is left at its default. */
export async function prepareSite({ description, ports }, influx, settings = {}) {
  const folder = tempFolder();
  const [siteFile, dataFolder] = [join(folder, 'site.yaml'), join(folder, 'data')];
  const database = `service_${++sites}`;
  const all = { poll: `${POLL_MS} ms`, influx: { url: influx.url, database }, ...settings };
  writeFileSync(siteFile, siteFileText(description, { ports, settings: all }));
  const created = await runCli(['token', 'create', 'benchmark', '--data', dataFolder]);
  assert.equal(created.code, 0, created.stderr);
  return { siteFile, dataFolder, database, token: created.stdout.trim() };
}

/** Resolves when the first poll has been diagnosed, which `startMs` times from the launch. */
export async function startService({ siteFile, dataFolder, database, token }) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const headers = { authorization: `Bearer ${token}` };
  const args = [cliPath, 'run', '--site', siteFile, '--data', dataFolder, '--port', String(port)];

  const launchedMs = performance.now();
  const service = endLater(startProcess(process.execPath, args));
  await service.waitForOutput(/is watching/);
  await waitFor('the first poll', async () => (await fetch(`${url}/healthz`)).ok);

  return {
    startMs: performance.now() - launchedMs,
    pid: service.child.pid,
    database,
    async get(path) {
      const response = await fetch(`${url}/api/v1${path}`, { headers });
      assert.ok(response.ok, `${path} gave ${response.status}`);
      return response.json();
    },
    /** Connects as a dashboard does. `onMessage` gets each message and the time when it came. */
    async listen(onMessage) {
      const socket = new WebSocket(`ws://127.0.0.1:${port}/api/v1/live`, { headers });
      endLater({ stop: () => socket.terminate() });
      socket.on('message', (data) => {
        const arrivedMs = Date.now();
        onMessage(JSON.parse(data), arrivedMs);
      });
      await once(socket, 'message');
      return socket;
    },
  };
}
