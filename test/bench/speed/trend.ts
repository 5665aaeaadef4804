// A year's trend over HTTP, from a running service whose store holds a year of 1,000 circuits.
import assert from 'node:assert/strict';
import { intervalStart } from '../../../src/history/record.js';
import { HistoryTable } from '../../../src/store/history.js';
import { Store } from '../../../src/store/store.js';
import { DAY_MS, HOUR_MS, isoTime, MINUTE_MS } from '../../../src/time/durations.js';
import { prepareSite, startPlant, startService } from './rig.js';
import { percentile } from './usage.js';

const YEAR_MS = 365 * DAY_MS;
const QUERIES = 50;

function recordOf(circuit, timeMs, lengthMs) {
  const seconds = lengthMs / 1000;
  const season = Math.cos((2 * Math.PI * timeMs) / YEAR_MS);
  const around = (mean) => ({ count: seconds, min: 0.9 * mean, mean, max: 1.1 * mean });
  const summaries = {
    current: around(3 + season),
    voltage: around(230),
    temperature: around(10 - 5 * season),
    demand: around(0.5),
  };
  const use = { observedS: seconds, onTimeS: seconds / 2, energyKwh: lengthMs / HOUR_MS };
  return { circuit, application: 'pipe-frost', timeMs, ...use, summaries };
}

/** Hourly records up to the last full hour, and a record a minute from there on. */
function fillYear(dataFolder, ids, nowMs) {
  const store = Store.open(dataFolder);
  const table = new HistoryTable(store);
  const openHourMs = intervalStart(nowMs, HOUR_MS);
  store.write(() => {
    for (let hourMs = openHourMs - YEAR_MS; hourMs < openHourMs; hourMs += HOUR_MS) {
      table.closeHour(hourMs, [recordOf(ids[0], hourMs, HOUR_MS)]);
    }
    for (let timeMs = openHourMs; timeMs <= nowMs; timeMs += MINUTE_MS) {
      const records = ids.map((id) => recordOf(id, timeMs, MINUTE_MS));
      table.append(records, () => 'pipe-frost');
    }
    // Writing the other 8.75 million records one by one would take minutes.
    store.db.exec(`INSERT INTO history_hourly
      SELECT number, time_ms, record FROM history_circuits CROSS JOIN history_hourly
      WHERE circuit = 1 AND number > 1`);
  });
  store.close();
}

export async function trendRows({ influx }) {
  const plant = await startPlant(1000);
  const ids = plant.description.circuits.map(({ id }) => id);
  const site = await prepareSite(plant, influx);
  const nowMs = Date.now();
  fillYear(site.dataFolder, ids, nowMs);
  const service = await startService(site);

  const timesMs = [];
  for (let query = 0; query < QUERIES; query++) {
    const id = ids[(query * ids.length) / QUERIES];
    const startMs = performance.now();
    const trend = await service.get(`/circuits/${id}/history?from=${isoTime(nowMs - YEAR_MS)}`);
    timesMs.push(performance.now() - startMs);
    assert.ok(trend.points.length * trend.step * 1000 >= YEAR_MS, 'The trend is not a whole year');
  }
  const [medianMs, worstMs] = [percentile(timesMs, 50), Math.max(...timesMs)];
  return [
    {
      measure: "A year's trend, store of 1,000",
      result: `median ${Math.round(medianMs)} ms, worst of ${QUERIES} ${Math.round(worstMs)} ms`,
      target: 'under 100 ms',
      met: worstMs < 100,
    },
  ];
}
