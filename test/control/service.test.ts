import { describe, expect, it } from 'vitest';
import { sitePlan } from '../../src/control/plan.js';
import { StorageError } from '../../src/store/store.js';
import { siteFrom } from '../support/site.js';
import { DAY, HOUR, hotWater, MINUTE, pipe, rig, SECOND, siteData } from './rig.js';

const settled = () => new Promise((done) => setImmediate(done));

describe('a manual override', () => {
  it('outlasts a restart, expires, and is audited', async () => {
    const site = rig({ a: pipe() });
    site.order('override-set', { on: true, durationMs: 10 * MINUTE });
    expect(await site.run(4 * MINUTE)).toBe(1);
    site.crash(MINUTE);
    expect(await site.run(5 * MINUTE - 2 * SECOND)).toBe(1);
    expect(await site.poll()).toBe(false);
    expect(site.view().override).toBeNull();
    expect(site.audit()).toEqual(['operator override-set', 'heatwarden override-expired']);
  });

  it.each(['reload', 'crash'])(
    'lasts its time when the clock is corrected before a %s',
    async (event) => {
      const site = rig({ a: pipe() });
      site.values.a.temperature = 2;
      site.order('override-set', { on: false, durationMs: 8 * MINUTE });
      site.clock.step(DAY);
      await site.poll();
      expect(site.view().override.until).toBe('2026-01-16T00:08:00.000Z');
      await site[event]();
      expect(await site.run(8 * MINUTE - 4 * SECOND)).toBe(0);
      expect(await site.poll()).toBe(true);
    },
  );

  it('lasts no longer when the box comes back with its clock in the past', async () => {
    const site = rig({ a: pipe() });
    site.values.a.temperature = 2;
    site.order('override-set', { on: false, durationMs: MINUTE });
    site.clock.step(-400 * DAY);
    site.crash();
    expect(await site.run(MINUTE)).toBe(0);
    expect(await site.poll()).toBe(true);
  });
});

describe('a lock-out', () => {
  it('switches off at once, outlasts a restart, and says that it is no isolation', async () => {
    const site = rig({ a: pipe({ minOn: '10 min' }) });
    await site.poll({ temperature: 2 });
    site.order('locked-out', { comment: 'Valve change' });
    await settled();
    expect(site.heats()).toBe(false);
    site.crash();
    expect(await site.run(MINUTE)).toBe(0);
    expect(site.view().lockOut).toMatchObject({ by: 'operator', comment: 'Valve change' });
    expect(site.view().lockOut.warning).toContain('no electrical isolation');
    site.order('lock-out-ended');
    expect(site.view().reason).not.toBe('locked-out');
    expect(await site.poll()).toBe(true);
  });

  it('keeps "off by hand", and ends "on by hand"', async () => {
    const site = rig({ a: pipe(), b: pipe() });
    site.values.a.temperature = 2;
    site.order('override-set', { on: false, durationMs: HOUR });
    site.order('override-set', { on: true, durationMs: HOUR }, 'b');
    for (const id of ['a', 'b']) {
      site.order('locked-out', {}, id);
      site.order('lock-out-ended', {}, id);
    }
    await site.poll();
    expect([site.view().reason, site.view('b').reason]).toEqual(['manual-off', 'at-setpoint']);
  });

  it.each([
    [false, ['locked-out']],
    [true, []],
  ])('counts against readiness unless it is a dry run (%s)', async (dryRun, codes) => {
    const site = rig({ a: pipe() }, { dryRun });
    site.order('locked-out');
    const { workList } = await site.running.service.maintenance.readiness();
    expect(workList.map(({ code }) => code).filter((code) => code === 'locked-out')).toEqual(codes);
  });
});

