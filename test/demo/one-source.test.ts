// Pages, exports, reports and InfluxDB give the same figures for the demo's season.
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { DAY_MS } from '../../src/time/durations.js';
import { historyOf } from '../history/support.js';
import { senderFor } from '../influx/support.js';
import { tempFolder } from '../support/files.js';
import { influxd, startInflux } from '../support/influxd.js';
import { demoAt } from './rig.js';

const NOW_MS = Date.parse('2026-12-24T16:20Z');
const SEASON = { from: NOW_MS - 101 * DAY_MS, to: NOW_MS };

describe("the demo's figures", () => {
  let demo, service;
  const energyOf = (id, query) => historyOf(service, id, { quantity: 'energyUsed', ...query });

  async function report(request) {
    const { content, summary } = await service.maintenance.report({ format: 'csv', ...request });
    return { rows: parse(content, { bom: true, columns: true }), summary };
  }

  beforeAll(async () => {
    demo = await demoAt(new Date(NOW_MS).toISOString(), tempFolder());
    ({ service } = demo);
  });
  afterAll(() => demo?.stop());

  it("have each counter's gain as its circuit's energy", () => {
    const metered = [...service.context.site.circuits.values()].filter((c) => c.points.energy);
    expect(metered.map(({ id }) => id)).toContain('staff-hot-water');
    for (const { id } of metered) {
      const { points } = historyOf(service, id, { quantity: 'energy', ...SEASON });
      const gainKwh = points.at(-1).max - points[0].min;
      expect(energyOf(id, SEASON).total.energy, id).toBeCloseTo(gainKwh, 1);
    }
  });

  it('have one energy in the history and in both reports', async () => {
    const [energy, season] = await Promise.all(
      ['energy', 'pre-season'].map(async (kind) => (await report({ kind })).rows),
    );
    const measured = energy.filter((row) => row['Energy (kWh)'] !== '');
    expect(measured.length).toBeGreaterThan(10);
    for (const { Circuit: id, 'Energy (kWh)': kwh, 'Covered (h)': hours } of measured) {
      const { total } = energyOf(id, SEASON);
      expect(total.energy, id).toBeCloseTo(Number(kwh), 2);
      expect(total.coverage * 101 * 24, id).toBeCloseTo(Number(hours), 0);
      expect(season.find(({ Circuit }) => Circuit === id)['Energy (kWh)']).toBe(kwh);
    }
  });

  it.skipIf(!influxd)('have the same energy in InfluxDB', async () => {
    const influx = await startInflux();
    onTestFinished(() => influx.stop());
    expect(await senderFor({ url: influx.url }, service.context.store).sender.drain()).toBe(true);
    // Of its past, the demo sends only the last two days. This is the 23rd in Copenhagen.
    const day = "time >= '2026-12-22T23:00:00Z' AND time < '2026-12-23T23:00:00Z'";
    const sums = await influx.query(
      `SELECT sum(energy_used) FROM circuit WHERE ${day} GROUP BY circuit`,
    );
    const { rows } = await report({ kind: 'energy', from: '2026-12-23', to: '2026-12-23' });
    expect(sums.length).toBeGreaterThan(10);
    for (const { circuit, sum } of sums) {
      const row = rows.find(({ Circuit }) => Circuit === circuit);
      expect(sum, circuit).toBeCloseTo(Number(row['Energy (kWh)']), 2);
    }
  });

  // The kitchen's hold is on Sundays: 4, 11, 18 and 25 October, and 6 December.
  it.each([
    ['2026-10-01', '2026-10-31', 4, '4 weekly holds reached and 0 missed'],
    ['2026-12-01', '2026-12-03', 0, 'no weekly hold on record'],
  ])('have the holds from %s to %s, and no others', async (from, to, count, words) => {
    const { rows, summary } = await report({
      kind: 'hot-water',
      from,
      to,
      circuit: ['kitchen-hot-water'],
    });
    expect(summary).toContain(words);
    for (const column of ['Hold at this sensor', 'Heat-up']) {
      expect(rows.filter((row) => row[column] === 'reached')).toHaveLength(count);
    }
  });
});
