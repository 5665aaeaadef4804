import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { alarmCsv } from '../../src/reports/alarm-csv.js';
import { wantedSignals } from '../../src/alarms/signals.js';
import { routes } from '../../src/server/routes/alarms.js';
import { openHandovers } from '../../src/store/alarm-handover.js';
import { alarmSteps, findAlarms, remarksOn } from '../../src/store/alarm-log.js';
import { listAudit } from '../../src/store/audit.js';
import { AlarmService } from '../../src/service/alarms/alarm-service.js';
import { Recorder } from '../../src/service/alarms/recorder.js';
import { fakeClock } from '../support/fake-clock.js';
import { siteFrom, startSite } from '../support/site.js';
import { absent, batchOf, HOUR, MINUTE, operator, present, SECOND, siteData } from './rig.js';

const failed = present('circuit-failed');

/** A site whose watchdog is fed, with what it tells about anything but the site itself. */
function start(data = siteData(), options = {}) {
  const { running, clock, store } = startSite(data, options);
  const told = [];
  running.events.on('alarm', (event) => event.alarm.subjectType !== 'site' && told.push(event));
  clock.every(SECOND, () => {
    for (const stage of ['diagnose', 'alarms']) running.service.watchdog.passed(stage);
  });
  return {
    running,
    clock,
    store,
    told,
    alarms: () => running.service.alarms,
    list: () => running.service.alarms.list().filter(({ subjectType }) => subjectType !== 'site'),
    say: (said) => running.service.alarms.process(batchOf(clock, said, { immediate: true })),
    setDiskFull: (full) => store.db.pragma(`query_only = ${full}`),
  };
}

describe('a restart without a stop', () => {
  test('keeps alarms, acknowledgements and what is out of service, and tells nothing again', () => {
    const first = start();
    const faults = [failed, present('supply-lost', 'main'), present('stuck-on', 'reserve')];
    first.say(faults);
    first.alarms().acknowledge(first.list()[0], operator);
    first.alarms().setOutOfService('reserve', true, operator);

    const second = start(siteData(), { store: first.store });
    second.say(faults);
    expect(second.list()).toHaveLength(3);
    expect(second.list()).toEqual(expect.arrayContaining(first.list()));
    expect(second.alarms().outOfService()).toMatchObject([{ circuit: 'reserve', by: 'operator' }]);
    expect(second.told).toEqual([]);
  });

  test.each([
    ['50 min later', '2026-01-15T00:50:00Z', 10 * MINUTE],
    ['with its clock in 1970', '1970-01-01T00:00:00Z', HOUR],
  ])('%s keeps what is left of a shelf', (_, time, leftMs) => {
    const first = start();
    first.say(failed);
    first.alarms().shelve(first.list()[0], HOUR, operator);
    const second = start(siteData(), { store: first.store, clock: fakeClock(time) });
    second.clock.advance(leftMs - SECOND);
    expect(second.told).toEqual([]);
    second.clock.advance(SECOND);
    expect(second.told).toMatchObject([{ event: 'raised', reason: 'unshelved' }]);
  });
});

test('an event is on the disk before anyone hears of it', () => {
  const { running, clock, store } = startSite();
  const channels = { duty: { type: 'webhook', url: 'http://127.0.0.1:1/' } };
  const site = siteFrom({ ...siteData(), notifications: { channels } });
  // By itself, so that no notifier takes the event over.
  const alarms = new AlarmService({ ...running.service.context, site }, new Recorder(store));
  alarms.start();
  const heard = [];
  running.events.prependListener('alarm', (event) => heard.push([[event], openHandovers(store)]));
  alarms.process(batchOf(clock, failed, { immediate: true }));
  expect(heard).toHaveLength(1);
  expect(heard[0][1]).toEqual(heard[0][0]);
});

test('events that a listener causes come after those already under way', () => {
  const { running, say, told } = start();
  running.events.prependOnceListener('alarm', () => say(absent('circuit-failed')));
  say(failed);
  expect(told.map(({ event }) => event)).toEqual(['raised', 'cleared']);
});

