// Every later version must open this data folder whole. Never change the folder to make it pass.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { SHIPPED_FLOW } from '../../src/server/flows/flow-file.js';
import { energyGaps } from '../../src/store/energy.js';
import { HistoryTable } from '../../src/store/history.js';
import { Store } from '../../src/store/store.js';
import { tempFolder } from '../support/files.js';
import { freePort } from '../support/processes.js';
import { apiClient, runService } from '../support/service.js';

function copyOfFixture() {
  const folder = tempFolder();
  cpSync(fileURLToPath(new URL('../fixtures/format-1', import.meta.url)), folder, {
    recursive: true,
  });
  const token = 'hw_format-1-fixture';
  return { siteFile: join(folder, 'site.yaml'), dataFolder: join(folder, 'data'), token };
}

describe('a data folder of format 1', () => {
  let service;

  beforeAll(async () => {
    const copy = copyOfFixture();
    const site = readFileSync(copy.siteFile, 'utf8');
    writeFileSync(copy.siteFile, site.replace(':5020', `:${await freePort()}`));
    service = await runService(copy);
  });
  afterAll(() => service?.stop());

  it('ends up with the tables of a new one', () => {
    const schemaOf = ({ db }) =>
      db.prepare('SELECT name, sql FROM sqlite_schema ORDER BY name').all();
    const store = Store.open(copyOfFixture().dataFolder);
    expect(schemaOf(store)).toEqual(schemaOf(Store.inMemory()));
    store.close();
  });

  it("runs this version's flow", async () => {
    await service.waitUntilHealthy();
    const nodesIn = (file) =>
      JSON.parse(readFileSync(file, 'utf8'))
        .map(({ id }) => id)
        .sort();
    expect(nodesIn(join(service.dataFolder, 'node-red/flows.json'))).toEqual(nodesIn(SHIPPED_FLOW));
  });

  it('keeps its accounts and its audit trail', async () => {
    const login = { name: 'operator', password: 'format one fixture' };
    const response = await apiClient(service.url).request('POST', '/api/v1/session', login);
    expect(response.ok).toBe(true);
    expect(await service.get('/api/v1/audit')).toContainEqual(
      expect.objectContaining({ actor: 'operator', time: '2026-01-15T00:45:00.000Z' }),
    );
  });

  it('keeps its past and its standing alarms', async () => {
    const { alarms } = await service.get('/api/v1/alarms/log?to=2026-01-16T00:00:00Z');
    expect(alarms).toMatchObject([
      { kind: 'insulation-resistance-low', subject: 'pipe', state: 'unacknowledged' },
      { kind: 'circuit-failed', state: 'normal', acknowledgement: { comment: 'Breaker reset' } },
    ]);
    expect(await service.get('/api/v1/alarms')).toContainEqual(
      expect.objectContaining({ id: alarms[0].id, active: true }),
    );
    expect(await service.get('/api/v1/alarms/out-of-service')).toMatchObject([
      { circuit: 'reserve', comment: 'Rewiring' },
    ]);
  });

  it('keeps its inspections', async () => {
    expect(await service.get('/api/v1/inspections')).toMatchObject([
      { circuit: 'pipe', date: '2025-10-14', insulationResistance: 1850, notes: 'Prüfung at 5 °C' },
      { circuit: 'pipe', date: '2024-10-15', insulationResistance: 2000 },
    ]);
  });

  it('keeps its history', async () => {
    const path = '/api/v1/circuits/pipe/history?from=2026-01-15T00:00:00Z&to=2026-01-15T01:00:00Z';
    const { points } = await service.get(path);
    const currents = [...Array(30).fill(4), ...Array(15).fill(0), ...Array(15).fill(4)];
    expect(points.map(({ mean }) => mean)).toEqual(currents);

    const store = Store.open(copyOfFixture().dataFolder);
    const hours = new HistoryTable(store).hours('pipe', 0, Number.MAX_SAFE_INTEGER);
    store.close();
    expect(hours).toMatchObject([
      { onTimeS: 2700, summaries: { current: { min: 0, mean: 3, max: 4 } } },
      { onTimeS: 3600 },
      { onTimeS: 60 },
    ]);
  });

  it('keeps the energy that was counted while nothing was read', () => {
    const store = Store.open(copyOfFixture().dataFolder);
    const gaps = energyGaps(store, 'pipe', { fromMs: 0, toMs: Number.MAX_SAFE_INTEGER });
    store.close();
    expect(gaps).toMatchObject([{ energyKwh: expect.closeTo(0.92, 5) }]);
  });
});
