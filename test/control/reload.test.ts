import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { LiveState } from '../../src/service/live-state.js';
import { Store } from '../../src/store/store.js';
import { startReceiver } from '../notify/receivers.js';
import { zeroRootPage } from '../support/damage.js';
import { tempFolder } from '../support/files.js';
import { siteFrom } from '../support/site.js';
import { DAY, hotWater, MINUTE, pipe, rig, SECOND } from './rig.js';

function onDisk(circuits, options) {
  const folder = tempFolder();
  const store = Store.open(folder);
  onTestFinished(() => store.close());
  return Object.assign(rig(circuits, { ...options, store }), { folder });
}

function eventsOf({ running }) {
  const told = [];
  running.events.on('alarm', ({ event, alarm }) => told.push(`${event} ${alarm.kind}`));
  return told;
}

/** As `poll`, and through the diagnosis to the alarms. */
async function judge(site, durationMs) {
  await site.run(durationMs, () => {
    const { diagnosis, alarms } = site.running.service;
    alarms.process(diagnosis.diagnose(site.read()).batch);
  });
}

describe('what goes on across a reload', () => {
  it('a trip that a full disk has refused', async () => {
    const site = rig({ a: pipe() });
    const told = eventsOf(site);
    await site.poll({ temperature: 2 });
    site.store.db.pragma('query_only = ON');
    await site.poll({ trip: 1 });
    await site.poll({ trip: 0 });
    await site.reload();
    expect(await site.run(2 * MINUTE)).toBe(0);
    expect(told.filter((each) => each.includes('ground'))).toEqual(['raised ground-fault']);
    site.order('trip-reset');
    expect(await site.poll()).toBe(true);
  });

  it('an alarm delay that is 22 s into its 30 s', async () => {
    const site = rig({ a: pipe() }, { settings: { alarms: { delay: '30 s' } } });
    await site.poll({ trip: 1 });
    await site.run(22 * SECOND);
    await site.reload();
    await site.run(6 * SECOND);
    expect(site.alarmKinds()).toEqual([]);
    await site.poll();
    expect(site.alarmKinds()).toEqual(['ground-fault']);
  });

  it('the fault of an output that refuses', async () => {
    const site = rig({ a: pipe() });
    const told = eventsOf(site);
    site.refusal = 'the device holds 0 and not 1';
    site.values.a.temperature = 2;
    await site.run(MINUTE);
    await site.reload();
    await site.run(MINUTE);
    expect(told).toEqual(['raised output-fault']);
  });

  it('what the diagnosis has counted on a full disk', async () => {
    const site = rig({ a: pipe() });
    site.store.db.pragma('query_only = ON');
    site.values.a.temperature = 2;
    await judge(site, 10 * MINUTE);
    const { counters, lastProvenAt } = site.running.service.diagnosis.detail('a');
    expect(lastProvenAt).not.toBeNull();
    await site.reload();
    expect(site.running.service.diagnosis.detail('a')).toMatchObject({ counters, lastProvenAt });
  });

  it("a minimum off-time, a high limit's cut-out and a flow's wish", async () => {
    const site = rig({ a: pipe({ minOff: '1 min' }), hot: pipe({ mode: 'always-on' }), b: pipe() });
    site.values.hot.temperature = 60;
    await site.poll({ temperature: 2 });
    site.values.hot.temperature = 59;
    await site.poll({ temperature: 9 });
    site.control.command('b', true, DAY);
    await site.reload();
    await site.poll({ temperature: 2 });
    const reasons = ['a', 'hot', 'b'].map((id) => site.view(id).reason);
    expect(reasons).toEqual(['min-off', 'high-limit', 'flow-on']);
  });

  it("a disinfection's hold", async () => {
    const site = rig({ a: hotWater({}, { disinfectionTemperature: '65 °C' }) });
    await site.poll({ temperature: 66 });
    site.order('disinfection-requested');
    await site.run(6 * MINUTE);
    await site.reload();
    await site.run(5 * MINUTE);
    expect(site.view().disinfection.last).toMatchObject({ outcome: 'reached', held: 600 });
  });

  it.each(['reload', 'crash'])('a lock-out, when the id changes with a %s', async (event) => {
    const site = rig({ a: pipe() });
    site.values.a.temperature = 2;
    site.order('locked-out', { comment: 'Valve change' });
    site.data.circuits = { renamed: site.data.circuits.a };
    await site[event]();
    expect(site.view('renamed').lockOut).toMatchObject({ comment: 'Valve change' });
    site.order('lock-out-ended', {}, 'renamed');
    await site[event]();
    expect(site.view('renamed').lockOut).toBeNull();
  });
});

