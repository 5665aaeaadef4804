import { describe, expect, it } from 'vitest';
import { openHandovers } from '../../src/store/alarm-handover.js';
import { listDeliveries } from '../../src/store/deliveries.js';
import { Store } from '../../src/store/store.js';
import { tempFolder } from '../support/files.js';
import { siteFrom } from '../support/site.js';
import { startReceiver } from './receivers.js';
import { MINUTE, siteData, startRig } from './rig.js';

const log = (store, filter = {}) => listDeliveries(store, { limit: 100, ...filter });
const told = (receiver) => receiver.taken().map(({ event, alarm }) => `${event} ${alarm.kind}`);

async function oneChannel(answer, settings = {}, options = {}) {
  const duty = await startReceiver(answer);
  const data = siteData({ channels: { duty: { ...duty.channel, ...settings } } });
  return { duty, data, rig: startRig(data, options) };
}

describe('the outbox', () => {
  it('sends each step of an alarm once, and logs it', async () => {
    const { duty, rig } = await oneChannel();
    rig.raise();
    const { id } = rig.alarm();
    rig.acknowledge();
    rig.clear();
    await rig.pass(MINUTE);
    expect(duty.events()).toEqual(['raised', 'acknowledged', 'cleared']);
    expect(duty.taken()[0]).toMatchObject({ site: 'depot', alarm: { id, subject: 'pipe' } });
    expect(log(rig.store, { alarm: id }).at(-1)).toMatchObject({
      channel: 'duty',
      subject: 'HIGH: Circuit failed – Loading bay water',
      state: 'delivered',
      attempts: 1,
      error: null,
    });
    expect(openHandovers(rig.store)).toEqual([]);
  });

  it('backs off to a minute, and keeps the id and the order', async () => {
    const { duty, rig } = await oneChannel(() => 503);
    rig.raise();
    rig.clear();
    await rig.pass(4 * MINUTE);
    const times = duty.requests.map(({ headers }) => Number(headers['webhook-timestamp']));
    expect(times.map((time) => time - times[0])).toEqual([0, 1, 3, 7, 15, 31, 63, 123, 183]);
    duty.answer = () => 200;
    await rig.pass(MINUTE);
    expect(told(duty)).toEqual(['raised circuit-failed', 'cleared circuit-failed']);
    expect(new Set(duty.requests.slice(0, -1).map(({ json }) => json.id)).size).toBe(1);
  });

  it.each([
    ['in seconds', { 'retry-after': '30' }],
    [
      'as a date by its own clock',
      { 'retry-after': 'Sun, 06 Nov 1994 08:49:37 GMT', date: 'Sun, 06 Nov 1994 08:49:07 GMT' },
    ],
    ['as a date alone', { 'retry-after': 'Thu, 15 Jan 2026 00:00:30 GMT', date: '' }],
  ])('waits as long as a receiver asks %s', async (_, headers) => {
    const { duty, rig } = await oneChannel(() => [429, headers]);
    rig.raise();
    await rig.pass(29_000);
    expect(duty.requests).toHaveLength(1);
    await rig.pass(1000);
    expect(duty.requests).toHaveLength(2);
  });

  it('lets other alarms pass a refused message, and gives that one up in the end', async () => {
    const refusePipe = ({ json }) => (json.alarm?.subject === 'pipe' ? 400 : 200);
    const { duty, rig } = await oneChannel(refusePipe);
    rig.raise('pipe');
    rig.raise('main');
    await rig.settle();
    expect(duty.taken().map(({ alarm }) => alarm.subject)).toEqual(['main']);
    await rig.pass(70 * MINUTE);
    expect(log(rig.store, { state: 'failed' })).toMatchObject([{ attempts: 20, event: 'raised' }]);
    expect(told(duty).slice(1)).toEqual(['raised notification-failed']);
    expect(rig.logged).toContainEqual(expect.stringContaining('gave up a message'));

    await rig.running.service.notifier.channels.get('duty').test();
    await rig.pass(1000);
    expect(duty.events().slice(2)).toEqual(['test', 'cleared']);
  });

  it('is not held up by a channel that hangs', async () => {
    const [hung, duty] = [await startReceiver(() => 'hang'), await startReceiver()];
    const rig = startRig(siteData({ channels: { hung: hung.channel, duty: duty.channel } }));
    rig.raise('pipe');
    rig.raise('main');
    await rig.settle('hung');
    expect(duty.events()).toEqual(['raised', 'raised']);
    await rig.pass(15_000, 'hung');
    expect(rig.channel('hung')).toMatchObject({ state: 'failing', pending: 2 });
    expect(rig.channel('hung').error).toMatch(/^No answer within 15 s/);
  });

  it('tells the other channels of one that fails, whatever the routes, and keeps its address out', async () => {
    const [broken, spare] = [await startReceiver(() => 404), await startReceiver()];
    const channels = { broken: broken.channel, spare: spare.channel };
    const rig = startRig(siteData({ channels, routes: [{ channels: 'broken' }] }));
    rig.raise();
    await rig.pass(2 * MINUTE - 1000);
    expect(spare.requests).toEqual([]);
    await rig.pass(1000);
    expect(spare.taken()[0].alarm.message).toMatch(/^Channel broken is failing. .* 404 Not Found/);
    const shown = [rig.logged, log(rig.store), rig.running.service.notifier.view(), spare.taken()];
    expect(JSON.stringify(shown)).not.toMatch(/s3cret|127\.0\.0\.1/);

    broken.answer = () => 200;
    await rig.pass(MINUTE);
    expect(told(spare)).toEqual(['raised notification-failed', 'cleared notification-failed']);
    expect(told(broken)).toEqual(['raised circuit-failed']);
  });

  it('sends what waited before a restart, and nothing that was delivered', async () => {
    const surroundings = { store: Store.open(tempFolder()) };
    const { duty, data, rig } = await oneChannel(undefined, {}, { surroundings });
    rig.raise('pipe');
    await rig.settle();
    duty.answer = () => 500;
    rig.raise('main');
    await rig.pass(3 * MINUTE);
    await rig.running.stop();

    const again = startRig(data, { surroundings });
    await again.pass(5000);
    expect(again.alarm('notification-failed')).toMatchObject({ active: true });
    duty.answer = () => 200;
    await again.pass(MINUTE);
    expect(duty.taken().map(({ alarm }) => alarm.subject)).toEqual(['pipe', 'main']);
    expect(again.alarm('notification-failed')).toMatchObject({ active: false });
  });

  it('sends an event that was still in the flow when the power went', async () => {
    const folder = tempFolder();
    const { duty, data, rig } = await oneChannel(
      undefined,
      {},
      { surroundings: { store: Store.open(folder) } },
    );
    rig.flow.carries = false;
    rig.raise();
    expect(log(rig.store)).toEqual([]);

    const again = startRig(data, { surroundings: { store: Store.open(folder) } });
    await again.pass(MINUTE);
    expect(duty.events()).toEqual(['raised']);
  });

  it('waits for the answer on its way before a reload, so as not to repeat it', async () => {
    let reloaded;
    const { duty, data, rig } = await oneChannel(() => {
      reloaded ??= rig.running.reload(siteFrom(data));
      return 200;
    });
    rig.raise();
    await rig.settle();
    await reloaded;
    await rig.pass(MINUTE);
    expect(duty.events()).toEqual(['raised']);
  });

  it('goes on with a read-only disk, over a reload, and catches up without a repeat', async () => {
    const { duty, data, rig } = await oneChannel(() => 500);
    const ofPipe = () => told(duty).filter((line) => line.endsWith('circuit-failed'));
    rig.store.db.pragma('query_only = ON');
    rig.raise();
    await rig.pass(5000);
    await rig.running.reload(siteFrom(data));
    duty.answer = () => 200;
    await rig.pass(5000);
    expect(ofPipe()[0]).toBe('raised circuit-failed');
    expect(log(rig.store)).toEqual([]);

    const sent = ofPipe();
    rig.store.db.pragma('query_only = OFF');
    await rig.pass(5000);
    expect(log(rig.store).at(-1)).toMatchObject({ event: 'raised', state: 'delivered' });
    await rig.running.stop();
    await startRig(data, { surroundings: { store: rig.store } }).pass(5000);
    expect(ofPipe()).toEqual(sent);
    expect(openHandovers(rig.store)).toEqual([]);
  });

  it('hands what waited for a removed channel to the one that replaces it', async () => {
    const { rig } = await oneChannel(() => 500);
    const successor = await startReceiver();
    rig.raise();
    await rig.settle();
    await rig.running.reload(siteFrom(siteData({ channels: { successor: successor.channel } })));
    await rig.pass(2000);
    expect(successor.events()).toEqual(['raised']);
    expect(log(rig.store, { channel: 'duty' })).toMatchObject([{ state: 'failed' }]);
  });

  it('queues a message with an id once, also after a restart', async () => {
    const { duty, data, rig } = await oneChannel();
    const mail = { channel: 'duty', id: 'report 2026/01', subject: 'Energy', text: '12 kWh' };
    rig.running.service.notifier.sendMail(mail);
    rig.running.service.notifier.sendMail(mail);
    await rig.settle();
    await rig.running.stop();
    const again = startRig(data, { surroundings: { store: rig.store } });
    again.running.service.notifier.sendMail(mail);
    await again.settle();
    expect(duty.taken()).toMatchObject([{ event: 'message', subject: 'Energy', text: '12 kWh' }]);
  });
});

