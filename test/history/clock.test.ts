import { describe, expect, it } from 'vitest';
import { queuedEntries, queueEvent } from '../../src/store/influx-queue.js';
import { StateTable } from '../../src/store/state.js';
import { Store } from '../../src/store/store.js';
import { fakeClock } from '../support/fake-clock.js';
import { append, DAY, HOUR, MINUTE, range, recordingSite, recordOf, START } from './support.js';

const YEAR = 365 * DAY;
const minutes = (from, count) => range(count).map((minute) => from + minute);

function storeWithHistoryUntil(timeMs) {
  const store = Store.inMemory();
  append(store, [recordOf('pipe', timeMs - MINUTE)]);
  return store;
}

describe('a start in 1970', () => {
  const startIn1970 = () => recordingSite({}, { clock: fakeClock('1970-01-01T00:00:00Z') });

  it('shows no history until the clock is set, and then all of it at its real time', () => {
    const site = startIn1970();
    site.record(30);
    expect(site.storedMinutes()).toEqual([]);
    expect(site.running.service.history.trend('pipe', 0, START, 100).records).toEqual([]);

    site.clock.step(START);
    site.record(3);
    expect(site.storedMinutes()).toEqual(minutes(0, 32));
    expect(site.events).toEqual([]);
  });

  it('keeps what waits through a reload of the site file', async () => {
    const site = startIn1970();
    site.record(5);
    await site.running.reload(site.running.site);
    site.clock.step(START);
    site.record(2);
    expect(site.storedMinutes()).toEqual(minutes(0, 6));
  });

  it('drops what a restart has made impossible to date', async () => {
    const first = startIn1970();
    first.record(5);
    await first.running.stop();
    const second = recordingSite({}, { store: first.store });
    second.record(3);
    expect(second.storedMinutes()).toEqual([0, 1]);
  });

  it("dates queued alarms anew, but not an inspection's own old date", () => {
    const site = startIn1970();
    const inspectedMs = Date.parse('2019-10-01T00:00:00Z');
    site.record(2);
    queueEvent(site.store, { measurement: 'alarm', timeMs: 2 * MINUTE, tags: {}, fields: {} });
    queueEvent(site.store, {
      measurement: 'inspection',
      timeMs: inspectedMs,
      tags: {},
      fields: {},
    });
    site.clock.step(START);
    site.record(1);
    const times = queuedEntries(site.store, 0, 10).map(({ event }) => event.timeMs);
    expect(times).toEqual([START + 2 * MINUTE, inspectedMs]);
  });

  it('tells someone when the clock is still not set after an hour', () => {
    const site = startIn1970();
    site.record(59);
    expect(site.events).toEqual([]);
    site.record(3);
    expect(site.events).toMatchObject([
      { event: 'raised', alarm: { kind: 'storage-fault', evidence: { cause: 'clock-unset' } } },
    ]);
    site.clock.step(START);
    site.record(2);
    expect(site.events.map(({ event }) => event)).toEqual(['raised', 'cleared']);
  });
});

describe('a clock that steps', () => {
  it.each([
    ['a year ahead', YEAR],
    ['three minutes back', -3 * MINUTE],
    ['a year back', -YEAR],
    ['to 1970', -START],
  ])('%s and returns leaves unbroken history', (_, stepMs) => {
    const site = recordingSite();
    site.record(5);
    site.clock.step(stepMs);
    site.record(10);
    expect(site.storedMinutes()).toEqual(minutes(0, 5));

    site.clock.step(-stepMs);
    site.record(2);
    expect(site.storedMinutes()).toEqual(minutes(0, 16));
    expect(site.events).toEqual([]);
  });

  it('is believed when it stays, and the trend shows what waits until then', () => {
    const site = recordingSite();
    site.record(3);
    site.clock.step(HOUR);
    site.record(4);
    const { records } = site.running.service.history.trend('pipe', START, START + DAY, 2000);
    expect(records.map(({ timeMs }) => (timeMs - START) / MINUTE)).toEqual([
      0, 1, 2, 63, 64, 65, 66,
    ]);

    site.record(13);
    expect(site.storedMinutes()).toEqual([0, 1, 2, ...minutes(63, 16)]);
  });

  it.each([HOUR, -10 * MINUTE, 5000, -5000])('by %d ms neither adds nor loses energy', (stepMs) => {
    const site = recordingSite();
    site.record(30, 5);
    site.clock.step(stepMs);
    site.record(30, 5);
    const { records } = site.running.service.history.trend('pipe', 0, START + DAY, 2000);
    // 1 kW for an hour
    expect(records.reduce((sum, { energyKwh }) => sum + energyKwh, 0)).toBeCloseTo(1, 5);
  });
});

describe('a computer without a battery clock', () => {
  it('that starts before its newest record overwrites nothing', () => {
    const store = storeWithHistoryUntil(START + 3 * MINUTE);
    const site = recordingSite({}, { store });
    site.record(5);
    site.clock.step(2 * HOUR);
    site.record(2);
    expect(site.storedMinutes()).toEqual([2, ...minutes(120, 6)]);
  });

  it('that resumes where it stopped puts nothing into the hours that it was off', () => {
    const store = storeWithHistoryUntil(START);
    new StateTable(store, 'history').set('boot', 'an earlier one');
    const site = recordingSite({}, { store });
    site.record(5);
    site.clock.step(8 * HOUR);
    site.record(2);
    expect(site.storedMinutes()).toEqual([-1, ...minutes(480, 6)]);
  });

  it('is not suspected when only the service restarts', async () => {
    const first = recordingSite();
    first.record(3);
    await first.running.stop();
    const second = recordingSite({}, { store: first.store, clock: first.clock });
    second.record(3);
    expect(second.storedMinutes()).toEqual(minutes(0, 5));
  });
});
