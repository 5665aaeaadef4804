import { describe, expect, it } from 'vitest';
import { openRoutes, routesFor } from '../../src/notify/routing.js';
import { fakeClock } from '../support/fake-clock.js';
import { siteFrom } from '../support/site.js';
import { startReceiver } from './receivers.js';
import { eventOf, MINUTE, siteData, startRig } from './rig.js';

describe('a route', () => {
  function takes(filter, alarm = {}, time = '2026-01-15T12:00:00Z') {
    const channels = { duty: { type: 'webhook', url: 'http://127.0.0.1/never-called' } };
    const site = siteFrom(siteData({ channels, routes: [{ channels: 'duty', ...filter }] }));
    const open = openRoutes(site, Date.parse(time));
    return routesFor(eventOf(alarm).alarm, site, open, () => false).length > 0;
  }
  const zone = { kind: 'reserve-active', subjectType: 'zone', subject: 'freezer' };
  const bus = { kind: 'bus-offline', subjectType: 'bus', evidence: { circuits: ['main'] } };

  it.each([
    [{ minPriority: 'high' }, { priority: 'critical' }, true],
    [{ minPriority: 'high' }, { priority: 'high' }, true],
    [{ minPriority: 'high' }, { priority: 'medium' }, false],
    [{ kinds: ['stuck-on', 'circuit-failed'] }, {}, true],
    [{ kinds: 'stuck-on' }, {}, false],
    [{ circuits: 'pipe' }, {}, true],
    [{ circuits: 'main' }, {}, false],
    [{ circuits: 'reserve' }, zone, true],
    [{ circuits: 'pipe' }, zone, false],
    [{ applications: 'frost-heave' }, bus, true],
    [{ applications: 'pipe-frost' }, bus, false],
    [{ circuits: 'pipe', applications: 'frost-heave' }, {}, false],
  ])('with %j and an alarm with %j: %s', (filter, alarm, expected) => {
    expect(takes(filter, alarm)).toBe(expected);
  });

  // Copenhagen is an hour ahead of UTC in winter, and two in summer. 16 January 2026 is a Friday.
  it.each([
    [{ hours: '07:00-16:00' }, '2026-01-15T05:59:59Z', false],
    [{ hours: '07:00-16:00' }, '2026-01-15T06:00:00Z', true],
    [{ hours: '07:00-16:00' }, '2026-01-15T15:00:00Z', false],
    [{ hours: '07:00-16:00' }, '2026-07-15T05:00:00Z', true],
    [{ hours: '16 – 7.00' }, '2026-01-15T15:00:00Z', true],
    [{ hours: '16:00-07:00' }, '2026-01-15T05:59:59Z', true],
    [{ hours: '16:00-07:00' }, '2026-01-15T06:00:00Z', false],
    [{ hours: ['05:00-06:00', '22:00-24:00'] }, '2026-01-15T22:59:00Z', true],
    [{ days: ['sat', 'sun'] }, '2026-01-16T22:59:00Z', false],
    [{ days: ['sat', 'sun'] }, '2026-01-16T23:00:00Z', true],
    [{ days: 'Monday – Friday' }, '2026-01-16T22:59:00Z', true],
    [{ days: 'mon-fri' }, '2026-01-16T23:00:00Z', false],
    [{ days: 'fri-mon' }, '2026-01-19T12:00:00Z', true],
    [{ days: 'fri-mon' }, '2026-01-20T12:00:00Z', false],
  ])('with %j at %s: %s', (filter, time, expected) => {
    expect(takes(filter, {}, time)).toBe(expected);
  });
});