describe('a burst', () => {
  const subjects = (duty) => duty.taken().map(({ text }) => text);

  it('is one message once it has been quiet for 10 s', async () => {
    const { duty, rig } = await oneChannel(undefined, { format: 'slack' });
    for (const circuit of ['pipe', 'main', 'reserve']) {
      rig.raise(circuit, { priority: circuit === 'main' ? 'critical' : 'low' });
      await rig.pass(9000);
    }
    expect(duty.requests).toEqual([]);
    await rig.pass(1000);
    expect(subjects(duty)).toEqual(['[Depot] 3 alarms. CRITICAL: Circuit failed – main']);
  });

  it('is sent after a minute if it never ends', async () => {
    const { duty, rig } = await oneChannel(undefined, { format: 'slack' });
    for (let round = 0; round < 12; round++) {
      rig.clear();
      rig.raise();
      await rig.pass(5000);
    }
    expect(duty.requests).toHaveLength(1);
  });

  it('keeps its id and its content through retries and a restart', async () => {
    const { duty, data, rig } = await oneChannel(() => 500, { format: 'slack' });
    rig.raise('pipe');
    rig.raise('main');
    await rig.pass(10_000);
    rig.raise('reserve');
    await rig.running.stop();
    duty.answer = () => 200;
    await startRig(data, { surroundings: { store: rig.store } }).pass(MINUTE);
    const [failed, repeated, later] = duty.requests.map(({ headers, body }) => [
      headers['webhook-id'],
      body,
    ]);
    expect(repeated).toEqual(failed);
    expect(later[0]).not.toBe(failed[0]);
    expect(subjects(duty)[1]).toBe('[Depot] HIGH: Circuit failed – reserve');
  });
});

