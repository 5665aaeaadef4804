import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { demoPlant, Plant, servePlant, siteFileText } from '../../src/simulator/index.js';
import { systemClock } from '../../src/time/clock.js';
import { HOUR_MS } from '../../src/time/durations.js';
import { influxd, startInflux } from '../support/influxd.js';
import { startService } from '../support/service.js';
import { PINNED_MS, pinnedClock } from '../support/shifted-time.js';

const FOLDER = 'dashboards/grafana';
const LAST_DATA = 'Last data from each site';

/** What Grafana puts in for each variable. */
const variables = {
  $site: 'demo',
  $circuit: '.*',
  $timeFilter: `time >= ${PINNED_MS - HOUR_MS}ms and time <= ${PINNED_MS + HOUR_MS}ms`,
  $__interval: '1m',
};

const filled = (query, own = {}) =>
  query
    .replaceAll('now()', `${PINNED_MS}ms`)
    .replace(/\$\w+/g, (name) => own[name] ?? variables[name] ?? name);

const queries = readdirSync(FOLDER).flatMap((file) => {
  const { templating, panels } = JSON.parse(readFileSync(`${FOLDER}/${file}`, 'utf8'));
  const ofVariables = templating.list.filter(({ type }) => type === 'query');
  const ofPanels = panels.flatMap(({ title, targets }) =>
    targets.map(({ query }) => ({ label: title, query })),
  );
  return [...ofVariables, ...ofPanels].map(({ label, query }) => [file, label, query]);
});

describe.skipIf(!influxd)('the Grafana dashboards', () => {
  let influx, servers, service;

  beforeAll(async () => {
    const { env } = pinnedClock();
    const plant = new Plant(demoPlant(PINNED_MS), PINNED_MS);
    plant.inject('freezer-b-door', { kind: 'open-cable' });
    influx = await startInflux();
    servers = await servePlant(plant, { clock: systemClock, speed: 1 });
    const settings = {
      poll: '500 ms',
      history: { interval: '1 s' },
      alarms: { delay: '1 s' },
      influx: { url: influx.url },
    };
    service = await startService(
      siteFileText(plant.description, { ports: servers.ports, settings }),
      [],
      { env },
    );
    for (const [date, insulationResistance] of [
      ['2024-10-14', 2],
      ['2025-10-14', 4],
      ['2025-10-14', 1900],
    ]) {
      await service.post('/api/v1/inspections', {
        circuit: 'roof-tank',
        date,
        insulationResistance,
      });
    }
  });

  afterAll(() => Promise.all([service?.stop(), servers?.stop(), influx?.stop()]));

  it(`"${LAST_DATA}" has the latest time of a site with temperatures only`, async () => {
    const [olderMs, latestMs] = [PINNED_MS - 60_000, PINNED_MS - 30_000];
    const body = `circuit,site=barn,circuit=a temperature=4 ${olderMs}
circuit,site=barn,circuit=b temperature=5 ${latestMs}`;
    await expect.poll(() => influx.query('SHOW MEASUREMENTS')).toContainEqual({ name: 'circuit' });
    await fetch(`${influx.url}/write?db=heatwarden&precision=ms`, { method: 'POST', body });
    const [, , query] = queries.find(([, label]) => label === LAST_DATA);
    expect(await influx.query(filled(query, { $site: '.*' }))).toMatchObject(
      expect.arrayContaining([
        expect.objectContaining({ site: 'barn', time: latestMs }),
        expect.objectContaining({ site: 'demo' }),
      ]),
    );
  });

  it('have the worst core of the last inspection', async () => {
    const [, , query] = queries.find(([, label]) => label.includes('last day of inspection'));
    await expect.poll(() => influx.query('SELECT * FROM inspection')).toHaveLength(3);
    expect(await influx.query(filled(query))).toMatchObject([
      { circuit: 'roof-tank', 'Insulation resistance (MΩ)': 4 },
    ]);
  });

  const others = queries.filter(([, label]) => label !== LAST_DATA);
  it.each(others)('%s: "%s" finds a value for each column', async (_file, _label, query) => {
    const statement = filled(query);
    const hasFullRow = async () =>
      (await influx.query(statement)).some((row) => !Object.values(row).includes(null));
    await expect.poll(hasFullRow).toBe(true);
  });
});
