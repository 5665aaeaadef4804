import { describe, expect, it } from 'vitest';
import { listSelfTests } from '../../src/store/control-results.js';
import { HOUR, MINUTE, pipe, rig, SECOND } from './rig.js';

const hourly = (keys) => pipe({ selfTest: { every: '1 h' }, minOn: '5 min' }, keys);
const results = (site, id = 'a') => listSelfTests(site.store, id).reverse();

async function testOnDemand(site, values = {}) {
  await site.poll(values);
  site.order('self-test-requested');
  await site.run(MINUTE);
  return site.view().selfTest.last;
}

function diagnose(site, kind) {
  const present = [{ kind, message: 'Found.', advice: 'Repair it.' }];
  const assessments = [{ subject: 'a', present, absent: [] }];
  const batch = { ...site.clock.now(), source: 'diagnosis', immediate: true, assessments };
  site.running.service.alarms.process(batch);
}

describe('the self-test', () => {
  it('energises an idle circuit for 30 s on its schedule, and records the result', async () => {
    const site = rig({ a: hourly() });
    expect(await site.run(HOUR)).toBe(0);
    // One more poll passes before the output is read back.
    expect((await site.run(10 * MINUTE)) * 600).toBeCloseTo(32);
    expect(results(site)).toMatchObject([
      { outcome: 'passed', current: 4.065, expectedCurrent: 4.065, requestedBy: null },
    ]);
  });

  it('keeps its schedule on a box that restarts more often', async () => {
    const site = rig({ a: hourly() });
    for (let count = 0; count < 3; count++) {
      await site.run(25 * MINUTE);
      site.crash();
    }
    expect(results(site)).toHaveLength(1);
  });

  it('is put off by normal heating', async () => {
    const site = rig({ a: hourly() });
    await site.run(40 * MINUTE);
    await site.poll({ temperature: 2 });
    await site.poll({ temperature: 9 });
    await site.run(50 * MINUTE);
    expect(results(site)).toEqual([]);
  });

  it('tests one circuit at a time', async () => {
    const site = rig({ a: hourly(), b: hourly(), c: hourly() });
    await site.run(65 * MINUTE, () => {
      expect(site.coils.a + site.coils.b + site.coils.c).toBeLessThanOrEqual(1);
    });
    expect(['a', 'b', 'c'].map((id) => results(site, id).length)).toEqual([1, 1, 1]);
  });

  it('alarms on a dead cable, across a restart, until the cable heats', async () => {
    const site = rig({ a: pipe() });
    await testOnDemand(site, { current: 0 });
    site.crash();
    await site.run(MINUTE);
    expect(site.alarms()).toMatchObject([{ kind: 'self-test-failed', subject: 'a' }]);
    expect(site.alarms()[0].message).toContain('drew 0 A where 4.1 A is expected');
    await site.poll({ current: 4, temperature: 2 });
    await site.run(MINUTE);
    expect(site.alarms()).toEqual([]);
    expect(results(site).map(({ outcome }) => outcome)).toEqual(['failed', 'passed']);
  });

  it.each(['circuit-failed', 'supply-lost'])(
    'gives way to %s when heat is needed',
    async (kind) => {
      const site = rig({ a: pipe({}, { roles: ['temperature', 'current', 'voltage'] }) });
      await testOnDemand(site, { current: 0 });
      const told = [];
      site.running.events.on('alarm', (event) => told.push(event));
      await site.poll({ temperature: 2 });
      diagnose(site, kind);
      await site.run(MINUTE);
      site.crash();
      await site.run(MINUTE);
      expect(site.running.service.alarms.list()).toMatchObject([{ kind, state: 'unacknowledged' }]);
      expect(told).toMatchObject([
        { event: 'raised', alarm: { kind } },
        { event: 'cleared', reason: 'replaced', alarm: { kind: 'self-test-failed' } },
      ]);
    },
  );

  it.each(['supply-lost', 'ground-fault'])('stands beside %s at rest', async (kind) => {
    const site = rig({ a: pipe() });
    await testOnDemand(site, { current: 0 });
    diagnose(site, kind);
    await site.run(MINUTE);
    expect(site.alarmKinds()).toContain('self-test-failed');
  });

  it('adds no alarm to one that already names the fault', async () => {
    const site = rig({ a: pipe() });
    diagnose(site, 'circuit-failed');
    expect((await testOnDemand(site, { current: 0 })).outcome).toBe('failed');
    expect(site.alarmKinds()).toEqual(['circuit-failed']);
  });

  // 4.065 A at 230 V is 3.66 A at 207 V, and 3.33 A with 10 % more resistance.
  it.each([
    [{ voltage: 207, current: 3.33 }, 'passed', 'expected'],
    [{ voltage: 230, current: 3.05 }, 'failed', 'part of it'],
    [{ voltage: 230, current: 6 }, 'failed', 'damaged'],
    [{ voltage: 0, current: 0 }, 'failed', 'no voltage'],
    [{ current: null }, 'inconclusive', 'could not be read'],
  ])('judges %o', async (values, outcome, words) => {
    const site = rig({ a: pipe({}, { roles: ['temperature', 'current', 'voltage'] }) });
    const result = await testOnDemand(site, values);
    expect(result.outcome).toBe(outcome);
    expect(result.message).toContain(words);
    expect(site.heats()).toBe(false);
  });

  it('takes the inrush of self-limiting cable as proof of continuity', async () => {
    const site = rig({ a: pipe({}, { cable: { type: 'ECpipeguard 25', length: '40 m' } }) });
    const result = await testOnDemand(site, { current: 20 });
    expect(result.outcome).toBe('passed');
    expect(result.message).toContain('continuity only');
  });

  it.each([
    ['locked out', (site) => site.order('locked-out')],
    ['off by hand', (site) => site.order('override-set', { on: false, durationMs: 9 * HOUR })],
    ['tripped', (site) => site.poll({ trip: 1 })],
    ['too hot', (site) => site.poll({ temperature: 61 })],
  ])('never runs while the circuit is %s', async (_, hinder) => {
    const site = rig({ a: hourly() });
    await hinder(site);
    expect(await site.run(70 * MINUTE)).toBe(0);
    expect(() => site.order('self-test-requested')).toThrow('may not heat');
  });

  it('is cut short by a lock-out, without a verdict on the cable', async () => {
    const site = rig({ a: pipe() });
    site.order('self-test-requested');
    await site.run(10 * SECOND);
    expect(site.control.activity('a')).toMatchObject({ selfTest: true, confirmed: true });
    site.order('locked-out');
    expect(await site.poll()).toBe(false);
    expect(site.view().selfTest).toMatchObject({
      state: 'idle',
      last: { outcome: 'inconclusive' },
    });
  });

  it('is not offered without a meter', () => {
    const site = rig({ a: pipe({}, { roles: ['temperature'] }) });
    expect(site.view().selfTest.available).toBe(false);
    expect(() => site.order('self-test-requested')).toThrow('needs a current or power point');
  });
});
