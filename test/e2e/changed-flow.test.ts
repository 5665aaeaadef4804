// The built service on a simulated site, with flows that a user has broken.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { demoPlant, Plant, servePlant, siteFileText } from '../../src/simulator/index.js';
import { systemClock } from '../../src/time/clock.js';
import { startReceiver } from '../notify/receivers.js';
import { tempFolder } from '../support/files.js';
import { findPeer } from '../support/peers.js';
import { startProcess, waitFor } from '../support/processes.js';
import { prepareService, runService } from '../support/service.js';

const shippedFlow = () => JSON.parse(readFileSync('flows/heatwarden.json', 'utf8'));
const place = { z: 'heatwarden-flow', x: 0, y: 0 };

/** The shipped flow, in which one output of a node leads to `added` and nowhere else. */
function rewired(stage, output, added) {
  const flow = shippedFlow();
  const { wires } = flow.find(({ type }) => type === `heatwarden-${stage}`);
  const own = added && { id: 'own', type: 'function', name: 'Mine', ...place, ...added };
  if (own) flow.push({ func: 'return msg', ...own, wires: [wires[output]] });
  wires[output] = own ? [own.id] : [];
  return flow;
}

async function startSite(savedFlow) {
  const plant = new Plant(demoPlant(Date.now()), Date.now());
  const servers = await servePlant(plant, { clock: systemClock, speed: 1 });
  onTestFinished(() => servers.stop());
  const duty = await startReceiver();
  const notifications = { channels: { duty: duty.channel } };
  const settings = { poll: '500 ms', alarms: { delay: '1 s' }, notifications };
  const prepared = await prepareService(
    siteFileText(plant.description, { ports: servers.ports, settings }),
  );
  const folder = join(prepared.dataFolder, 'node-red');
  mkdirSync(folder);
  writeFileSync(join(folder, 'flows.json'), JSON.stringify(savedFlow));

  const site = {
    folder,
    async start(env = {}) {
      const service = await runService(prepared, [], { env: { ...process.env, ...env } });
      onTestFinished(() => service.stop('SIGKILL'));
      return Object.assign(site, { service }).service;
    },
    deploy: (flow) => site.service.post('/flows/flows', flow),
    stall: async () =>
      (await site.service.get('/api/v1/alarms')).find(
        ({ kind, active }) => active && kind === 'monitoring-stalled',
      ),
    told: () => duty.taken().map(({ event, alarm }) => `${event} ${alarm.kind}`),
    cutCable() {
      plant.inject('freezer-b-door', { kind: 'open-cable' });
      plant.callForHeat('freezer-b-door');
    },
  };
  return site;
}

describe('an endless loop', () => {
  it('behind the alarms node is ended and announced, and the alarm goes out', async () => {
    const flow = rewired('alarms', 0, { func: 'while (true) {}' });
    const site = await startSite(flow);
    const service = await site.start();
    site.cutCable();
    await expect.poll(site.told).toContain('raised circuit-failed');
    await expect.poll(site.told).toContain('raised monitoring-stalled');
    expect(await site.stall()).toMatchObject({
      message: expect.stringContaining('An endless loop in the function node "Mine" was ended.'),
      evidence: { cause: 'endless-loop', nodes: ['Mine'] },
    });
    await service.waitUntilHealthy();
    expect(await service.get('/flows/flows')).toEqual(flow);

    await site.deploy(rewired('alarms', 0, {}));
    await expect.poll(site.told).toContain('cleared monitoring-stalled');
  });

  it('in the code that runs at the start, or in a timer, does not stop the watch', async () => {
    const loops = [
      { name: 'At start', initialize: 'for (;;);' },
      { name: 'In a timer', initialize: 'setTimeout(() => { for (;;); }, 1)' },
    ].map((keys) => ({ id: keys.name, type: 'function', func: '', ...place, ...keys }));
    const site = await startSite([...shippedFlow(), ...loops]);
    const service = await site.start();
    await expect
      .poll(async () => (await site.stall())?.evidence.nodes)
      .toEqual(['At start', 'In a timer']);
    await service.waitUntilHealthy();
  });
});

it('a wire that is cut before history or notify is an alarm', async () => {
  const site = await startSite(rewired('diagnose', 1));
  await site.start();
  const stages = async () => (await site.stall())?.evidence.stages;
  await expect.poll(stages).toEqual(['history']);
  await site.deploy(rewired('alarms', 0));
  await expect.poll(stages).toEqual(['notify']);
  await site.deploy(shippedFlow());
  await expect.poll(site.stall).toBeUndefined();
});

it('an unknown node type is named, also after a restart', async () => {
  const site = await startSite(shippedFlow());
  await site.start();
  await site.deploy([...shippedFlow(), { id: 'sms', type: 'sms-out', ...place }]);
  const named = {
    priority: 'critical',
    message: expect.stringContaining('it needs the node type "sms-out"'),
    advice: expect.stringContaining('install'),
    evidence: { cause: 'unknown-node', stages: expect.arrayContaining(['diagnose']) },
  };
  await expect.poll(site.stall).toMatchObject(named);

  await site.service.stop();
  const service = await site.start();
  expect(await site.stall()).toMatchObject(named);
  expect((await service.request('GET', '/healthz')).status).toBe(503);
  await site.deploy(shippedFlow());
  await expect
    .poll(() => site.told().filter((told) => told.endsWith('monitoring-stalled')))
    .toEqual(['raised monitoring-stalled', 'cleared monitoring-stalled']);
});

it('a process that hangs ends itself, and comes up watching with the shipped flow', async () => {
  const flow = rewired('alarms', 0, { func: "/(a+)+b/.test('a'.repeat(99))" });
  const site = await startSite(flow);
  const hung = await site.start({ WATCHDOG_USEC: '20000000' });
  site.cutCable();
  expect(await hung.exited).toEqual([null, 'SIGKILL']);
  expect(hung.output()).toContain('Heatwarden hangs');

  await (await site.start()).waitUntilHealthy();
  await expect.poll(site.told).toContain('raised circuit-failed');
  await expect.poll(site.told).toContain('raised monitoring-stalled');
  expect(JSON.parse(readFileSync(join(site.folder, 'flows.hung.json'), 'utf8'))).toEqual(flow);

  await site.service.stop();
  await (await site.start()).waitUntilHealthy();
  expect(await site.stall()).toMatchObject({
    advice: expect.stringContaining('node-red/flows.hung.json'),
    evidence: { cause: 'flow-hung' },
  });
  await site.deploy(rewired('alarms', 0, {}));
  await expect.poll(site.stall).toBeUndefined();
});

const socat = findPeer('socat');
it.skipIf(!socat || !existsSync('/usr/bin/systemd-notify'))(
  'systemd is told again and again that the service is alive',
  async () => {
    const socket = join(tempFolder(), 'notify');
    const systemd = startProcess(socat, ['-u', `unix-recv:${socket}`, '-']);
    onTestFinished(() => systemd.stop());
    await waitFor('the socket', () => existsSync(socket));
    const site = await startSite(shippedFlow());
    await site.start({ NOTIFY_SOCKET: socket, WATCHDOG_USEC: '20000000' });
    await expect.poll(systemd.output).toMatch(/(READY=1\nWATCHDOG=1.*){2}/s);
  },
);
