// History and the energy report against a circuit's own kWh counter.
import { parse } from 'csv-parse/sync';
import { describe, expect, it, onTestFinished } from 'vitest';
import { makeReport } from '../../src/service/maintenance/reports.js';
import { checkSite } from '../../src/site/design-report.js';
import { HistoryTable } from '../../src/store/history.js';
import { Store } from '../../src/store/store.js';
import { senderFor } from '../influx/support.js';
import { fakeClock } from '../support/fake-clock.js';
import { influxd, startInflux } from '../support/influxd.js';
import { exampleSiteData, pollOf, siteFrom, startSite } from '../support/site.js';
import { historyOf, HOUR, MINUTE, range } from './support.js';

/** The pipe's cable is rated 52 m × 18 W/m, a little under 1 kW. It is polled once a minute. */
function meteredSite(start = '2026-01-15T00:00:00Z', change = () => undefined) {
  const data = { ...exampleSiteData(), poll: '60 s' };
  data.site.timezone = 'UTC';
  data.circuits.pipe.points.energy = 'meter.energy-l1';
  change(data);
  const store = Store.inMemory();
  let { running, clock } = startSite(data, { store, clock: fakeClock(start) });

  function report(request) {
    const records = { site: running.site, store, clock: fakeClock('2027-01-01T00:00:00Z') };
    return makeReport(records, { kind: 'energy', from: '2026-01-01', ...request });
  }

  return {
    data,
    report,
    store,
    history: (query) => historyOf(running.service, 'pipe', { quantity: 'energyUsed', ...query }),
    step: (deltaMs) => clock.step(deltaMs),
    wait: (durationMs) => clock.advance(durationMs),
    stop: () => running.stop(),
    reload: () => running.reload(siteFrom(data)),
    /** Without `stop` before it, this is a power cut. */
    startAt(time) {
      ({ running, clock } = startSite(data, { store, clock: fakeClock(time) }));
    },
    /** One poll for each reading of the counter. Null is a bad reading. */
    poll(countersKwh, powerW = 0) {
      for (const energy of countersKwh) {
        const current = powerW === null ? null : powerW / 230;
        const poll = pollOf(clock, { pipe: { energy, current } });
        Object.assign(poll.samples[0], { heating: powerW === null ? null : powerW > 0, powerW });
        running.service.history.record(poll);
        clock.advance(MINUTE);
      }
    },
    async recordedKwh() {
      await running.stop();
      const records = new HistoryTable(store).intervals('pipe', 0, Number.MAX_SAFE_INTEGER);
      return records.map(({ energyKwh }) => energyKwh && Number(energyKwh.toFixed(4)));
    },
    async row(request = {}) {
      await running.stop();
      const { content } = await report({ format: 'csv', circuit: ['pipe'], ...request });
      return parse(content, { bom: true, columns: true })[0];
    },
  };
}

