// Whoever was told of an alarm hears how its fault ends, under whichever name.
import { expect, test } from 'vitest';
import { operator } from '../alarms/rig.js';
import { heatingPipe, PIPE_A, pipeSite } from '../diagnosis/rig.js';
import { pollOf } from '../support/site.js';
import { startReceiver } from './receivers.js';
import { MINUTE, startRig } from './rig.js';

async function startPipe(route = {}, keys = {}) {
  const duty = await startReceiver();
  const routes = [{ channels: 'duty', ...route }];
  const notifications = { channels: { duty: duty.channel }, routes };
  // With its delay written out, a new circuit gets no time to show that it only pulses.
  const settings = { kinds: { 'circuit-failed': { onDelay: '60 s' } } };
  const rig = startRig({ ...pipeSite(keys), poll: '10 s', alarms: settings, notifications });
  const { diagnosis, alarms } = rig.running.service;

  /** Seven minutes at this share of the load, which outlasts every delay. */
  async function draw(share) {
    const pipe = { ...heatingPipe, current: share * PIPE_A };
    for (let poll = 0; poll < 42; poll++) {
      alarms.process(diagnosis.diagnose(pollOf(rig.clock, { pipe })).batch);
      await rig.pass(10_000);
    }
  }
  const heard = () =>
    duty.taken().map(({ event, reason, alarm }) => `${reason ?? event} ${alarm.kind}`);
  return { ...rig, alarms, duty, draw, heard };
}

test.each([{ kinds: 'circuit-failed' }, { minPriority: 'high' }])(
  'a route with %j hears the end of the alarm that took over',
  async (route) => {
    const { draw, heard } = await startPipe(route);
    for (const share of [0, 0.5, 1.5, 1]) await draw(share);
    expect(heard()).toEqual([
      'raised circuit-failed',
      'replaced circuit-failed',
      'replaced current-low',
      'cleared current-high',
    ]);
  },
);

test('an old shelf does not hide the alarm that takes over from a standing one', async () => {
  // A critical failure would end the shelf by itself.
  const kinds = { 'circuit-failed': { priority: 'high' } };
  const { alarms, alarm, draw, heard } = await startPipe({}, { alarms: { kinds } });
  await draw(0);
  alarms.shelve(alarm(), 480 * MINUTE, operator);
  await draw(1);
  await draw(0.5);
  await draw(0);
  expect(alarms.list()).toMatchObject([{ kind: 'circuit-failed', state: 'unacknowledged' }]);
  expect(heard().slice(-2)).toEqual(['unshelved circuit-failed', 'replaced current-low']);
});

test('a failed self-test hands its readers to the alarm that explains it', async () => {
  const { alarms, raise, clear, clock, pass, heard } = await startPipe({ minPriority: 'high' });
  raise('pipe', { kind: 'self-test-failed' });
  raise('pipe', { kind: 'current-low' });
  alarms.replace('pipe', 'self-test-failed', clock.now(), 'current-low');
  await pass(5000);
  clear('pipe', 'current-low');
  await pass(5000);
  expect(heard().slice(1)).toEqual(['replaced self-test-failed', 'cleared current-low']);
});
