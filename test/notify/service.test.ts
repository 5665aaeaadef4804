// The built program, between a real Modbus server and real receivers.
import { describe, expect, it, onTestFinished } from 'vitest';
import { runCli } from '../support/cli.js';
import { tempFile } from '../support/files.js';
import { waitFor } from '../support/processes.js';
import { pymodbus, startPymodbus } from '../support/pymodbus.js';
import { prepareService, runService } from '../support/service.js';
import { siteYaml } from '../support/site.js';
import {
  aiosmtpd,
  mosquitto,
  openssl,
  startBroker,
  startReceiver,
  startSmtp,
} from './receivers.js';
import { siteData } from './rig.js';

const CURRENT = 0;
const INSULATION = 100;
/** 52 m at 18 W/m draws 936 W, or 4.07 A at 230 V. */
const HEALTHY_CENTIAMPS = 407;

/** Heating circuits behind one gateway, all of them well. */
async function startPlant(count, notifications) {
  const gateway = await startPymodbus();
  onTestFinished(() => gateway.close());
  const numbers = Array.from({ length: count }, (_, index) => index);
  await gateway.set(1, 'input', CURRENT, Array(count).fill(HEALTHY_CENTIAMPS));
  await gateway.set(1, 'input', INSULATION, Array(count).fill(9000));
  await gateway.set(1, 'discrete', 0, 1);

  const data = siteData(notifications, { poll: '200 ms', alarms: { delay: '1 s' }, zones: {} });
  const points = { call: { table: 'discrete', address: 0 } };
  const { pipe } = data.circuits;
  data.circuits = {};
  for (const n of numbers) {
    points[`i${n}`] = {
      table: 'input',
      address: CURRENT + n,
      type: 'uint16',
      scale: 0.01,
      unit: 'A',
    };
    points[`r${n}`] = {
      table: 'input',
      address: INSULATION + n,
      type: 'uint16',
      scale: 0.1,
      unit: 'MΩ',
    };
    const roles = { current: `io.i${n}`, insulationResistance: `io.r${n}`, demand: 'io.call' };
    data.circuits[`pipe-${n}`] = { ...pipe, name: `Pipe ${n}`, points: roles };
  }
  data.buses.panel.tcp = gateway.endpoint;
  data.devices = { io: { bus: 'panel', unit: 1, points } };
  return { gateway, prepared: await prepareService(data) };
}

async function run(prepared) {
  const service = await runService(prepared);
  onTestFinished(() => service.stop());
  await service.waitUntilHealthy();
  return service;
}

async function waitForPolls(service, count) {
  const times = new Set();
  await waitFor(
    `${count} polls`,
    async () => times.add((await service.get('/healthz')).polledAt).size > count,
  );
}

const told = (receiver) => receiver.taken().map(({ event, alarm }) => `${event} ${alarm.kind}`);
const ofKind = (receiver, kind) => told(receiver).filter((line) => line.endsWith(kind));

