import { execFileSync } from 'node:child_process';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { emptyRecord } from '../../src/history/record.js';
import { hoursOf, temperatureRecord } from '../../src/maintenance/hot-water.js';
import { Logbook } from '../../src/service/maintenance/logbook.js';
import { makeReport } from '../../src/service/maintenance/reports.js';
import { addDisinfection } from '../../src/store/control-results.js';
import { HistoryTable } from '../../src/store/history.js';
import { Store } from '../../src/store/store.js';
import { HOUR_MS, MINUTE_MS } from '../../src/time/durations.js';
import { autumns, siteWith } from '../maintenance/fixtures.js';
import { fakeClock } from '../support/fake-clock.js';
import { findPeer } from '../support/peers.js';

const pdftotext = findPeer('pdftotext');
const NAMES = ['Rurociąg Łódź', 'Σωλήνας ψύξης', 'Трубопровод'];
/** Midnight in Copenhagen. */
const OCTOBER_1_MS = Date.parse('2025-09-30T22:00:00Z');

function recordsOf(change) {
  const site = siteWith(change);
  return { site, store: Store.inMemory(), clock: fakeClock('2025-10-20T10:00:00Z') };
}

async function textOf(records, request) {
  return (await makeReport(records, request)).content.toString();
}

async function rowsOf(records, request) {
  return parse(await textOf(records, { format: 'csv', ...request }), { bom: true, columns: true });
}

describe('the pre-season report', () => {
  function inspected(names) {
    const records = recordsOf(({ circuits }) =>
      Object.values(circuits).forEach((circuit, index) => (circuit.name = names[index])),
    );
    const logbook = new Logbook(records);
    for (const each of autumns([2000, 950, 420, 180])) {
      logbook.add({ ...each, testVoltage: 2500, temperature: 11, notes: names[0] }, 'operator');
    }
    logbook.add({ circuit: 'reserve', insulationResistance: 4 }, 'operator');
    return records;
  }

  it.skipIf(!pdftotext)('answers on page one, and keeps every letter within the page', async () => {
    const longName = `${NAMES[2]} ${'Ш'.repeat(180)}`;
    const records = inspected([NAMES[0], NAMES[1], longName]);
    const { content: input } = await makeReport(records, { kind: 'pre-season', format: 'pdf' });
    const read = (mode) => execFileSync(pdftotext, [mode, '-', '-'], { input }).toString();
    const pages = read('-layout').normalize('NFKC').split('\f').slice(0, -1);

    expect(pages).toHaveLength(2 + 3);
    expect(pages[0]).toContain('No: 1 of 3 circuits is not ready, and 2 unproven.');
    expect(pages[0]).toMatch(/4 MΩ is below[^]*has fallen from 2000 MΩ/);
    for (const name of NAMES) expect(pages[0]).toContain(name);
    expect(pages.find((page) => page.trim().startsWith(NAMES[0]))).toMatch(
      /Limit 20 MΩ[^]*180 MΩ +2500 V +11 °C[^]*Warning labels[^]*Signature/,
    );
    const rightEdges = [...read('-bbox').matchAll(/xMax="([\d.]+)"/g)].map(([, x]) => Number(x));
    expect(Math.max(...rightEdges)).toBeLessThan(595 - 36);
  });

  it("keeps users' text as text in HTML and CSV", async () => {
    const records = inspected(['<script>alert(1)</script>', '=HYPERLINK("x")', 'a,"b"']);
    const html = await textOf(records, { kind: 'pre-season', format: 'html' });
    expect(html).toContain('alert(1)');
    expect(html).not.toMatch(/<script|src=|href=/);
    const rows = await rowsOf(records, { kind: 'pre-season' });
    expect(rows.map(({ Name, Status }) => [Name, Status])).toEqual([
      ['a,"b"', 'not-ready'],
      ['<script>alert(1)</script>', 'unproven'],
      [`'=HYPERLINK("x")`, 'unproven'],
    ]);
  });

  it('refuses an unknown circuit, and a period that ends before it starts', async () => {
    const make = (options) =>
      makeReport(inspected(NAMES), { kind: 'energy', format: 'csv', ...options });
    await expect(make({ circuit: ['pipes'] })).rejects.toThrow(/Did you mean "pipe"/);
    await expect(make({ from: '2025-10-02', to: '2025-10-01' })).rejects.toThrow(/from: must not/);
  });
});

