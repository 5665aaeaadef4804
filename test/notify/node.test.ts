import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import helper from 'node-red-node-test-helper';
import { afterEach, describe, expect, it } from 'vitest';
import alarmsNode from '../../nodes/alarms/heatwarden-alarms.js';
import notifyNode from '../../nodes/notify/heatwarden-notify.js';
import { lastStatus, loadFlow, received } from '../support/nodes.js';
import { startReceiver } from './receivers.js';
import { eventOf, siteData, startRig } from './rig.js';

const require = createRequire(import.meta.url);
const coreNodes = ['function/10-switch', 'function/15-change', 'function/80-template'].map((name) =>
  require(`@node-red/nodes/core/${name}.js`),
);

function example(name) {
  const file = new URL(`../../flows/examples/${name}.json`, import.meta.url);
  const nodes = JSON.parse(readFileSync(file, 'utf8'))
    .filter(({ type }) => type !== 'comment')
    .map((node) => ({
      ...node,
      z: 'tab',
      site: 'site',
      type: node.type === 'debug' ? 'helper' : node.type,
    }));
  return [{ id: 'tab', type: 'tab' }, ...nodes];
}

async function start(flow = [{ id: 'notify', type: 'heatwarden-notify', site: 'site' }]) {
  const duty = await startReceiver();
  const rig = startRig(siteData({ channels: { duty: duty.channel } }));
  rig.flow.carries = false;
  await loadFlow([alarmsNode, notifyNode, ...coreNodes], flow, rig.running);
  return { duty, rig };
}

afterEach(() => helper.unload());

describe('the notify node', () => {
  it('sends an event, and shows when a channel fails', async () => {
    const { duty, rig } = await start();
    expect(lastStatus('notify')).toMatchObject({ fill: 'green' });
    duty.answer = () => 500;
    helper.getNode('notify').receive({ payload: eventOf() });
    await expect.poll(() => rig.channel('duty').state).toBe('failing');
    await rig.pass(1000);
    expect(duty.requests[0].json).toEqual(eventOf());
    expect(lastStatus('notify')).toMatchObject({ fill: 'red', text: '1 failing' });
  });

  it.each([
    ['text', 'payload: must be a set of keys and values'],
    [eventOf({ priority: 'urgent' }), 'payload.alarm.priority: unknown value "urgent"'],
  ])('says what is wrong with a payload that is no event', async (payload, expected) => {
    const { rig } = await start();
    const node = helper.getNode('notify');
    const failed = new Promise((resolve) => node.on('call:error', resolve));
    node.receive({ payload });
    expect(String((await failed).args[0])).toContain(expected);
    expect(rig.channel('duty')).toMatchObject({ state: 'untried', pending: 0 });
  });
});

describe('the example flows', () => {
  it('pass urgent alarms to another node', async () => {
    const { rig } = await start(example('Pass alarms to another node'));
    const messages = received('pass-on-out');
    rig.raise('main', { priority: 'low' });
    rig.raise('pipe');
    await expect
      .poll(() => messages.map(({ payload }) => payload))
      .toEqual(['Circuit failed, Loading bay water: No current.']);
  });

  it('add a note to a notification', async () => {
    const { duty, rig } = await start(example('Add a note to notifications'));
    rig.raise();
    await expect
      .poll(() => duty.taken().map(({ alarm }) => alarm.advice))
      .toEqual(['Check the breaker. The key to the panel is at the gate.']);
  });
});
