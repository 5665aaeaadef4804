import { routes } from '../../src/server/routes/history.js';
import { HistoryTable } from '../../src/store/history.js';
import { exampleSiteData, pollOf, startSite } from '../support/site.js';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const START = Date.parse('2026-01-15T00:00:00Z');

/** A diagnosed poll of a 200 V circuit. A null current is a bad reading. */
export function diagnosed(clock, current) {
  const poll = pollOf(clock, { pipe: { current } });
  const known = current !== null;
  Object.assign(poll.samples[0], {
    heating: known ? current > 0 : null,
    powerW: known ? current * 200 : null,
  });
  return poll;
}

/** A minute in which a circuit drew `current` and used 10 Wh. */
export function recordOf(circuit, timeMs, current = 4) {
  const summary = { count: 1, min: current, mean: current, max: current };
  const summaries = { current: summary };
  return { circuit, timeMs, observedS: 60, onTimeS: 60, energyKwh: 0.01, summaries };
}

export function append(store, records) {
  store.write(() => new HistoryTable(store).append(records, () => 'pipe-frost'));
}

/** What the history route answers. Times are in milliseconds. */
export function historyOf(service, id, query) {
  const defaults = { points: 2000, format: 'json', units: 'metric' };
  return routes[0].handle({ service, params: { id }, query: { ...defaults, ...query } });
}

export function range(count) {
  return [...Array(count).keys()];
}

/** A site whose history is fed one poll a minute. Each poll passes the watchdog, as the flow's do. */
export function recordingSite(settings = {}, options = {}) {
  const site = startSite({ ...exampleSiteData(), poll: '60 s', ...settings }, options);
  const { running, clock, store } = site;
  const events = [];
  running.events.on('alarm', (event) => events.push(event));
  return {
    ...site,
    events,
    record(minutes, current = 4) {
      for (let minute = 0; minute < minutes; minute++) {
        const { history, watchdog } = running.service;
        history.record(diagnosed(clock, current));
        for (const stage of ['diagnose', 'alarms']) watchdog.passed(stage);
        clock.advance(MINUTE);
      }
    },
    /** The stored records, as minutes after START. */
    storedMinutes: () =>
      new HistoryTable(store)
        .intervals('pipe', 0, Number.MAX_SAFE_INTEGER)
        .map(({ timeMs }) => (timeMs - START) / MINUTE),
  };
}
