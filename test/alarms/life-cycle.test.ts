import { describe, expect, test } from 'vitest';
import { absent, engineRig, HOUR, MINUTE, present, SECOND, siteData, unknown } from './rig.js';

const failed = present('circuit-failed');
const freezing = present('circuit-failed', 'pipe', { priority: 'critical' });
const working = absent('circuit-failed');

function raised(data) {
  const rig = engineRig(data);
  rig.atOnce(failed);
  return rig;
}

describe('acknowledging', () => {
  test('before the fault goes', () => {
    const { acknowledge, atOnce, states, told } = raised();
    acknowledge();
    acknowledge();
    expect(states()).toEqual(['acknowledged']);
    atOnce(working);
    expect([states(), told]).toEqual([[], ['raised', 'acknowledged', 'cleared']]);
  });

  test('after the fault has gone', () => {
    const { acknowledge, atOnce, states } = raised();
    atOnce(working);
    expect(states()).toEqual(['returned-unacknowledged']);
    acknowledge();
    expect(states()).toEqual([]);
  });

  test('a fault that comes back is a new alarm in place of the old', () => {
    const { engine, atOnce } = raised();
    const [{ id }] = engine.list();
    atOnce(working);
    expect(atOnce(failed).map(({ action }) => action)).toEqual(['superseded', 'raised']);
    expect(engine.list()).toHaveLength(1);
    expect(engine.find(id)).toBeUndefined();
  });

  test('a priority that rises is told once, and needs a new acknowledgement', () => {
    const { engine, acknowledge, say, told } = raised();
    acknowledge();
    for (const assessment of [freezing, failed, freezing, failed]) say(assessment);
    expect(told).toEqual(['raised', 'acknowledged', 'escalated: priority']);
    expect(engine.list()).toMatchObject([{ priority: 'critical', state: 'unacknowledged' }]);
  });
});

describe('shelving', () => {
  test.each([0, 24 * HOUR, -24 * HOUR])('lasts its time across a clock step of %d ms', (step) => {
    const { engine, clock, shelve, keep, states, told } = raised();
    shelve(10 * MINUTE);
    clock.step(step);
    keep(10 * MINUTE - 2 * SECOND, failed);
    expect(Date.parse(engine.list()[0].shelf.until)).toBe(clock.now().timeMs + 2 * SECOND);
    keep(2 * SECOND, failed);
    expect([states(), told]).toEqual([['unacknowledged'], ['raised', 'raised: unshelved']]);
  });

  test("stays in sight when the fault goes, and covers the fault's return", () => {
    const { shelve, atOnce, keep, states, told } = raised();
    shelve(MINUTE);
    atOnce(working);
    expect(states()).toEqual(['shelved']);
    atOnce(failed);
    atOnce(working);
    keep(MINUTE, working);
    expect([states(), told]).toEqual([[], ['raised', 'cleared']]);
  });

  test.each([
    ['turns', [freezing], 'escalated: priority'],
    ['comes back as', [working, freezing], 'raised'],
  ])('ends when the fault %s critical', (_, assessments, event) => {
    const { shelve, atOnce, states, told } = raised();
    shelve(HOUR);
    for (const assessment of assessments) atOnce(assessment);
    expect([states(), told.at(-1)]).toEqual([['unacknowledged'], event]);
  });

  test('holds for a critical alarm, but not for a new one after its repair', () => {
    const { shelve, atOnce, states, told } = raised();
    atOnce(freezing);
    shelve(HOUR);
    for (const assessment of [freezing, working]) atOnce(assessment);
    expect(states()).toEqual(['shelved']);
    atOnce(freezing);
    expect([states(), told.at(-1)]).toEqual([['unacknowledged'], 'raised']);
  });
});

test('a circuit that is out of service is silent until it is put back', () => {
  const { setOutOfService, atOnce, states, told } = engineRig();
  setOutOfService(true);
  atOnce([freezing, present('supply-lost')]);
  atOnce(absent('supply-lost'));
  expect([states(), told]).toEqual([['out-of-service'], []]);
  setOutOfService(false);
  expect([states(), told]).toEqual([['unacknowledged'], ['raised: in-service']]);
});

test('a suppressed kind is logged, and neither listed nor told', () => {
  const rig = engineRig(siteData({}, { kinds: { 'circuit-failed': { suppress: true } } }));
  expect(rig.atOnce(failed)).toMatchObject([{ action: 'raised', alarm: { state: 'suppressed' } }]);
  expect([rig.states(), rig.told]).toEqual([[], []]);
});

test('two sources make one alarm, which stands until both have seen it go', () => {
  const { atOnce, told } = raised();
  atOnce(failed, { source: 'control' });
  atOnce(working);
  expect(told).toEqual(['raised']);
  atOnce(working, { source: 'control' });
  expect(told).toEqual(['raised', 'cleared']);
});

test('two sources that see a fault together tell of it once, at the higher priority', () => {
  const { engine, say, clock, told } = engineRig();
  for (let poll = 0; poll < 10; poll++) {
    say(present('ground-fault'), { source: 'control' });
    say(present('ground-fault', 'pipe', { priority: 'critical' }));
    clock.advance(2000);
  }
  expect([told, engine.list()[0].priority]).toEqual([['raised'], 'critical']);
});

test('of two sources that are as urgent, the one with a time to freeze is quoted', () => {
  const { engine, atOnce } = engineRig();
  const evidence = { timeToFreeze: { min: 20, max: 40 } };
  atOnce(present('ground-fault'), { source: 'control' });
  atOnce(present('ground-fault', 'pipe', { message: 'It freezes in 20 h.', evidence }));
  expect(engine.list()).toMatchObject([{ message: 'It freezes in 20 h.', evidence }]);
});

test("a blinded circuit's alarm stays as it was", () => {
  const { engine, acknowledge, keep } = raised();
  acknowledge();
  const [before] = engine.list();
  keep(HOUR, [unknown(), present('bus-offline', 'panel')]);
  keep(HOUR, [failed, absent('bus-offline', 'panel')]);
  expect(engine.list()[0]).toEqual(before);
});

test('the list starts with the most urgent fault that is still there', () => {
  const { engine, atOnce } = engineRig();
  atOnce([present('heat-loss-high'), present('zone-unprotected', 'freezer'), failed]);
  atOnce(absent('zone-unprotected', 'freezer'));
  expect(engine.list().map(({ kind }) => kind)).toEqual([
    'circuit-failed',
    'heat-loss-high',
    'zone-unprotected',
  ]);
});
