import { expect, test } from 'vitest';
import { fakeClock } from '../support/fake-clock.js';
import { startSite } from '../support/site.js';
import { HOUR, MINUTE, SECOND, siteData } from './rig.js';

function start(data = siteData(), clock = fakeClock()) {
  const { running } = startSite(data, { clock });
  const { watchdog } = running.service;
  const told = [];
  running.events.on('alarm', ({ event, alarm }) => {
    if (alarm.kind === 'monitoring-stalled') told.push({ event, ...alarm });
  });
  function flow(durationMs, stages = ['diagnose', 'alarms']) {
    for (let ms = 0; ms < durationMs; ms += SECOND) {
      for (const stage of stages) watchdog.passed(stage);
      clock.advance(SECOND);
    }
  }
  return { watchdog, clock, told, flow };
}

test.each([
  ['diagnose', []],
  ['alarms', ['diagnose']],
])('a flow that is cut before %s is one alarm, until it is mended', (stage, stillReached) => {
  const { watchdog, told, flow } = start();
  flow(5 * SECOND);
  flow(9 * SECOND, stillReached);
  expect([told, watchdog.isHealthy()]).toEqual([[], true]);
  flow(SECOND, stillReached);
  expect([told.length, watchdog.isHealthy()]).toEqual([1, false]);
  flow(MINUTE, stillReached);
  flow(SECOND);
  expect(told).toMatchObject([
    { event: 'raised', priority: 'critical', message: expect.stringContaining(`${stage} node`) },
    { event: 'cleared' },
  ]);
});

test('a flow gets 30 s to start, and is not called healthy meanwhile', () => {
  const { watchdog, clock, told } = start();
  clock.advance(30 * SECOND);
  expect([told, watchdog.isHealthy()]).toEqual([[], false]);
  clock.advance(SECOND);
  expect(told).toHaveLength(1);
});

test('a slow poll may be missed three times', () => {
  const { clock, told, flow } = start({ ...siteData(), poll: '1 min' });
  flow(SECOND);
  clock.advance(3 * MINUTE - SECOND);
  expect(told).toEqual([]);
  clock.advance(SECOND);
  expect(told).toHaveLength(1);
});

test('neither a clock step nor a process that was held up is a stall', () => {
  const timers = fakeClock();
  let frozenMs = 0;
  const now = () => ({ ...timers.now(), monotonicMs: timers.now().monotonicMs + frozenMs });
  const { clock, told, flow } = start(siteData(), { ...timers, now });
  flow(5 * SECOND);
  clock.step(HOUR);
  flow(SECOND, []);
  frozenMs = MINUTE;
  flow(SECOND, []);
  flow(5 * SECOND);
  expect(told).toEqual([]);
});