describe('the energy report', () => {
  it('counts the days asked for, and leaves what was not measured empty', async () => {
    const records = recordsOf((data) => (data.maintenance = { energyPrice: 0.3, currency: 'EUR' }));
    const table = new HistoryTable(records.store);
    for (let hour = -24; hour < 72; hour++) {
      const timeMs = OCTOBER_1_MS + hour * HOUR_MS;
      const used = { observedS: 3600, onTimeS: 900, energyKwh: 0.25, application: 'pipe-frost' };
      table.closeHour(timeMs, [{ ...emptyRecord('pipe', timeMs), ...used }]);
    }
    const [pipe, main] = await rowsOf(records, {
      kind: 'energy',
      from: '2025-10-01',
      to: '2025-10-02',
    });
    // 1 kW for a quarter of 48 hours.
    expect(pipe).toMatchObject({
      'Energy (kWh)': '12',
      'Cost (EUR)': '3.6',
      'Always on (kWh)': '48',
      'Saved cost (EUR)': '10.8',
    });
    expect(main).toMatchObject({ 'Energy (kWh)': '', 'Always on (kWh)': '' });
  });
});

describe('the hot-water record', () => {
  it('finds half an hour missing from hourly records, and no gap in a new poll rate', () => {
    const hours = [60, 60, 30, 60, 60, 1800, 1800].map((count, hour) => ({
      ...emptyRecord('pipe', hour * HOUR_MS),
      summaries: { temperature: { count, min: 55, mean: 55, max: 55 } },
    }));
    const period = { fromMs: 0, toMs: 7 * HOUR_MS, timezone: 'UTC', intervalMs: MINUTE_MS };
    expect(hoursOf(temperatureRecord({ ...period, hours, intervals: () => [] }).gaps)).toBe(0.5);
  });

  it('gives temperatures, holds and gaps, and never claims a disinfection', async () => {
    const records = recordsOf(({ circuits }) => {
      const cable = { type: 'EChotwatt 55', length: 30 };
      circuits.pipe = { application: 'hot-water', cable, points: { temperature: 'io.t1' } };
    });
    const minutes = Array.from({ length: 24 * 60 }, (_, minute) => minute)
      .filter((minute) => minute < 130 || minute >= 220)
      .map((minute) => ({
        ...emptyRecord('pipe', OCTOBER_1_MS + minute * MINUTE_MS),
        summaries: { temperature: { count: 30, min: 52, mean: 55, max: minute === 600 ? 61 : 56 } },
      }));
    new HistoryTable(records.store).append(minutes, () => 'hot-water');
    const time = '2025-10-01T08:00:00Z';
    const attempt = { circuit: 'pipe', startedAt: time, time, target: 70, peak: 61 };
    addDisinfection(records.store, { ...attempt, outcome: 'missed', hold: 300, held: 0 });

    const request = { kind: 'hot-water', from: '2025-10-01', to: '2025-10-02' };
    expect((await rowsOf(records, request)).map((row) => Object.values(row).slice(2))).toEqual([
      ['2025-10-01', '52', '55', '61', '1.5', 'missed'],
      ['2025-10-02', '', '', '', '24', ''],
    ]);
    const html = await textOf(records, { ...request, format: 'html' });
    expect(html).toContain('<td>2025-10-01 02:10</td><td>2025-10-01 03:40</td><td>90 min</td>');
    expect(html).toContain('Hold missed');
    expect(html).not.toMatch(/disinfected/i);
  });
});
