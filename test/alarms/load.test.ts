import { expect, test } from 'vitest';
import { alarmLoad } from '../../src/alarms/load.js';
import { HOUR, MINUTE } from './rig.js';

const span = { fromMs: 0, toMs: 48 * HOUR, nowMs: 48 * HOUR };

function raise(subject, raisedMs, priority = 'high') {
  return { kind: 'circuit-failed', subject, subjectName: subject, priority, raisedMs };
}

const burst = (count, atMs) =>
  Array.from({ length: count }, (_, index) => raise(`c${index}`, atMs + index));

test('counts the rate, floods, offenders and chattering', () => {
  const loose = [0, 20, 59].map((minutes) => raise('loose', minutes * MINUTE, 'low'));
  const slow = [2, 3, 4, 5].map((hours) => raise('slow', hours * HOUR, 'medium'));
  const raises = [...loose, ...slow, ...burst(10, 10 * HOUR), ...burst(13, 20 * HOUR)];
  const load = alarmLoad(raises, [], span);
  expect(load).toMatchObject({
    total: 30,
    perDay: 15,
    perTenMinutes: 0.104,
    peakTenMinutes: 13,
    floods: 1,
    byPriority: { critical: 0, high: 23, medium: 4, low: 3 },
    chattering: [{ subject: 'loose', title: 'Circuit failed', count: 3 }],
  });
  expect(load.worstOffenders.map(({ count }) => count)).toEqual([4, 3, 2, 2, 2, 2, 2, 2, 2, 2]);
});

test('an alarm is stale when it has been active for more than a day', () => {
  const alarm = (id, hours, active) => ({
    id,
    active,
    raisedAt: new Date(hours * HOUR).toISOString(),
  });
  const current = [alarm('old', 23, true), alarm('young', 25, true), alarm('gone', 1, false)];
  expect(alarmLoad([], current, span)).toMatchObject({ perDay: 0, stale: [{ id: 'old' }] });
});