describe('on a disk that takes nothing', () => {
  it.each([
    ['locked-out', {}, 'lock-out-ended'],
    ['override-set', { on: false, durationMs: HOUR }, 'override-ended'],
  ])('%s switches off, warns, and is saved later', async (action, keys, ending) => {
    const site = rig({ a: pipe() });
    await site.poll({ temperature: 2 });
    site.store.db.pragma('query_only = ON');
    site.order(action, keys);
    await settled();
    expect(site.heats()).toBe(false);
    expect(site.view().warning).toContain('not saved');
    site.order(ending);
    expect(await site.poll()).toBe(true);
    site.order(action, keys);

    site.store.db.pragma('query_only = OFF');
    await site.run(12 * SECOND);
    expect(site.view().warning).toBeNull();
    site.crash();
    expect(await site.run(MINUTE)).toBe(0);
    expect(site.audit()).toEqual([action, ending, action].map((each) => `operator ${each}`));
  });

  it('an order that asks for heat is refused', () => {
    const site = rig({ a: pipe() });
    site.store.db.pragma('query_only = ON');
    const order = () => site.order('override-set', { on: true, durationMs: HOUR });
    expect(order).toThrow(StorageError);
    expect(order).toThrow('could not be saved');
    expect(site.view().override).toBeNull();
  });
});

describe('what a page may offer', () => {
  it.each([
    ['switched off by hand', (site) => site.order('override-set', { on: false, durationMs: HOUR })],
    ['high limit', (site) => site.poll({ temperature: 90 })],
    ['sensor cannot be read', (site) => site.poll({ temperature: null })],
  ])('is what an order would meet: %s', async (words, cause) => {
    const site = rig({ a: hotWater({}, { disinfectionTemperature: '65 °C' }) });
    await site.poll({ temperature: 58 });
    expect(site.view().refusals).toEqual({ manualOn: null, selfTest: null, disinfection: null });
    await cause(site);
    await site.run(20 * SECOND);
    const { selfTest, disinfection } = site.view().refusals;
    expect(selfTest).toContain(words);
    expect(() => site.order('self-test-requested')).toThrow(selfTest);
    expect(() => site.order('disinfection-requested')).toThrow(disinfection);
  });
});

describe('a "not before" date', () => {
  it('holds the heat off until local midnight, against a person too', async () => {
    const site = rig({ a: pipe({ notBefore: '2026-01-16' }) }, { start: '2026-01-15T22:59:00Z' });
    site.values.a.temperature = 2;
    expect(await site.run(58 * SECOND)).toBe(0);
    expect(() => site.order('override-set', { on: true, durationMs: HOUR })).toThrow('2026-01-16');
    expect(await site.poll()).toBe(true);
  });
});

describe('a ground fault', () => {
  it('latches off, across a restart, until a person resets it', async () => {
    const site = rig({ a: pipe({ minOn: '10 min' }) });
    await site.poll({ temperature: -3 });
    expect(await site.poll({ trip: 1 })).toBe(false);
    expect(() => site.order('trip-reset')).toThrow('still shows');
    await site.poll({ trip: 0 });
    site.crash();
    expect(await site.run(MINUTE)).toBe(0);
    expect(site.alarmKinds()).toEqual(['ground-fault']);
    site.order('trip-reset');
    expect(await site.run(MINUTE)).toBe(1);
    expect(site.alarms()).toEqual([]);
    expect(site.audit()).toEqual(['heatwarden tripped', 'operator trip-reset']);
  });

  it.each([
    ['at the usual 30 mA', {}, {}, 30, false],
    ['not under it', {}, {}, 29, true],
    ["not under a larger RCD's rating", {}, { rcd: '100 mA' }, 99, true],
    ['not if the site file says so', { tripLeakage: 'off' }, {}, 500, true],
  ])('latches on leakage %s', async (_, control, keys, leakage, heats) => {
    const site = rig({ a: pipe(control, { roles: ['temperature', 'leakage'], ...keys }) });
    await site.poll({ temperature: 2, leakage });
    expect(await site.poll({ leakage: 0 })).toBe(heats);
  });

  it('does not switch off all the circuits that share a leakage monitor', () => {
    const circuit = pipe({}, { roles: ['temperature', 'leakage'] });
    const data = siteData({ a: circuit, b: circuit, c: circuit });
    data.circuits.b.points.leakage = data.circuits.a.points.leakage;
    const levels = sitePlan(siteFrom(data)).plans.map(({ tripLeakageMa }) => tripLeakageMa);
    expect(levels).toEqual([Infinity, Infinity, 30]);
  });

  it('latches on leakage, and is saved once the disk takes writes again', async () => {
    const site = rig({ a: pipe({ tripLeakage: '25 mA' }, { roles: ['temperature', 'leakage'] }) });
    expect(await site.poll({ temperature: 2, leakage: 24 })).toBe(true);
    site.store.db.pragma('query_only = ON');
    expect(await site.poll({ leakage: 25 })).toBe(false);
    site.store.db.pragma('query_only = OFF');
    await site.poll({ leakage: 0 });
    await site.run(20 * SECOND);
    site.crash();
    expect(await site.poll()).toBe(false);
    expect(site.view().trip.message).toBe('The leakage reached 25 mA, and the limit is 25 mA.');
  });

  it('leaves no alarm behind when the circuit is no longer switched', async () => {
    const site = rig({ a: pipe() });
    await site.poll({ trip: 1 });
    await site.run(10 * SECOND);
    expect(site.alarms()).toHaveLength(1);
    site.data.circuits.a.control = 'external';
    await site.running.reload(siteFrom(site.data));
    expect(site.alarms()).toEqual([]);
  });
});

