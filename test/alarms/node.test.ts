import helper from 'node-red-node-test-helper';
import { afterEach, expect, test } from 'vitest';
import alarmsNode from '../../nodes/alarms/heatwarden-alarms.js';
import { lastStatus, loadFlow, received } from '../support/nodes.js';
import { startSite } from '../support/site.js';
import { absent, batchOf, operator, present, siteData, unknown } from './rig.js';

afterEach(() => helper.unload());

async function load() {
  const { running, clock } = startSite(siteData({ delay: '0 s' }));
  const flow = [
    { id: 'alarms', type: 'heatwarden-alarms', site: 'site', wires: [['out']] },
    { id: 'out', type: 'helper' },
  ];
  await loadFlow([alarmsNode], flow, running);
  const node = helper.getNode('alarms');
  return { ...running.service, clock, node, out: received('out') };
}

test('sends each event, also of an acknowledgement from outside the flow', async () => {
  const { alarms, watchdog, clock, node, out } = await load();
  expect(lastStatus('alarms').text).toBe('no alarms');
  watchdog.passed('diagnose');
  const others = [unknown('main'), unknown('reserve')];
  node.receive({ payload: batchOf(clock, [present('circuit-failed'), ...others]) });
  await expect.poll(() => lastStatus('alarms').text).toBe('1 unacknowledged');
  expect(watchdog.isHealthy()).toBe(true);
  alarms.acknowledge(alarms.list(), operator);
  node.receive({ payload: batchOf(clock, absent('circuit-failed')) });
  await expect
    .poll(() => out.map(({ topic }) => topic))
    .toEqual(['raised', 'acknowledged', 'cleared']);
  expect(out[0].payload).toMatchObject({ site: 'depot', alarm: { subject: 'pipe' } });
});

test("takes a flow's own assessment, which does not count as a poll", async () => {
  const { watchdog, node, out } = await load();
  watchdog.passed('diagnose');
  const wet = { kind: 'controller-alarm', message: 'The leak tape is wet.' };
  node.receive({ payload: { assessments: [{ subject: 'pipe', present: [wet] }] } });
  await expect.poll(() => out).toMatchObject([{ payload: { alarm: wet } }]);
  expect(watchdog.isHealthy()).toBe(false);
});

test.each([
  ['on', /msg.payload/],
  [{ assessments: [present('on-fire')] }, /assessments.0.present.0.kind/],
  [{ assessments: [present('stuck-on', 'pipe', { message: 5 })] }, /message/],
  [{ assessments: [present('stuck-on'), absent('stuck-on', 'freezer')] }, /id of a circuit/],
])('refuses all of %j', async (payload, message) => {
  const { alarms, node } = await load();
  const refused = new Promise((resolve) => node.once('call:error', resolve));
  node.receive({ payload });
  expect(String((await refused).args[0])).toMatch(message);
  expect(alarms.list()).toEqual([]);
});
