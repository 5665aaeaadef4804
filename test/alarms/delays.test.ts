import { describe, expect, test } from 'vitest';
import { ruleFor } from '../../src/alarms/rules.js';
import { siteFrom } from '../support/site.js';
import { absent, engineRig, HOUR, MINUTE, present, SECOND, siteData, unknown } from './rig.js';

const failed = present('circuit-failed');
const working = absent('circuit-failed');

describe('delays', () => {
  test('a failed circuit is raised after a minute, and cleared after 30 s', () => {
    const { engine, keep, say, told } = engineRig();
    keep(MINUTE, failed);
    expect([told, engine.isSuspect('pipe')]).toEqual([[], true]);
    say(failed);
    expect([told, engine.isSuspect('pipe')]).toEqual([['raised'], false]);
    keep(30 * SECOND, working);
    expect(told).toEqual(['raised']);
    say(working);
    expect(engine.list()).toMatchObject([
      { raisedAt: '2026-01-15T00:01:00.000Z', clearedAt: '2026-01-15T00:01:30.000Z' },
    ]);
  });

  test.each([
    [1990, ['raised']],
    [1700, []],
  ])('a delay of one poll, whose next poll comes after %d ms, gives %j', (afterMs, events) => {
    const { clock, say, told } = engineRig(siteData({ delay: '2 s' }));
    say(failed);
    clock.advance(afterMs);
    say(failed);
    expect(told).toEqual(events);
  });

  test('a new wording at every poll neither restarts the delay nor is told again', () => {
    const { engine, keep, told } = engineRig();
    for (let poll = 0; poll <= 40; poll++) {
      keep(2 * SECOND, present('circuit-failed', 'pipe', { message: `Poll ${poll}` }));
    }
    expect(told).toEqual(['raised']);
    expect(engine.list()).toMatchObject([
      { raisedAt: '2026-01-15T00:01:00.000Z', message: 'Poll 40' },
    ]);
  });

  test('one good poll restarts the on-delay', () => {
    const { keep, told } = engineRig();
    for (let round = 0; round < 5; round++) {
      keep(58 * SECOND, failed);
      keep(2 * SECOND, working);
    }
    expect(told).toEqual([]);
  });

  test.each([
    ['unknown', (rig) => rig.keep(HOUR, unknown())],
    ['not reported', (rig) => rig.clock.advance(HOUR)],
  ])('an hour in which it is %s counts for neither delay', (_, wait) => {
    const rig = engineRig();
    rig.keep(40 * SECOND, failed);
    wait(rig);
    rig.keep(20 * SECOND, failed);
    expect(rig.told).toEqual([]);
    rig.keep(2 * SECOND, failed);
    rig.keep(10 * SECOND, working);
    wait(rig);
    rig.keep(10 * SECOND, working);
    expect(rig.told).toEqual(['raised']);
  });

  test('a link that loses every other poll takes twice as long, and hides nothing', () => {
    const { engine, keep } = engineRig();
    for (let round = 0; round < 40; round++) {
      keep(2 * SECOND, failed);
      keep(2 * SECOND, unknown());
    }
    expect(engine.list()).toMatchObject([{ raisedAt: '2026-01-15T00:02:00.000Z' }]);
  });

  test('a device with the id of a circuit does not hold up its delay', () => {
    const { engine, keep } = engineRig();
    keep(30 * SECOND, [failed, absent('device-offline')]);
    expect(engine.isSuspect('pipe')).toBe(true);
    keep(32 * SECOND, [absent('device-offline'), failed]);
    expect(engine.list()).toMatchObject([{ raisedAt: '2026-01-15T00:01:00.000Z' }]);
  });

  test.each([HOUR, -HOUR])('a clock step of %d ms changes no delay', (stepMs) => {
    const { clock, keep, say, told } = engineRig();
    keep(30 * SECOND, failed);
    clock.step(stepMs);
    keep(30 * SECOND, failed);
    expect(told).toEqual([]);
    say(failed);
    expect(told).toEqual(['raised']);
  });

  test('a verdict takes no delay, whatever the site says', () => {
    const { say, atOnce, told } = engineRig(siteData({ delay: '1 h' }));
    say(present('self-test-failed'));
    atOnce(present('insulation-resistance-low'));
    expect(told).toEqual(['raised', 'raised']);
  });

  test('a loose contact rings three times, and is then held until it has been quiet for 30 min', () => {
    const { keep, told } = engineRig();
    for (let round = 0; round < 100; round++) {
      keep(2 * MINUTE, failed);
      keep(2 * MINUTE, working);
    }
    expect(told).toEqual(['raised', 'cleared', 'raised', 'cleared', 'raised']);
    keep(28 * MINUTE + 2 * SECOND, working);
    expect(told).toHaveLength(6);
  });

  test('a delay that the site file gives is never stretched', () => {
    const { keep, told } = engineRig(siteData({ delay: '2 s' }));
    for (let round = 0; round < 5; round++) {
      keep(4 * SECOND, failed);
      keep(4 * SECOND, working);
    }
    expect(told).toHaveLength(10);
  });
});