describe('a temperature that is not believed', () => {
  it.each([250, 150, 125, 85, -40])(
    '%d °C counts as a lost sensor, with no diagnosis',
    async (shown) => {
      const site = rig({ a: pipe() });
      expect(await site.poll({ temperature: 10 })).toBe(false);
      site.values.a.temperature = shown;
      await site.run(HOUR);
      expect(site.view()).toMatchObject({ on: true, reason: 'sensor-lost' });
    },
  );

  it.each(['reload', 'restart'])('stays so across a %s', async (change) => {
    const site = rig({ a: pipe() });
    await site.poll({ temperature: 3 });
    // At a first start, this would be taken for a hot pipe.
    await site.poll({ temperature: 75 });
    if (change === 'restart') site.crash(HOUR);
    else await site.running.reload(siteFrom(site.data)).then(site.connect);
    expect(site.read().samples[0].readings.temperature).toMatchObject({
      value: null,
      screened: { value: 75, doubt: 'jump' },
    });
  });
});

describe("a relay module's watchdog", () => {
  async function onModule(control, answer = { outcome: 'confirmed' }) {
    const site = rig({ a: pipe(), b: pipe({ inverted: true }), c: pipe(), d: hotWater() });
    site.data.control = control;
    site.data.devices.relays = { bus: 'panel', unit: 2, profile: 'wiren-board-wb-mr6c' };
    Object.values(site.data.circuits).forEach(({ points }, index) => {
      points.output = `relays.relay${index + 1}`;
    });
    site.open();
    site.armed = [];
    site.running.service.poller.armWatchdog = async (_, { safeStates }) => {
      site.armed.push([...safeStates.values()].map(Number).join(''));
      return answer;
    };
    await site.run(MINUTE);
    return site;
  }

  it('is set once, with the heat on for frost circuits that fit the current limit', async () => {
    expect((await onModule({})).armed).toEqual(['1010']);
    expect((await onModule({ currentLimit: '10 A' })).armed).toEqual(['1000']);
    expect((await onModule({ watchdog: 'off' })).armed).toEqual([]);
  });

  it('learns of a lock-out that comes just before a stop', async () => {
    const site = await onModule({});
    site.order('locked-out', {}, 'b');
    await site.running.stop();
    expect(site.armed).toEqual(['1010', '1110']);
  });

  it('gives one alarm when it cannot be set', async () => {
    const site = await onModule({}, { outcome: 'failed', reason: 'register 930 is refused' });
    const alarms = site.alarms().filter(({ message }) => message.includes('930'));
    expect(alarms).toMatchObject([{ kind: 'output-fault', priority: 'low' }]);
  });
});