describe('history with an energy counter', () => {
  it('has the runs that fell between two polls', async () => {
    const site = meteredSite();
    site.poll([500, 500.01, 500.01, 500.015]);
    expect(await site.recordedKwh()).toEqual([0, 0.01, 0, 0.005]);
  });

  it('needs no power reading', async () => {
    const site = meteredSite();
    site.poll([500, 500.01], null);
    expect(await site.recordedKwh()).toEqual([0, 0.01]);
  });

  // 600 W for a minute is 0.01 kWh.
  it.each([
    ['a reset', [500, 500.012, 0.002, 0.014]],
    ['a rollover', [9999.985, 9999.997, 0.009, 0.021]],
    ['another meter', [500, 500.012, 7000, 7000.012]],
  ])('goes by the power across %s', async (_, countersKwh) => {
    const site = meteredSite();
    site.poll(countersKwh, 600);
    expect(await site.recordedKwh()).toEqual([0, 0.012, 0.01, 0.012]);
  });

  it.each([
    ['too low', [500, null, null, 500.036, 500.048], [0, 0.01, 0.01, 0.016, 0.012]],
    ['too high', [500, null, null, 500.015, 500.03], [0, 0.01, 0.01, 0, 0.01]],
  ])('makes up for an estimate that was %s, and never goes back', async (_, counters, expected) => {
    const site = meteredSite();
    site.poll(counters, 600);
    expect(await site.recordedKwh()).toEqual(expected);
  });

  it.each([
    ['zero on a new meter', [0.8, 0.81, 0, 0.83, 0.84]],
    ['far too much', [500, 500.01, 90_000, 500.03, 500.04]],
  ])('counts nothing twice for one reading of %s', async (_, countersKwh) => {
    const site = meteredSite();
    site.poll(countersKwh, 600);
    expect(await site.recordedKwh()).toEqual([0, 0.01, 0.01, 0.01, 0.01]);
  });

  it('follows a counter with coarse steps', async () => {
    const site = meteredSite();
    site.poll([...Array(10).fill(500), 500.1], 600);
    expect((await site.row())['Energy (kWh)']).toBe('0.1');
  });

  it('does not show a heating circuit as using nothing when its counter is stuck', async () => {
    const site = meteredSite();
    // 900 W for 4 h, and then the counter goes on from where it stood.
    site.poll([...Array(241).fill(500), 500.015, 500.03], 900);
    expect(Number((await site.row())['Energy (kWh)'])).toBeCloseTo(3.63, 1);
    expect((await site.recordedKwh()).at(-1)).toBe(0.015);
  });

  it('goes by the power once a counter turns out to count Wh', async () => {
    const site = meteredSite();
    // It would pass for kWh at any one poll: 0.9 Wh is less than a coarse counter's step.
    site.poll(
      range(600).map((minute) => 500 + 0.9 * minute),
      54,
    );
    const recorded = await site.recordedKwh();
    // Its first move proves nothing, and three more put it 2 kWh ahead of the cable.
    expect(recorded).toEqual([0, ...Array(4).fill(0.9), ...Array(595).fill(0.0009)]);
  });

  it('keeps JSON metric, and says so', () => {
    expect(() => meteredSite().history({ units: 'us' })).toThrow('units: is for format=csv');
  });

  it('asks for the unit of a counter that has none', () => {
    const data = exampleSiteData();
    data.circuits.pipe.points.energy = 'io.count';
    const warningsWith = (keys) => {
      data.devices.io.points.count = { table: 'input', address: 20, type: 'uint32', ...keys };
      const { findings } = checkSite(siteFrom(data)).circuits[0];
      return findings.filter(({ severity }) => severity !== 'info').map(({ message }) => message);
    };
    expect(warningsWith({})).toEqual([
      'Energy counter not checked: needs the unit of io.count. Its counts are taken for kWh, and many meters count Wh.',
    ]);
    expect(warningsWith({ unit: 'Wh' })).toEqual([]);
  });

  it('loses nothing in a reload', async () => {
    const site = meteredSite();
    site.poll([500, 500.01]);
    await site.reload();
    site.poll([500.02]);
    expect(await site.recordedKwh()).toEqual([0, 0.01, 0.01]);
  });

  it('counts nothing twice after a power cut, and recovers the interval that it lost', async () => {
    const site = meteredSite();
    site.poll([500, 500.01, 500.02, 500.03]);
    site.startAt('2026-01-15T00:05:00Z');
    site.poll([500.05]);
    expect(await site.recordedKwh()).toEqual([0, 0.01, 0.01, 0.03]);
  });
});