describe.skipIf(!pymodbus || !aiosmtpd || !mosquitto || !openssl)('the service', () => {
  it('loses nothing to kill -9, repeats nothing delivered, and leaves a last will', async () => {
    const [slow, quick, monitor] = [
      await startReceiver(() => 'hang'),
      await startReceiver(),
      await startReceiver(),
    ];
    const [smtp, broker] = [await startSmtp(), await startBroker()];
    const { on } = await broker.subscribe();
    const { gateway, prepared } = await startPlant(1, {
      channels: {
        slow: { ...slow.channel, timeout: '5 min' },
        quick: quick.channel,
        broker: broker.channel,
        // Still gathering a burst when the process dies.
        mail: { ...smtp.channel, groupFor: '5 min' },
      },
      heartbeat: monitor.url,
    });
    const first = await run(prepared);
    await waitFor('the heartbeat', () => monitor.requests.length > 0);
    await gateway.set(1, 'input', CURRENT, 0);
    await expect
      .poll(
        async () => (await first.get('/api/v1/notifications/deliveries?state=delivered')).length,
      )
      .toBe(2);
    await waitFor('the request that hangs', () => slow.requests.length > 0);
    await first.stop('SIGKILL');
    await expect.poll(() => on('heatwarden/depot/status')).toEqual(['online', 'offline']);
    expect([slow.taken(), smtp.mails()]).toEqual([[], []]);

    slow.answer = () => 200;
    const second = await run(prepared);
    await waitFor('the mail', () => smtp.mails().length > 0);
    await waitForPolls(second, 15);
    expect(smtp.mails().map(({ headers }) => headers.subject)).toEqual([
      expect.stringContaining('Circuit failed – Pipe 0'),
    ]);
    expect(smtp.mails()[0].text).toContain(`${second.url}/#/circuits/pipe-0`);
    expect([told(slow), told(quick)]).toEqual([
      ['raised circuit-failed'],
      ['raised circuit-failed'],
    ]);
    expect(slow.taken()[0].id).toBe(slow.requests[0].json.id);
    expect(on('heatwarden/depot/events')).toHaveLength(1);
    expect(on('heatwarden/depot/status').at(-1)).toBe('online');
  });

  it('sends one message for a value that hovers, and one for a gateway with 50 circuits', async () => {
    const duty = await startReceiver();
    const smtp = await startSmtp({ security: 'starttls', login: ['box', 's3cret-login'] });
    const { gateway, prepared } = await startPlant(50, {
      channels: { duty: duty.channel, mail: smtp.channel },
    });
    const service = await run(prepared);

    // Either side of the limit of 20 MΩ, each time for longer than the delay.
    for (const tenths of [198, 202, 198, 202, 198]) {
      await gateway.set(1, 'input', INSULATION, tenths);
      await waitForPolls(service, 8);
    }
    await waitFor('the first mail', () => smtp.mails().length > 0);
    expect(told(duty)).toEqual(['raised insulation-resistance-low']);

    await gateway.stop();
    await waitFor('the second mail', () => smtp.mails().length > 1);
    await waitForPolls(service, 15);
    expect(told(duty)).toEqual(['raised insulation-resistance-low', 'raised bus-offline']);
    expect(duty.taken()[1].alarm.evidence.circuits).toHaveLength(50);
    expect(smtp.mails()).toHaveLength(2);
    expect(smtp.mails()[1].text).toMatch(/Circuits: Pipe 0, .*Pipe 49/);
  });

  it('tests a channel and reports a broken flow, and shows no secret', async () => {
    const [duty, broken] = [await startReceiver(), await startReceiver(() => 403)];
    const { prepared } = await startPlant(1, {
      channels: { duty: duty.channel, broken: broken.channel },
    });
    const service = await run(prepared);
    const test = (id) => service.request('POST', `/api/v1/notifications/channels/${id}/test`);
    const result = await (await test('broken')).json();
    expect(result).toMatchObject({ ok: false, error: expect.stringContaining('403 Forbidden') });
    expect((await test('dutty')).status).toBe(404);
    await expect.poll(() => told(duty)).toEqual(['raised notification-failed']);

    expect((await service.request('POST', '/flows/flows', [])).status).toBe(204);
    await expect
      .poll(() => ofKind(duty, 'monitoring-stalled'))
      .toEqual(['raised monitoring-stalled']);

    const paths = ['notifications', 'notifications/deliveries', 'alarms', 'audit', 'site/file'];
    const shown = await Promise.all(paths.map((path) => service.get(`/api/v1/${path}`)));
    expect(shown[0].channels.map(({ state }) => state)).toEqual(['ok', 'failing']);
    expect(shown[1].at(-1)).toMatchObject({ channel: 'broken', event: 'test', state: 'failed' });
    expect(JSON.stringify(shown) + service.output()).not.toContain('s3cret');
  });
});

describe.skipIf(!aiosmtpd || !mosquitto)('heatwarden notify-test', () => {
  const notifyTest = (channels, ...args) =>
    runCli([
      'notify-test',
      '--site',
      tempFile('site.yaml', siteYaml(siteData({ channels }))),
      ...args,
    ]);

  it('sends through every channel, and explains the one that fails', async () => {
    const [hook, gone] = [await startReceiver(), await startReceiver(() => 410)];
    const [smtp, broker] = [await startSmtp(), await startBroker()];
    const { messages } = await broker.subscribe();
    const channels = {
      gone: gone.channel,
      hook: hook.channel,
      mail: smtp.channel,
      bms: broker.channel,
    };
    const { code, stdout } = await notifyTest(channels);
    expect(code).toBe(1);
    expect(stdout.trim().split('\n')).toEqual([
      'gone  webhook  FAILED: The receiver answered 410 Gone. Check the address: it may have been withdrawn.',
      'hook  webhook  sent',
      'mail  email    sent',
      'bms   mqtt     sent',
    ]);
    await expect
      .poll(() => [hook.events(), smtp.mails().length, messages.length])
      .toEqual([['test'], 1, 1]);

    const one = await notifyTest(channels, '--channel', 'hook', '--json');
    expect([one.code, JSON.parse(one.stdout)]).toEqual([
      0,
      { ok: true, channels: [{ channel: 'hook', type: 'webhook', ok: true, error: null }] },
    ]);
  });

  it('does not pass a site that has no channel', async () => {
    const { code, stderr } = await notifyTest({});
    expect([code, stderr]).toEqual([2, expect.stringContaining('nobody is told of alarms')]);
  });
});