describe('settings', () => {
  test("the circuit's come before the site's, and a kind's before the general delay", () => {
    const kinds = { 'current-low': { onDelay: '20 s', priority: 'low', deadband: '4 %' } };
    const own = { 'current-low': { offDelay: '40 s', priority: 'critical' } };
    const site = siteFrom(siteData({ delay: '10 s', kinds }, { delay: '30 s', kinds: own }));
    expect(ruleFor(site, 'main', 'current-low')).toMatchObject({
      onDelayMs: 20_000,
      offDelayMs: 10_000,
      fixedPriority: 'low',
    });
    expect(ruleFor(site, 'pipe', 'current-low')).toMatchObject({
      onDelayMs: 30_000,
      offDelayMs: 40_000,
      fixedPriority: 'critical',
      deadband: 0.04,
    });
  });

  test('a deadband in °F is a difference', () => {
    const site = siteFrom(siteData({ kinds: { 'temperature-low': { deadband: '9 °F' } } }));
    expect(ruleFor(site, 'pipe', 'temperature-low').deadband).toBeCloseTo(5);
  });

  test.each([
    [{ kinds: { 'curent-low': {} } }, /curent-low.*current-low/s],
    [{ kinds: { 'stuck-on': { deadband: 1 } } }, /stuck-on.deadband.*no deadband/s],
    [{ kinds: { 'current-low': { deadband: '80 %' } } }, /between 0 and 50 %/],
    [{ kinds: { 'storage-fault': { onDelay: '1 h' } } }, /onDelay.*at once/s],
    [{ delay: '-1 s' }, /alarms.delay/],
    [{ light: 'io.call1' }, /alarms.light.*cannot be written/s],
    [{ light: 'io.relay1', sounder: 'io.relay1' }, /alarms.sounder.*already alarms.light/s],
  ])('%j is refused', (alarms, message) => {
    expect(() => siteFrom(siteData(alarms))).toThrow(message);
  });

  test('two names for one relay are one output', () => {
    const data = siteData({ light: 'io.relay1', sounder: 'io.horn' });
    data.devices.io.points.horn = { table: 'coil', address: 0 };
    expect(() => siteFrom(data)).toThrow(/io.horn is already alarms.light/);
  });

  test("an output cannot also be a circuit's", () => {
    const data = siteData({ sounder: 'io.relay1' });
    data.circuits.pipe.points.output = 'io.relay1';
    expect(() => siteFrom(data)).toThrow(/io.relay1 is already the output of/);
  });
});

test('an engine that takes over within one run goes on with a delay, and after a restart does not', () => {
  const raisedAfter = (sameRun) => {
    const before = engineRig();
    before.keep(40 * SECOND, present('circuit-failed'));
    const after = engineRig();
    after.clock.advance(40 * SECOND);
    after.engine.restore(before.engine.states(), after.clock.now(), { sameRun });
    after.keep(22 * SECOND, present('circuit-failed'));
    return after.told;
  };
  expect([raisedAfter(true), raisedAfter(false)]).toEqual([['raised'], []]);
});