describe('a reload', () => {
  test('keeps an alarm under its new name', async () => {
    const { running, say, list, told } = start();
    say(failed);
    const [{ id }] = list();
    const data = siteData();
    data.circuits.pipe.name = 'Dock';
    await running.reload(siteFrom(data));
    say(failed);
    expect(list()).toMatchObject([{ id, subjectName: 'Dock' }]);
    expect(told).toHaveLength(1);
  });

  test.each([
    ['circuit', (circuits) => delete circuits.pipe],
    ['point', (circuits) => delete circuits.pipe.points.temperature],
  ])('ends an alarm whose %s is gone', async (_, change) => {
    const { running, say, list, told } = start();
    say(present('temperature-low'));
    const data = siteData();
    change(data.circuits);
    await running.reload(siteFrom(data));
    expect(list()).toEqual([]);
    expect(told[1]).toMatchObject({ event: 'cleared', reason: 'removed' });
  });

  test('tells of a fault whose kind is no longer suppressed', async () => {
    const { running, say, told } = start(
      siteData({ kinds: { 'circuit-failed': { suppress: true } } }),
    );
    say(failed);
    await running.reload(siteFrom(siteData()));
    expect(told).toMatchObject([{ event: 'raised', reason: 'unsuppressed' }]);
  });
});

describe('a disk that takes nothing', () => {
  test('stops no alarm, also across a reload, and the log catches up', async () => {
    const { running, clock, store, say, list, told, setDiskFull } = start();
    setDiskFull(true);
    say(failed);
    await running.reload(siteFrom(siteData()));
    say(failed);
    say(absent('circuit-failed'));
    expect(told.map(({ event }) => event)).toEqual(['raised', 'cleared']);
    expect(findAlarms(store, { subject: 'pipe' })).toEqual([]);

    setDiskFull(false);
    clock.advance(SECOND);
    expect(findAlarms(store, { subject: 'pipe' })).toEqual(list());
    expect(alarmSteps(store, list()[0].id)).toMatchObject([
      { action: 'raised' },
      { action: 'cleared' },
    ]);
  });

  test('refuses a shelf, and keeps nothing of it', () => {
    const { alarms, say, list, setDiskFull } = start();
    say(failed);
    const before = list();
    setDiskFull(true);
    expect(() => alarms().shelve(before[0], HOUR, operator)).toThrow(
      /^The data could not be saved/,
    );
    expect(list()).toEqual(before);
  });

  test('takes an acknowledgement, says that it is not saved, and saves it later', async () => {
    const { running, clock, alarms, store, say, list, told, setDiskFull } = start();
    say([failed, present('supply-lost', 'main')]);
    say(absent('circuit-failed'));
    const ids = list().map(({ id }) => id);
    const { handle } = routes.find(({ path }) => path === '/api/v1/alarms/acknowledge');
    const body = { ids, comment: operator.comment };
    setDiskFull(true);
    const warning = expect.stringContaining('acknowledged and silenced');
    expect(await handle({ service: running.service, body, actor: operator })).toMatchObject([
      { subject: 'main', state: 'acknowledged', warning },
      { subject: 'pipe', state: 'normal', warning },
    ]);
    expect(wantedSignals(list(), 'low')).toMatchObject({ sounder: false, light: true });
    expect(told.filter(({ event }) => event === 'acknowledged')).toHaveLength(2);

    await running.reload(siteFrom(siteData()));
    setDiskFull(false);
    clock.advance(2 * SECOND);
    expect(ids.map((id) => alarms().isSaved(id))).toEqual([true, true]);
    expect(listAudit(store, 10)).toMatchObject([
      { actor: 'operator', subject: 'pipe', detail: 'circuit-failed: On my way' },
      { action: 'alarm-acknowledged', subject: 'main' },
    ]);
  });
});

test('keeps every name and comment, whatever happens to the alarm afterwards', () => {
  const { running, clock, store } = startSite(siteData());
  const { alarms } = running.service;
  const say = (said) => alarms.process(batchOf(clock, said, { immediate: true }));
  say(present('circuit-failed'));
  const [{ id }] = alarms.list();
  const acknowledge = (name, comment) => alarms.acknowledge(alarms.find(id), { name, comment });
  acknowledge('day shift', 'On my way');
  acknowledge('day shift', 'On my way');
  acknowledge('night shift', 'Electrician called');
  expect(alarms.find(id).acknowledgement.by).toBe('day shift');
  say(present('circuit-failed', 'pipe', { priority: 'critical' }));
  say(absent('circuit-failed'));
  acknowledge('day shift', 'Mended');
  acknowledge('night shift', 'Seen it heat');

  const logged = { ...alarms.find(id), remarks: remarksOn(store, id) };
  const [row] = parse(alarmCsv([logged], 'UTC'), { columns: true, bom: true });
  expect(row['All remarks'].replaceAll('2026-01-15 00:00:00 ', '').split(' | ')).toEqual([
    'acknowledged by day shift: On my way',
    'commented by night shift: Electrician called',
    'acknowledged by day shift: Mended',
    'commented by night shift: Seen it heat',
  ]);
});