describe('a broken flow', () => {
  it('delays an alarm by two seconds, and a late arrival is not sent again', async () => {
    const { duty, rig } = await oneChannel();
    rig.flow.carries = false;
    rig.raise();
    await rig.pass(2000);
    expect(duty.events()).toEqual(['raised']);
    rig.running.service.notifier.accept(duty.taken()[0]);
    await rig.pass(MINUTE);
    expect(duty.events()).toEqual(['raised']);
  });

  it('cannot put a clearing before its alarm', async () => {
    const { duty, rig } = await oneChannel();
    rig.flow.carries = false;
    rig.raise();
    rig.flow.carries = true;
    rig.clear();
    await rig.pass(5000);
    expect(duty.events()).toEqual(['raised', 'cleared']);
  });

  it('stops the heartbeat, and is told although no route takes it', async () => {
    const [duty, monitor] = [await startReceiver(), await startReceiver()];
    const rig = startRig(
      siteData({
        channels: { duty: duty.channel },
        routes: [{ channels: 'duty', kinds: 'ground-fault' }],
        heartbeat: monitor.url,
      }),
    );
    const { heartbeat } = rig.running.service.notifier;
    const answered = () => expect.poll(() => heartbeat.calling).toBe(false);
    rig.flow.polls = false;
    await rig.pass(5000);
    await answered();
    expect(monitor.requests).toEqual([]);

    rig.flow.polls = true;
    await rig.pass(1000);
    await answered();
    await rig.pass(MINUTE);
    await answered();
    expect(monitor.requests.map(({ method }) => method)).toEqual(['GET', 'GET']);

    Object.assign(rig.flow, { polls: false, carries: false });
    await rig.pass(5 * MINUTE);
    await answered();
    expect(monitor.requests).toHaveLength(2);
    expect(told(duty)).toEqual(['raised monitoring-stalled']);
  });
});
