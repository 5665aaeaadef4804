// A cause hides its effect only while a person can see the cause, and until the effect is harm.
import { describe, expect, it } from 'vitest';
import { hoursLeft } from '../../src/alarms/alarm.js';
import { wantedSignals } from '../../src/alarms/signals.js';
import {
  FLOOR_A,
  heatingPipe,
  HOURS,
  idlePipe,
  MINUTES,
  PIPE_A,
  pipeSite,
  rig,
} from '../diagnosis/rig.js';
import { exampleSiteData } from '../support/site.js';
import { HOUR, signature } from './rig.js';

const BASIC = ['current', 'voltage', 'temperature', 'demand'];
const drawing = (share, temperature) => ({ ...heatingPipe, current: share * PIPE_A, temperature });
const withKind = (kind, settings) => ({ alarms: { kinds: { [kind]: settings } } });
const shelve = (site, kind) =>
  site.engine.shelve(site.alarm(kind).id, 168 * HOUR, signature, site.clock.now());
const acknowledge = (site, kind) =>
  site.engine.acknowledge(site.alarm(kind).id, signature, site.clock.now());
const floor = (mainA, reserveA, temperature) => ({
  main: { current: mainA, voltage: 230, temperature },
  reserve: { current: reserveA, voltage: 230, temperature },
});

describe.each([
  ['circuit-failed', 0],
  ['current-low', 0.5],
])('the cold behind %s', (cause, share) => {
  it('is no second alarm while people can see the cause', () => {
    const site = rig(pipeSite());
    site.pipe(2 * HOURS, drawing(share, 1.5));
    expect(site.told).toEqual([`raised ${cause}`]);
  });

  it.each([{ suppress: true }, { onDelay: '2 d' }])(
    'is an alarm where the cause has %j',
    (settings) => {
      const site = rig(pipeSite(withKind(cause, settings)));
      site.pipe(16 * MINUTES, drawing(share, 1.5));
      expect(site.told).toEqual(['raised temperature-low']);
    },
  );

  it('is an alarm once the cause is shelved', () => {
    const site = rig(pipeSite());
    site.pipe(HOURS, drawing(share, 1.5));
    shelve(site, cause);
    site.pipe(16 * MINUTES, drawing(share, 1.5));
    expect(site.told).toEqual([`raised ${cause}`, 'raised temperature-low']);
  });

  it('calls anew at 0 °C, though the cause is critical and acknowledged', () => {
    const site = rig(pipeSite());
    site.pipe(HOURS, drawing(share, 1.5));
    expect(site.alarm(cause).priority).toBe('critical');
    acknowledge(site, cause);
    site.pipe(16 * MINUTES, drawing(share, 0));
    expect(site.alarm('temperature-low')).toMatchObject({
      priority: 'critical',
      state: 'unacknowledged',
    });
  });
});

describe('ice', () => {
  it.each([acknowledge, shelve])(
    'is told once more of a critical cold that was set aside',
    (setAside) => {
      const site = rig(pipeSite());
      const unasked = (temperature) => ({ ...idlePipe, temperature });
      site.pipe(HOURS, unasked(1.5));
      setAside(site, 'temperature-low');
      site.pipe(HOURS, (s) => unasked(s % 600 < 300 ? 0.2 : 0.8));
      expect(site.told).toEqual(['raised temperature-low', 'priority temperature-low']);
      expect(site.alarm('temperature-low').state).toBe('unacknowledged');
    },
  );

  it.each([{ setpoint: '1 °C' }, { diagnosis: { lowTemperature: '-5 °C' } }])(
    'is an alarm although %j puts the limit under 0 °C',
    (keys) => {
      const site = rig(pipeSite(keys));
      site.pipe(HOURS, drawing(1, 0.3));
      expect(site.raised).toEqual([]);
      site.pipe(16 * MINUTES, drawing(1, 0));
      expect(site.told).toEqual(['raised temperature-low']);
    },
  );

  it('is told of a floor whose concrete is still curing', () => {
    const site = rig(exampleSiteData(), 60);
    const curing = { lockedOut: true, reason: 'not-before' };
    Object.assign(site.activities, { main: curing, reserve: curing });
    site.run(HOURS, floor(0, 0, 0.6));
    expect(site.raised).toEqual([]);
    site.run(20 * MINUTES, floor(0, 0, 0));
    expect(site.alarm('temperature-low').message).toContain('starting to freeze');
  });
});

it('a cause that only flickers hides nothing for good', () => {
  const site = rig(pipeSite());
  site.pipe(20 * MINUTES, (s) => drawing(s % 300 === 0 ? 0 : 1, 1.5));
  expect(site.told).toEqual(['raised temperature-low']);
});

it("a shelf on a failed circuit covers its controller's alarm, and its isolation", () => {
  const site = rig(pipeSite({}, [...BASIC, 'controllerAlarm']));
  site.pipe(MINUTES, { ...idlePipe, controllerAlarm: 0 });
  const dead = { ...drawing(0, 4.6), controllerAlarm: 0x40 };
  site.pipe(10 * MINUTES, dead);
  shelve(site, 'circuit-failed');
  site.pipe(10 * MINUTES, dead);
  site.pipe(HOURS, { ...dead, voltage: 0 });
  expect(site.told).toEqual(['raised circuit-failed']);
});