describe('an alarm that waits for a person', () => {
  const ladder = { channels: 'duty', escalate: { after: '15 min', channels: 'manager' } };

  async function start(routes, options = {}, dutySettings = {}) {
    const [duty, manager] = [await startReceiver(), await startReceiver()];
    const channels = { duty: { ...duty.channel, ...dutySettings }, manager: manager.channel };
    const data = siteData({ channels, routes });
    const rig = startRig(data, options);
    rig.raise();
    return { duty, manager, data, rig };
  }

  it('goes to the next channel once, however the clock steps, and all hear of its end', async () => {
    const { duty, manager, rig } = await start([ladder]);
    rig.clock.step(600 * MINUTE);
    await rig.pass(15 * MINUTE - 1000);
    expect(manager.events()).toEqual([]);
    rig.clock.step(-1200 * MINUTE);
    await rig.pass(1000);
    expect(manager.events()).toEqual(['escalated unacknowledged']);
    await rig.pass(30 * MINUTE);
    rig.clear();
    await rig.settle();
    expect(duty.events()).toEqual(['raised', 'cleared']);
    expect(manager.events()).toEqual(['escalated unacknowledged', 'cleared']);
  });

  it.each([
    ['acknowledged', (rig) => rig.acknowledge()],
    ['cleared', (rig) => rig.clear()],
    [
      'shelved',
      (rig) => rig.running.service.alarms.shelve(rig.alarm(), 60 * MINUTE, { name: 'operator' }),
    ],
  ])('is neither escalated nor repeated once it is %s', async (_, act) => {
    const { duty, manager, rig } = await start([{ ...ladder, remind: '10 min' }]);
    await rig.pass(9 * MINUTE);
    act(rig);
    await rig.pass(10 * MINUTE);
    expect(duty.events()).not.toContain('escalated reminder');
    expect(manager.events()).toEqual([]);
  });

  it('is told only once if it is a question', async () => {
    const { duty, manager, rig } = await start([{ ...ladder, remind: '10 min' }]);
    rig.acknowledge();
    rig.raise('pipe', { kind: 'description-question' });
    await rig.pass(40 * MINUTE);
    expect(duty.events().filter((event) => event !== 'acknowledged')).toEqual(['raised', 'raised']);
    expect(manager.events()).toEqual([]);
  });

  it('keeps its count through a restart, and is not escalated twice', async () => {
    const { manager, data, rig } = await start([ladder]);
    await rig.pass(10 * MINUTE);
    await rig.running.stop();
    const restart = (time) =>
      startRig(data, { surroundings: { store: rig.store, clock: fakeClock(time) } });
    const second = restart('2026-01-15T00:13:00Z');
    await second.pass(2 * MINUTE - 1000);
    expect(manager.events()).toEqual([]);
    await second.pass(1000);
    await second.running.stop();
    await restart('2026-01-15T00:20:00Z').pass(MINUTE);
    expect(manager.events()).toEqual(['escalated unacknowledged']);
  });

  it('is repeated, but reminders do not pile up in a channel that is down', async () => {
    const { duty, rig } = await start([{ channels: 'duty', remind: '5 min' }]);
    await rig.pass(11 * MINUTE);
    expect(duty.events()).toEqual(['raised', 'escalated reminder', 'escalated reminder']);
    duty.answer = () => 500;
    await rig.pass(30 * MINUTE);
    expect(rig.channel('duty').pending).toBe(1);
  });

  it('reaches the day shift when its hours begin, and escalates from then', async () => {
    const { duty, manager, rig } = await start([{ ...ladder, hours: '07:00-16:00' }], {
      start: '2026-01-15T05:40:00Z',
    });
    await rig.pass(20 * MINUTE - 1000);
    expect(duty.events()).toEqual([]);
    await rig.pass(15 * MINUTE);
    expect([duty.events(), manager.events()]).toEqual([['raised'], []]);
    await rig.pass(1000);
    expect(manager.events()).toEqual(['escalated unacknowledged']);
  });

  it('reaches a further route when its priority rises, and each channel once', async () => {
    const { duty, manager, rig } = await start([
      { channels: 'duty' },
      { channels: ['duty', 'manager'], minPriority: 'critical' },
    ]);
    rig.raise('pipe', { priority: 'critical' });
    await rig.pass(5000);
    expect(duty.events()).toEqual(['raised', 'escalated priority']);
    expect(manager.events()).toEqual(['escalated priority']);
  });

  it('ends in silence on a channel that wants no more than the alarm', async () => {
    const { duty, rig } = await start([], {}, { sendCleared: false, sendAcknowledged: false });
    rig.acknowledge();
    rig.clear();
    await rig.pass(5000);
    expect(duty.events()).toEqual(['raised']);
  });
});
