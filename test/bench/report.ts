// Times the reports of a simulated site of 200 circuits while that site is being polled.
// With a folder as its argument, it leaves the reports there.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { columns } from '../../src/cli/columns.js';
import { intervalStart } from '../../src/history/record.js';
import { addDays, localDate } from '../../src/maintenance/calendar.js';
import { loggerTo } from '../../src/service/log.js';
import { Logbook } from '../../src/service/maintenance/logbook.js';
import { RunningSite } from '../../src/service/running-site.js';
import { forkPlant, mixedFleet, Random, siteFileText } from '../../src/simulator/index.js';
import { parseSite } from '../../src/site/load.js';
import { HistoryTable } from '../../src/store/history.js';
import { Store } from '../../src/store/store.js';
import { systemClock } from '../../src/time/clock.js';
import { DAY_MS, HOUR_MS } from '../../src/time/durations.js';

const CIRCUITS = 200;
const SEASON_DAYS = 183;
const POLL_MS = 500;
const TARGET_S = 10;
const NAMES = ['Rurociąg główny, Łódź', 'Σωλήνας ψυκτικού θαλάμου', 'Трубопровод у въезда'];

const random = new Random(8);
const keepIn = process.argv[2];

function seedHistory(store, site) {
  const table = new HistoryTable(store);
  const endMs = intervalStart(Date.now(), HOUR_MS);
  const recordOf = ({ id, design }, timeMs) => {
    const duty = random.between(0, 0.6);
    const mean = (design.setpointC ?? 5) + random.between(-1, 1);
    const summary = { count: 1800, min: mean - 1, mean, max: mean + 1 };
    const summaries = { temperature: summary, current: summary, voltage: summary };
    const times = { timeMs, observedS: 3600, onTimeS: 3600 * duty };
    return { circuit: id, application: design.application, ...times, energyKwh: duty, summaries };
  };
  store.write(() => {
    for (let timeMs = endMs - SEASON_DAYS * DAY_MS; timeMs < endMs; timeMs += HOUR_MS) {
      table.closeHour(
        timeMs,
        [...site.circuits.values()].map((each) => recordOf(each, timeMs)),
      );
    }
  });
}

/** Six autumns for each circuit. One in ten is falling. */
function seedInspections(store, site) {
  const logbook = new Logbook({ site, store, clock: systemClock });
  const today = localDate(Date.now(), site.timezone);
  store.write(() => {
    for (const circuit of site.circuits.keys()) {
      const yearlyFactor = random.chance(0.1) ? 0.55 : 1;
      for (let year = 0; year < 6; year++) {
        const mohm = Math.round(1800 * yearlyFactor ** year * random.between(0.7, 1.3));
        const date = addDays(today, (year - 5) * 365 - 20);
        const insulationResistance = mohm > 2000 ? '>2000' : mohm;
        const conditions = { testVoltage: 2500, temperature: 12, inspector: 'Electrician' };
        logbook.add({ circuit, date, insulationResistance, ...conditions }, 'benchmark');
      }
    }
  });
}

const description = mixedFleet(CIRCUITS, 8);
description.circuits.forEach(
  (circuit, index) => (circuit.name = `${NAMES[index % 3]} ${index + 1}`),
);
const plant = await forkPlant(description);
const folder = mkdtempSync(join(tmpdir(), 'heatwarden-bench-'));
const store = Store.open(folder);
try {
  const settings = { poll: `${POLL_MS} ms`, maintenance: { energyPrice: 0.3, currency: 'EUR' } };
  const site = parseSite(siteFileText(description, { ports: plant.ports, settings }));
  seedHistory(store, site);
  seedInspections(store, site);

  const running = new RunningSite({
    site,
    store,
    log: loggerTo(console.error, 'error'),
    dryRun: true,
  });
  const { diagnosis, alarms, maintenance } = running.service;
  let lastPollMs = performance.now();
  let longestGapMs = 0;
  running.events.on('poll', (poll) => {
    alarms.process(diagnosis.diagnose(poll).batch);
    longestGapMs = Math.max(longestGapMs, performance.now() - lastPollMs);
    lastPollMs = performance.now();
  });
  running.start();
  running.keepPolling();
  await setTimeout(4 * POLL_MS);

  const rows = [['', 'Wall time', 'CPU time', `Longest time between polls (${POLL_MS} ms)`]];
  async function measure(name, work) {
    const [startedMs, cpuBefore] = [performance.now(), process.cpuUsage()];
    longestGapMs = 0;
    await work();
    const seconds = (performance.now() - startedMs) / 1000;
    const { user, system } = process.cpuUsage(cpuBefore);
    await setTimeout(2 * POLL_MS);
    const cpu = `${((user + system) / 1e6).toFixed(1)} s`;
    rows.push([name, `${seconds.toFixed(1)} s`, cpu, `${Math.round(longestGapMs)} ms`]);
    return seconds;
  }
  const report = (kind, format) => async () => {
    const { content } = await maintenance.report({ kind, format });
    if (keepIn) writeFileSync(join(keepIn, `${kind}.${format}`), content);
  };

  await measure('No report', () => setTimeout(5000));
  await measure("Summing up the season's days, once", () => maintenance.doChores());
  const seconds = await measure('Pre-season PDF', report('pre-season', 'pdf'));
  await measure('Pre-season HTML', report('pre-season', 'html'));
  await measure('Hot-water PDF', report('hot-water', 'pdf'));
  await measure('Energy PDF', report('energy', 'pdf'));
  await running.stop();

  const machine = `${availableParallelism()} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}`;
  console.log(`${CIRCUITS} circuits, ${SEASON_DAYS} days of history; ${machine}`);
  console.log(columns(rows).join('\n'));
  console.log(`The target of ${TARGET_S} s is ${seconds < TARGET_S ? 'met' : 'missed'}.`);
  if (seconds >= TARGET_S) process.exitCode = 1;
} finally {
  await plant.stop();
  store.close();
  rmSync(folder, { recursive: true, force: true });
}