describe('writing', () => {
  it('happens only when the output differs', async () => {
    const site = rig({ a: pipe() });
    await site.poll({ temperature: 2 });
    await site.run(MINUTE);
    expect(site.writes).toEqual([['a', 1]]);
  });

  it('does not replay what was wanted during an outage', async () => {
    const site = rig({ a: pipe() });
    await site.poll();
    site.online = false;
    await site.run(MINUTE);
    expect(site.view()).toMatchObject({ on: true, output: null, writeFault: null });
    site.online = true;
    await site.run(MINUTE);
    expect(site.writes).toEqual([]);
    expect(site.alarms()).toEqual([]);
  });

  it('drops a command that a later decision or a lock-out has overtaken', async () => {
    const site = rig({ a: pipe() });
    site.values.a.temperature = 2;
    const batch = site.control.decide(site.read());
    const writing = site.control.write(batch);
    site.order('locked-out');
    expect(await writing).toMatchObject([{ on: true, outcome: 'dropped' }]);
    expect(await site.control.write(batch)).toMatchObject([{ outcome: 'dropped' }]);
    expect(site.writes).not.toContainEqual(['a', 1]);
  });

  it('alarms on an output that refuses, and keeps trying at a slower pace', async () => {
    const site = rig({ a: pipe() });
    site.refusal = 'the device holds 0 and not 1';
    site.values.a.temperature = 2;
    await site.run(5 * MINUTE);
    expect(site.alarms()).toMatchObject([
      {
        kind: 'output-fault',
        message: 'The output cannot be switched on: the device holds 0 and not 1.',
      },
    ]);
    expect(site.writes.length).toBeLessThan(20);
    site.refusal = undefined;
    await site.run(MINUTE);
    expect([site.heats(), site.view().writeFault, site.alarms()]).toEqual([true, null, []]);
  });

  it('alarms on an output that something else switches back', async () => {
    const site = rig({ a: pipe() });
    site.values.a.temperature = 2;
    await site.run(MINUTE, () => (site.coils.a = 0));
    expect(site.alarms()[0].message).toContain('changes back');
  });

  it('does not happen in a dry run, which logs each change once', async () => {
    const site = rig({ a: pipe() }, { dryRun: true });
    for (const temperature of [2, 2, 2, 9, 9]) await site.poll({ temperature });
    await site.running.stop();
    expect(site.writes).toEqual([]);
    expect(site.logged.filter((line) => line.includes('Dry run'))).toEqual([
      'info: Dry run, nothing written. a: On: it fell below 5 °C, and heats up to 6 °C.',
      'info: Dry run, nothing written. a: Off: it is warm enough, and heats again below 5 °C.',
    ]);
    expect(site.control.activity('a').commanded).toBeNull();
  });
});

describe('a stop', () => {
  it('leaves frost circuits on, and hot water, plastic and locked-out circuits off', async () => {
    const site = rig({
      frost: pipe(),
      inverted: pipe({ inverted: true }),
      water: hotWater(),
      plastic: pipe({}, { pipe: { material: 'plastic' } }),
      locked: pipe(),
      kept: hotWater({ onStop: 'keep' }),
    });
    site.values.plastic.temperature = 2;
    site.order('locked-out', {}, 'locked');
    await site.poll();
    await site.running.stop();
    expect(Object.keys(site.coils).filter(site.heats)).toEqual(['frost', 'inverted', 'kept']);
  });

  it('is what a reload does to a circuit that it takes out of control', async () => {
    const site = rig({ a: pipe(), b: hotWater(), c: pipe() });
    await site.poll();
    site.data.circuits.a.control = 'external';
    delete site.data.circuits.b;
    await site.running.reload(siteFrom(site.data));
    expect(site.coils).toEqual({ a: 1, b: 0, c: 0 });
  });

  it('is not what a reload does to the others', async () => {
    const site = rig({ a: pipe(), b: hotWater() });
    await site.poll();
    await site.running.reload(siteFrom(site.data));
    site.connect();
    await site.poll();
    expect(site.writes).toEqual([['b', 1]]);
  });
});