describe('energy that was counted in a gap', () => {
  /** Nothing is read from 18:00 on 31 January to 02:00, while the counter gains 4 kWh. */
  const gaps = {
    async 'the service was off'(site) {
      await site.stop();
      site.startAt('2026-02-01T02:00:00Z');
    },
    'the meter was silent': (site) => site.poll(Array(479).fill(null), null),
    async 'the service was off, and the meter silent at another start'(site) {
      await site.stop();
      site.startAt('2026-01-31T20:00:00Z');
      site.poll([null, null], 0);
      await site.stop();
      site.startAt('2026-02-01T02:00:00Z');
    },
    async 'the box came back with a wrong clock'(site) {
      await site.stop();
      site.startAt('2026-01-31T12:00:00Z');
      site.poll([504, 504]);
      site.step(14 * HOUR - 2 * MINUTE);
    },
  };

  it.each(Object.keys(gaps))('is shared out by time, and named, when %s', async (cause) => {
    const site = meteredSite('2026-01-31T17:59:00Z');
    site.poll([499.99, 500]);
    await gaps[cause](site);
    site.poll([504, 504.01]);

    expect(await site.row()).toMatchObject({ 'Energy (kWh)': '4.02', 'Of it in gaps (kWh)': '4' });
    // Six of the eight hours are January's.
    expect(await site.row({ to: '2026-01-31' })).toMatchObject({ 'Energy (kWh)': '3.01' });
    expect(await site.row({ from: '2026-02-01' })).toMatchObject({ 'Energy (kWh)': '1.01' });
    expect(Math.max(...(await site.recordedKwh()))).toBe(0.01);
  });

  it.skipIf(!influxd)(
    'is the same in the history, its export, the report and InfluxDB',
    async () => {
      const inChicago = (data) => (data.site.timezone = 'America/Chicago');
      const site = meteredSite('2026-01-31T17:59:00Z', inChicago);
      site.poll([499.99, 500], 600);
      await site.stop();
      site.startAt('2026-02-02T10:00:00Z');
      site.poll([520, 520.01], 600);
      await site.stop();
      const influx = await startInflux();
      onTestFinished(() => influx.stop());
      expect(await senderFor({ url: influx.url }, site.store).sender.drain()).toBe(true);

      // The gap has 20 kWh in 40 h, and midnight in Chicago is at 06:00 UTC.
      for (const [from, to, expectedKwh] of [
        ['2026-01-31', '2026-01-31', 6.01],
        ['2026-02-01', '2026-02-01', 12],
        ['2026-01-31', '2026-02-02', 20.02],
      ]) {
        const fromMs = Date.parse(`${from}T06:00Z`);
        const toMs = Date.parse(`${to}T06:00Z`) + 24 * HOUR;
        const exported = parse(site.history({ from: fromMs, to: toMs, format: 'csv' }).content, {
          bom: true,
          columns: true,
        });
        const [{ sum }] = await influx.query(
          `SELECT sum(energy_used) FROM circuit WHERE time >= ${fromMs}ms AND time < ${toMs}ms`,
        );
        const figures = [
          site.history({ from: fromMs, to: toMs, points: 7 }).total.energy,
          exported.reduce((total, row) => total + Number(row['energyUsed mean (kWh)']), 0),
          Number((await site.row({ from, to }))['Energy (kWh)']),
          sum,
        ];
        expect(figures).toEqual(Array(4).fill(expect.closeTo(expectedKwh, 3)));
      }
    },
  );

  it.each([
    ['the counter gained', 504, 1],
    ['the counter stood still', 500, 1],
    ['the counter was replaced', 9000, 0],
  ])('says whether the total covers a gap in which %s', async (_, afterKwh, coverage) => {
    const site = meteredSite('2026-01-15T00:00:00Z');
    site.poll([500]);
    await site.stop();
    site.startAt('2026-01-16T00:00:00Z');
    site.poll([afterKwh, afterKwh]);
    const row = await site.row({ from: '2026-01-15', to: '2026-01-15' });
    expect(row['Covered (h)'] / row['Period (h)']).toBeCloseTo(coverage, 2);
    const day = { from: Date.parse('2026-01-15'), to: Date.parse('2026-01-16') };
    expect(site.history(day).total.coverage).toBeCloseTo(coverage, 2);
  });

  it('is in the report of a period that was not watched at all, and saves nothing', async () => {
    const site = meteredSite();
    site.poll([500]);
    await site.stop();
    site.startAt('2026-01-18T00:00:00Z');
    site.poll([530]);
    const period = { from: '2026-01-16', to: '2026-01-16' };
    expect(await site.row(period)).toMatchObject({
      'Energy (kWh)': '10',
      'Saved (kWh)': '0',
      'Watched (h)': '0',
    });
    const { summary, content } = await site.report({ format: 'html', ...period });
    expect(summary).toMatch(/counted 10(\.0)? kWh of that in gaps/);
    expect(content.toString()).toContain('spread evenly');
  });

  // A meter may answer with zeros while its power goes or comes.
  it.each([
    ['before', [500, 0, 0], [530]],
    ['after', [500], [0, 0, 530]],
  ])('is not changed by wild readings just %s it', async (_, before, after) => {
    const site = meteredSite();
    site.poll(before);
    await site.stop();
    site.startAt('2026-01-25T00:00:00Z');
    site.poll(after);
    expect(await site.row()).toMatchObject({ 'Energy (kWh)': '30', 'Of it in gaps (kWh)': '30' });
  });

  it('is not the difference between two counters, if the site file names another', async () => {
    const site = meteredSite();
    site.poll([500, 500.01]);
    await site.stop();
    site.data.circuits.pipe.points.energy = 'meter.energy-l2';
    site.startAt('2026-01-18T00:00:00Z');
    site.poll([700, 700.01]);
    expect(await site.row()).toMatchObject({ 'Energy (kWh)': '0.02' });
  });

  it('is what the counter shows, if that was reset meanwhile', async () => {
    const site = meteredSite();
    site.poll([500]);
    site.wait(8 * HOUR);
    site.poll([2.5]);
    expect(await site.row()).toMatchObject({ 'Energy (kWh)': '2.5' });
  });
});
