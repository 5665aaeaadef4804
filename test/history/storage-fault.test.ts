import { describe, expect, it } from 'vitest';
import { StorageWatch } from '../../src/service/history/storage-watch.js';
import { findAlarms } from '../../src/store/alarm-log.js';
import { StateTable } from '../../src/store/state.js';
import { append, diagnosed, MINUTE, range, recordingSite, recordOf, START } from './support.js';

const told = (site) => site.events.map(({ event, alarm }) => `${event} ${alarm.kind}`);

describe('a store that takes no writes', () => {
  it('raises storage-fault once, and saves the history and the alarm when it recovers', () => {
    const site = recordingSite();
    site.record(3);
    site.store.db.pragma('query_only = ON');
    site.record(10);
    expect(told(site)).toEqual(['raised storage-fault']);
    expect(site.events[0].alarm.message).toContain('readonly');

    site.store.db.pragma('query_only = OFF');
    site.record(3);
    expect(told(site)).toEqual(['raised storage-fault', 'cleared storage-fault']);
    expect(site.storedMinutes()).toEqual(range(15));
    expect(findAlarms(site.store, {})).toMatchObject([{ id: site.events[0].alarm.id }]);
  });

  it('stays a fault while small writes still fit but history does not', () => {
    const site = recordingSite();
    site.store.db.pragma('max_page_count = 1');
    const fill = () =>
      range(1000).forEach((n) =>
        append(site.store, [recordOf('pipe', START - (1000 - n) * MINUTE)]),
      );
    expect(fill).toThrow(/full/);
    site.record(10);
    expect(site.store.tryWrite(() => new StateTable(site.store, 'test').set('a', 1))).toBe(true);
    site.record(3);
    expect(told(site)).toEqual(['raised storage-fault']);
    expect(site.running.service.history.storageStatus().fault).toContain('full');
  });

  it('loses no history to a reload of the site file', async () => {
    const site = recordingSite();
    site.store.db.pragma('query_only = ON');
    site.record(4);
    await site.running.reload(site.running.site);
    site.store.db.pragma('query_only = OFF');
    site.record(2);
    expect(site.storedMinutes()).toEqual(range(5));
  });

  it('for a moment is no fault', () => {
    const site = recordingSite();
    site.store.db.pragma('query_only = ON');
    expect(site.store.tryWrite(() => site.store.sql('DELETE FROM state').run())).toBe(false);
    site.store.db.pragma('query_only = OFF');
    site.record(2);
    expect(told(site)).toEqual([]);
    expect(site.store.fault).toBeUndefined();
  });
});

describe('records that can never be saved', () => {
  it('do not hold up those that follow', () => {
    const site = recordingSite();
    const poll = diagnosed(site.clock, 4);
    poll.samples[0].circuit = null;
    site.running.service.history.record(poll);
    site.record(4);
    expect(site.storedMinutes()).toEqual([1, 2]);
    expect(site.logged).toContainEqual(expect.stringContaining('interval was not saved'));
  });
});

describe('trouble with InfluxDB', () => {
  function watched() {
    const site = recordingSite();
    const { context } = site.running.service;
    // Only the watch under test speaks for the storage.
    site.running.service.history.stop();
    site.running.service.watchdog.stop();
    let watch = new StorageWatch(context, site.running.service);
    return {
      ...site,
      restart: () => (watch = new StorageWatch(context, site.running.service)),
      stay(minutes, state, more = {}) {
        const error = ['refused', 'unreachable'].includes(state) ? 'HTTP 401' : null;
        for (let minute = 0; minute < minutes; minute++) {
          watch.check({ influx: { state, error, ...more } });
          site.clock.advance(MINUTE);
        }
      },
    };
  }

  it.each([
    ['refused', 10],
    ['unreachable', 24 * 60],
  ])('that stays %s for %d minutes is a fault of low priority', (state, minutes) => {
    const site = watched();
    site.stay(minutes, state);
    expect(told(site)).toEqual([]);
    site.stay(1, state);
    expect(site.events).toMatchObject([{ alarm: { kind: 'storage-fault', priority: 'low' } }]);
  });

  it('names a field that is lost, and stands after a restart until history arrives whole', () => {
    const site = watched();
    const error = 'the field "temperature" of "circuit" already has another type';
    site.stay(11, 'incomplete', { error });
    expect(site.events).toMatchObject([{ alarm: { message: expect.stringContaining(error) } }]);
    site.restart();
    site.stay(2, 'connected', { hasSentHistory: false });
    expect(told(site)).toEqual(['raised storage-fault']);
    site.stay(1, 'connected', { hasSentHistory: true });
    expect(told(site)).toEqual(['raised storage-fault', 'cleared storage-fault']);
  });

  it('is cleared by a write that succeeds, and not by a restart', () => {
    const site = watched();
    site.stay(11, 'refused');
    site.restart();
    site.stay(1, 'starting');
    site.stay(2, 'refused');
    expect(told(site)).toEqual(['raised storage-fault']);
    site.stay(1, 'connected');
    expect(told(site)).toEqual(['raised storage-fault', 'cleared storage-fault']);
  });
});
