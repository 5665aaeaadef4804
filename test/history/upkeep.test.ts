import { describe, expect, it, vi } from 'vitest';
import { HistoryService } from '../../src/service/history/history-service.js';
import { Upkeep } from '../../src/service/history/upkeep.js';
import { Lasting } from '../../src/service/lasting.js';
import * as disk from '../../src/store/disk.js';
import { sumUpPiece } from '../../src/store/history-upkeep.js';
import { HistoryTable } from '../../src/store/history.js';
import { queueEvent } from '../../src/store/influx-queue.js';
import { Store } from '../../src/store/store.js';
import { fakeClock } from '../support/fake-clock.js';
import { exampleSiteData, siteFrom } from '../support/site.js';
import { append, DAY, HOUR, MINUTE, range, recordingSite, recordOf, START } from './support.js';

/** A store with one record for each of the `count` hours before START. */
function storeWithHours(count) {
  const store = Store.inMemory();
  append(
    store,
    range(count).map((hour) => recordOf('pipe', START - (count - hour) * HOUR)),
  );
  return store;
}

function sumUp(store, nowMs) {
  let pieces = 0;
  while (sumUpPiece(store, nowMs)) pieces++;
  return pieces;
}

const hoursIn = (store) => new HistoryTable(store).hours('pipe', 0, START);

describe('summing up', () => {
  it('gives each hour its range, mean, on-time and energy', () => {
    const site = recordingSite();
    site.record(45, 0);
    site.record(15, 8);
    site.record(2, 1);
    const table = new HistoryTable(site.store);
    expect(table.openHours()).toEqual([START + HOUR]);
    const [hour] = table.hours('pipe', START, START + HOUR);
    expect(hour).toMatchObject({
      observedS: 3600,
      onTimeS: 900,
      summaries: { current: { count: 60, min: 0, mean: 2, max: 8 } },
    });
    // 1.6 kW for a quarter of an hour
    expect(hour.energyKwh).toBeCloseTo(0.4, 6);
  });

  it('goes through a large site in pieces, and misses no circuit', () => {
    const store = Store.inMemory();
    const circuits = range(1200);
    for (const minute of [0, 1]) {
      append(
        store,
        circuits.map((n) => recordOf(`c${n}`, START + minute * MINUTE, n + minute)),
      );
    }
    expect(sumUp(store, START + HOUR)).toBeGreaterThan(1);
    const table = new HistoryTable(store);
    expect(table.openHours()).toEqual([]);
    const means = circuits.map((n) => table.hours(`c${n}`, 0, Infinity)[0].summaries.current.mean);
    expect(means).toEqual(circuits.map((n) => n + 0.5));
  });

  it('is done again for an hour that gets a late record', () => {
    const store = storeWithHours(1);
    sumUp(store, START);
    append(store, [recordOf('pipe', START - MINUTE, 6)]);
    sumUp(store, START);
    expect(hoursIn(store)).toMatchObject([{ onTimeS: 120, summaries: { current: { mean: 5 } } }]);
  });

  it('joins the two parts of an interval with a restart in it', () => {
    const store = storeWithHours(1);
    append(store, [recordOf('pipe', START - HOUR, 6)]);
    expect(new HistoryTable(store).intervals('pipe', 0, START)).toMatchObject([
      { summaries: { current: { count: 2, min: 4, mean: 5, max: 6 } } },
    ]);
  });
});

describe('a circuit whose application changes', () => {
  it('keeps its history', () => {
    const store = storeWithHours(1);
    const table = new HistoryTable(store);
    table.append([recordOf('pipe', START)], () => 'hot-water');
    expect(table.intervals('pipe', 0, Infinity)).toHaveLength(2);
    expect(table.recordsAt(START)).toMatchObject([{ application: 'hot-water' }]);
  });
});