describe('a stop between a reload and its first poll', () => {
  it('is as any stop, under the new file', async () => {
    const site = rig({ a: pipe(), water: hotWater(), hot: pipe(), wet: pipe() });
    site.values.hot.temperature = 70;
    await site.poll();
    site.data.circuits.wet.control.notBefore = '2026-06-01';
    await site.reload();
    await site.running.stop();
    expect(site.coils).toEqual({ a: 1, water: 0, hot: 0, wet: 0 });
  });
});

describe('a reload that fails', () => {
  it('for mistakes is an alarm that quotes nothing, until one succeeds', async () => {
    const site = rig({ a: pipe() });
    const reload = site.running.reload(() => siteFrom({ ...site.data, poll: 'hunter2' }));
    await expect(reload).rejects.toThrow('hunter2');
    expect(site.running.reloadFailure.message).toContain('hunter2');
    expect(site.alarms()).toMatchObject([{ kind: 'reload-failed', priority: 'low' }]);
    expect(JSON.stringify(site.alarms())).not.toContain('hunter2');
    expect(await site.poll({ temperature: 2 })).toBe(true);
    await site.reload();
    expect([site.running.reloadFailure, site.alarms()]).toEqual([undefined, []]);
  });

  it('for a damaged store leaves the old site at work, and says why', async () => {
    const site = onDisk({ a: pipe() });
    const { service } = site.running;
    zeroRootPage(site.folder, 'self_tests');
    await expect(site.reload()).rejects.toThrow('the store is damaged in self_tests');
    expect(site.running.service).toBe(service);
    expect(await site.poll({ temperature: 2 })).toBe(true);
    expect(site.alarmKinds()).toEqual(['storage-fault', 'reload-failed']);
  });

  it('as a part starts brings the old site back, with its trips', async () => {
    const site = rig({ a: pipe() });
    await site.poll({ temperature: 2, trip: 1 });
    const start = vi.spyOn(LiveState.prototype, 'start').mockImplementationOnce(() => {
      throw new Error('a bug');
    });
    onTestFinished(() => start.mockRestore());
    const reload = site.running.reload(siteFrom({ ...site.data, poll: '5 s' }));
    await expect(reload).rejects.toThrow('a bug');
    site.connect();
    expect(site.running.site.pollMs).toBe(2000);
    expect(await site.poll({ trip: 0 })).toBe(false);
    expect(site.alarmKinds()).toEqual(['ground-fault', 'reload-failed']);
  });
});

describe('a damaged table', () => {
  const names = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name != 'state'";
  const tables = Store.inMemory().db.prepare(names).pluck().all();

  it.each(tables)('%s is named, and control goes on and saves its trips', async (table) => {
    const folder = tempFolder();
    Store.open(folder).close();
    zeroRootPage(folder, table);
    const store = Store.open(folder);
    onTestFinished(() => store.close());
    const notifications = { channels: { duty: (await startReceiver()).channel } };
    const site = rig({ a: pipe(), water: hotWater() }, { store, settings: { notifications } });
    expect(await site.poll({ temperature: 2 })).toBe(true);
    site.values.a.trip = 1;
    await judge(site, 20 * SECOND);
    const fault = site.alarms().find(({ kind }) => kind === 'storage-fault');
    expect(fault.message).toContain(`the store is damaged in ${table}.`);
    expect(site.view().warning).toBeNull();
    await site.running.stop();
  });

  it('that appears later is a fault that no other write clears', async () => {
    const site = onDisk({ a: pipe() });
    await site.poll();
    zeroRootPage(site.folder, 'alarms');
    const told = eventsOf(site);
    await site.poll({ trip: 1 });
    await site.run(MINUTE, () => site.order('override-set', { on: false, durationMs: DAY }));
    expect(told).toEqual(['raised ground-fault', 'raised storage-fault']);
  });
});
