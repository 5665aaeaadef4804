// What history costs in disk, writes and time. Run it on Linux with: npx tsx test/bench/history.ts
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Aggregator } from '../../src/history/aggregator.js';
import { diskUse } from '../../src/store/disk.js';
import { sumUpPiece } from '../../src/store/history-upkeep.js';
import { HistoryTable } from '../../src/store/history.js';
import { Store } from '../../src/store/store.js';
import { DAY, HOUR, MINUTE, range, START } from '../history/support.js';
import { fakeClock } from '../support/fake-clock.js';
import { pollOf, startSite } from '../support/site.js';

const READINGS = { current: 4.1, voltage: 230, temperature: 5, demand: 1 };
const report = (name, value) => console.log(`${name.padEnd(64)}${value}`);
const slowest = (timesMs) => `${Math.max(...timesMs).toFixed(0)} ms`;
const applicationOf = () => 'pipe-frost';
const writtenBytes = () => Number(/wchar: (\d+)/.exec(readFileSync('/proc/self/io', 'utf8'))[1]);

function pollFor(circuits) {
  const values = Object.fromEntries(range(circuits).map((n) => [`c${n}`, READINGS]));
  const poll = pollOf(fakeClock(), values);
  for (const sample of poll.samples) Object.assign(sample, { heating: true, powerW: 943 });
  return poll;
}

function recordsFor(circuits) {
  const aggregator = new Aggregator(MINUTE, 1000);
  aggregator.add(pollFor(circuits));
  const records = aggregator.close().map((record) => ({ ...record, application: 'pipe-frost' }));
  return (timeMs) => records.map((record) => ({ ...record, timeMs }));
}

/** Processor time, which other work on the machine hardly changes. */
function cpuMs(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function withStore(use) {
  const folder = mkdtempSync(join(tmpdir(), 'heatwarden-bench-'));
  const store = Store.open(folder);
  try {
    use(store, new HistoryTable(store));
  } finally {
    store.close();
    rmSync(folder, { recursive: true });
  }
}

function tenThousandCircuits(store, table) {
  const aggregator = new Aggregator(MINUTE, 1000);
  const poll = pollFor(10_000);
  const pollsMs = cpuMs(() => {
    for (const second of range(300))
      aggregator.add({ ...poll, timeMs: START + second * 1000, monotonicMs: second * 1000 });
  });
  report('10,000 circuits: one poll', `${(pollsMs / 300).toFixed(1)} ms`);

  const recordsAt = recordsFor(10_000);
  const savesMs = range(60).map((minute) => {
    const records = recordsAt(START + minute * MINUTE);
    return cpuMs(() => store.write(() => table.append(records, applicationOf)));
  });
  report('10,000 circuits: saving an interval, slowest of 60', slowest(savesMs));

  const piecesMs = [];
  for (let more = true; more;) piecesMs.push(cpuMs(() => (more = sumUpPiece(store, 0))));
  report(
    `10,000 circuits: summing up an hour, slowest of ${piecesMs.length} pieces`,
    slowest(piecesMs),
  );
}

function yearOfThousandCircuits(store, table) {
  const recordsAt = recordsFor(1000);
  const yearAgoMs = START - 365 * DAY;
  const emptyBytes = diskUse(store).storeBytes;
  // Hour by hour as in service, so that the pages lie as scattered. Only the commits are fewer.
  const cacheSize = store.db.pragma('cache_size', { simple: true });
  store.db.pragma('cache_size = -65536');
  for (const day of range(365)) {
    store.write(() => {
      for (const hourMs of range(24).map((hour) => yearAgoMs + day * DAY + hour * HOUR))
        table.closeHour(hourMs, recordsAt(hourMs));
    });
  }
  store.db.pragma(`cache_size = ${cacheSize}`);
  const hourlyBytes = diskUse(store).storeBytes;
  report(
    'Hourly records, per circuit-day',
    `${((hourlyBytes - emptyBytes) / 365_000).toFixed(0)} B`,
  );

  const writtenBefore = writtenBytes();
  for (const timeMs of range(6 * 60).map((minute) => START + minute * MINUTE)) {
    store.write(() => table.append(recordsAt(timeMs), applicationOf));
    while (sumUpPiece(store, timeMs + MINUTE));
  }
  const perCircuitDay = (bytes) => `${((bytes * 4) / 1000 / 1000).toFixed(0)} kB`;
  report(
    'Interval records of 60 s, per circuit-day',
    perCircuitDay(diskUse(store).storeBytes - hourlyBytes),
  );
  report('Written to the disk, per circuit-day', perCircuitDay(writtenBytes() - writtenBefore));

  const { history } = startSite(undefined, { store }).running.service;
  const trendsMs = range(20).map((n) =>
    cpuMs(() => {
      const { records } = history.trend(`c${n * 50}`, yearAgoMs, START, 2000);
      const hours = records.reduce((sum, { summaries }) => sum + summaries.current.count, 0);
      if (hours !== 365 * 24) throw new Error(`The trend holds ${hours} hours`);
    }),
  );
  const median = trendsMs.toSorted((a, b) => a - b)[10].toFixed(0);
  report(
    "A year's trend of one circuit in 1,000: median, slowest of 20",
    `${median} ms, ${slowest(trendsMs)}`,
  );
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node.js ${process.version}, 4 roles a circuit`);
withStore(tenThousandCircuits);
withStore(yearOfThousandCircuits);