describe('pruning', () => {
  const history = { keep: '2 d', keepHourly: '4 d' };

  function afterUpkeep(store, settings = { history }, clock = fakeClock()) {
    const site = recordingSite(settings, { store, clock });
    site.record(10);
    return site;
  }

  it('keeps intervals for `keep`, and hours for `keepHourly`', () => {
    const site = afterUpkeep(storeWithHours(6 * 24));
    expect(site.storedMinutes()[0]).toBe(-2 * 24 * 60);
    const hours = hoursIn(site.store);
    expect(hours.map(({ timeMs }) => timeMs)).toEqual(
      range(96).map((n) => START - (96 - n) * HOUR),
    );
  });

  it('keeps hours for over five years by default', () => {
    expect(siteFrom().history.keepHourlyMs).toBeGreaterThan(5 * 365.25 * DAY);
    const data = { ...exampleSiteData(), history: { keep: '9 d', keepHourly: '3 d' } };
    expect(() => siteFrom(data)).toThrow(/history\.keepHourly: must not be shorter than keep/);
  });

  it('deletes nothing because the clock is ten years ahead', () => {
    const site = afterUpkeep(storeWithHours(40), { history }, fakeClock('2036-01-15T00:00:00Z'));
    expect(site.storedMinutes()[0]).toBe(-40 * 60);
    expect(hoursIn(site.store)).toHaveLength(40);
  });

  it('does not let a late record replace an hour whose intervals are gone', () => {
    const { store } = afterUpkeep(storeWithHours(72));
    append(store, [recordOf('pipe', START - 72 * HOUR + MINUTE, 9)]);
    sumUp(store, START);
    expect(hoursIn(store)[0].summaries.current.mean).toBe(4);
  });

  it('stops the store from growing', () => {
    const store = Store.inMemory();
    const circuits = range(50).map((n) => `c${n}`);
    const site = recordingSite({ history: { keep: '1 d', keepHourly: '2 d' } }, { store });
    const { context } = site.running.service;
    const lasting = new Lasting(context);
    const upkeep = new Upkeep(context, lasting.historyWriter);
    const sizes = range(8).map((day) => {
      for (const timeMs of range(24).map((hour) => START + day * DAY + hour * HOUR)) {
        append(
          store,
          circuits.map((id) => recordOf(id, timeMs)),
        );
        upkeep.notice(timeMs, false);
        range(10).forEach(() => upkeep.step());
      }
      return disk.diskUse(store).storeBytes;
    });
    expect(sizes[7]).toBeLessThan(1.05 * sizes[4]);
  });

  it('holds the InfluxDB queue to its limits, and counts what that cost', () => {
    const store = storeWithHours(72);
    append(store, [recordOf('pipe', START)]);
    const event = { measurement: 'alarm', timeMs: START, tags: {}, fields: { active: true } };
    store.write(() => range(100_007).forEach(() => queueEvent(store, event)));
    const site = recordingSite({ history }, { store });
    // Never started, so nothing is sent.
    const withInflux = { ...exampleSiteData(), history, influx: { url: 'http://127.0.0.1:8086' } };
    const context = { ...site.running.service.context, site: siteFrom(withInflux) };
    const lasting = new Lasting(context);
    const upkeep = new Upkeep(context, lasting.historyWriter);
    upkeep.notice(START, false);
    range(200).forEach(() => upkeep.step());
    expect(new HistoryService(context, site.running.service, lasting).influxStatus()).toMatchObject(
      {
        backlog: 49 + 100_000,
        droppedEntries: 24 + 7,
        queueLimit: { days: 2, events: 100_000 },
      },
    );
  });

  it('gives up all but a day of intervals when the disk is nearly full', () => {
    const spy = vi.spyOn(disk, 'diskUse').mockReturnValue({ storeBytes: 0, freeBytes: 1e6 });
    const site = afterUpkeep(storeWithHours(72), {});
    spy.mockRestore();
    expect(site.storedMinutes()[0]).toBe(-24 * 60);
    expect(hoursIn(site.store)).toHaveLength(72);
  });

  it('answers a trend from hours where the intervals are gone', () => {
    const { history: service } = afterUpkeep(storeWithHours(72)).running.service;
    const old = service.trend('pipe', START - 72 * HOUR, START, 10_000);
    expect([old.stepMs, old.records.length]).toEqual([HOUR, 72]);
    expect(service.trend('pipe', START - DAY, START, 10_000).stepMs).toBe(MINUTE);
  });
});