it.each([
  ['ground-fault', 'supply-lost', { trip: 1, voltage: 0, current: 0 }],
  ['ground-fault', 'insulation-resistance-low', { leakage: 25, insulationResistance: 0.01 }],
  ['circuit-failed', 'controller-alarm', { current: 0, controllerAlarm: 0x40 }],
  ['stuck-on', 'temperature-high', { demand: 0, temperature: 55 }],
])('%s stands in for %s, unless it is suppressed', (cause, effect, values) => {
  const told = [{}, withKind(cause, { suppress: true })].map((keys) => {
    const site = rig(pipeSite(keys, [...BASIC, ...Object.keys(values)]));
    site.pipe(HOURS, { ...heatingPipe, ...values });
    return site.told;
  });
  expect(told).toEqual([[`raised ${cause}`], [`raised ${effect}`]]);
});

describe('a floor whose main is cut', () => {
  it.each([
    [{ override: 'off' }, 'the reserve is switched off by hand'],
    [{ lockedOut: true }, 'the reserve is locked out'],
  ])('is unprotected if its reserve has %j', (activity, why) => {
    const site = rig(exampleSiteData());
    site.activities.reserve = activity;
    site.run(5 * MINUTES, floor(0, 0, 2.8));
    expect(site.alarm('zone-unprotected')).toMatchObject({
      priority: 'critical',
      message: expect.stringContaining(why),
    });
    expect(site.view('main').reserve.state).toBe('held-off');
  });

  it('words its reserve as it is read, through the repair', () => {
    const site = rig(exampleSiteData(), 60);
    const message = () => site.alarm('reserve-active').message;
    site.run(HOURS, floor(0, FLOOR_A, 2.5));
    expect(message()).toMatch(/^The reserve cable draws 6.1 A.*has failed/);
    site.run(HOURS, floor(0, 0, 3.2));
    expect(message()).toMatch(/rests for now: the main circuit has failed/);
    site.run(HOURS, floor(FLOOR_A, 0, 3.2));
    expect(message()).toMatch(/rests for now: .* warming the floor again/);
    expect(site.view('main').reserve.cause).toBe('main-recovering');
  });

  it('does not call the main weak when both come back to a cold floor', () => {
    const site = rig(exampleSiteData(), 60);
    site.run(HOURS, floor(0, 0, 1.5));
    site.run(HOURS, floor(FLOOR_A, FLOOR_A, 1.5));
    expect(site.alarm('reserve-active').evidence.cause).toBe('main-recovering');
    site.run(HOURS, floor(FLOOR_A, 0, 3.2));
    site.run(HOURS, floor(FLOOR_A, FLOOR_A, 2.5));
    expect(site.view('main').reserve.cause).toBe('main-weak');
  });
});

it.each([
  [{ lockedOut: true, reason: 'locked-out' }, 'although it is locked out'],
  [{ tripped: true, reason: 'tripped' }, 'switched off for a ground fault'],
])('current under %j is critical within half a minute', (activity, words) => {
  const site = rig(pipeSite());
  site.activities.pipe = activity;
  site.pipe(30, heatingPipe);
  expect(site.alarm('stuck-on')).toMatchObject({
    priority: 'critical',
    message: expect.stringContaining(words),
  });
  site.pipe(2 * MINUTES, idlePipe);
  expect(site.alarm('stuck-on')).toBeUndefined();
});

it('the time to freeze counts down from the last reading, which is dated', () => {
  const site = rig(pipeSite({}, [...BASIC, 'ambient']));
  site.pipe(2 * MINUTES, { ...drawing(0, 3), ambient: -10 });
  const before = site.view().timeToFreeze;
  const blind = Object.fromEntries([...BASIC, 'ambient'].map((role) => [role, null]));
  site.pipe(30 * MINUTES, blind);
  const after = site.view().timeToFreeze;
  expect(after.min).toBeCloseTo(before.min - 0.5, 1);
  expect(after.max).toBeCloseTo(before.max - 0.5, 1);
  expect(after.assumptions).toContain('last read at 3 °C on Thu 15 Jan, 01:01');

  const alarm = site.alarm('circuit-failed');
  expect(alarm.lastSeenAt).toBe('2026-01-15T00:01:50.000Z');
  expect(hoursLeft(alarm, site.clock.now().timeMs).min).toBeCloseTo(before.min - 0.5, 1);
  site.restartPipe();
  site.pipe(12 * MINUTES, blind);
  expect(site.view().timeToFreeze.min).toBeCloseTo(before.min - 0.7, 1);
});

it.each([
  ['shelved', 'high', true],
  ['shelved', 'critical', false],
  ['suppressed', 'critical', false],
  ['out-of-service', 'critical', true],
])('with a fault that is %s and %s, the all-well relay is on: %s', (state, priority, on) => {
  const alarms = [{ state, priority, active: true, evidence: {} }];
  expect(wantedSignals(alarms, 'medium').healthyRelay).toBe(on);
});
