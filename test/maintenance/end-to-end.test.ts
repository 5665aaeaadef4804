// The built command line and service, beside each other.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { influxd, startInflux } from '../support/influxd.js';
import { prepareService, runService } from '../support/service.js';

const SHEET = `Circuit;Datum;Isolationswiderstand (MΩ)
pipe;14.10.2021;2000
pipe;14.10.2022;950
pipe;14.10.2023;420
pipe;14.10.2024;180`;
const SCHEDULE = 'Circuit,Application,Cable,Length\nDrain 2,drain,ECflex 10T,10 m\n';

let influx;
let prepared;
let service;

function cli(...args) {
  return runCli([...args, '--data', prepared.dataFolder], { cwd: prepared.folder });
}

beforeAll(async () => {
  influx = influxd && (await startInflux());
  const circuit = { application: 'pipe-frost', cable: { type: 'ECflex 18T', length: '52 m' } };
  prepared = await prepareService({
    site: { id: 'depot' },
    influx: influx ? { url: influx.url } : undefined,
    circuits: { pipe: circuit, spare: circuit },
  });
  service = await runService(prepared);
});

afterAll(async () => {
  await service?.stop();
  await influx?.stop();
});

describe('a running service', () => {
  it('raises drift from what the command line imports', async () => {
    writeFileSync(join(prepared.folder, 'tests.csv'), SHEET);
    const { code, stdout } = await cli('import', 'inspections', 'tests.csv', '--json');
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ imported: 4, skipped: 0 });
    await expect
      .poll(() => service.get('/api/v1/alarms'))
      .toMatchObject([{ kind: 'insulation-resistance-drift', subject: 'pipe' }]);
    expect(await service.post('/api/v1/imports/inspections', SHEET)).toMatchObject({ skipped: 4 });
    const { inspections } = await service.get('/api/v1/circuits/pipe/insulation');
    expect(inspections.status).toBe('falling');
  });

  it('names the cell and the option of an ambiguous upload, and previews it', async () => {
    const path = '/api/v1/imports/inspections?dryRun=true';
    const sheet = 'Circuit,Date,IR\nspare,03/04/2024,900';
    const refused = await service.request('POST', path, sheet);
    expect(refused.status).toBe(400);
    expect((await refused.json()).problems).toMatchObject([{ key: 'B2', option: 'dateOrder' }]);
    const { records } = await service.post(`${path}&dateOrder=mdy`, sheet);
    expect(records).toMatchObject([{ date: '2024-03-04', verdict: 'pass' }]);
    expect(await service.get('/api/v1/inspections?circuit=spare')).toEqual([]);
  });

  it('fills a column down when the command line or an upload asks for it', async () => {
    const sheet = 'Circuit,Date,IR\nspare,2023-10-14,900\n,2024-10-14,800';
    const filled = { records: [{ circuit: 'spare' }, { circuit: 'spare', date: '2024-10-14' }] };
    const path = '/api/v1/imports/inspections?dryRun=true';
    const refused = await service.request('POST', path, sheet);
    expect((await refused.json()).problems).toMatchObject([{ key: 'A3', option: 'fillDown' }]);
    expect(await service.post(`${path}&fillDown=circuit`, sheet)).toMatchObject(filled);

    writeFileSync(join(prepared.folder, 'grouped.csv'), sheet);
    const flags = ['--dry-run', '--json', '--fill-down', 'circuit'];
    const { stdout } = await cli('import', 'inspections', 'grouped.csv', ...flags);
    expect(JSON.parse(stdout)).toMatchObject(filled);
  });

  it('takes exactly 12,000 rows in an upload, and skips bad ones on request', async () => {
    const path = '/api/v1/imports/inspections?dryRun=true&skipBadRows=true';
    const sheet = `Circuit,Date,IR\nspare,soon,9\n${'spare,2023-10-14,900\n'.repeat(11_999)}`;
    expect(await service.post(path, sheet)).toMatchObject({
      imported: 1,
      skipped: 11_998,
      leftOut: 1,
      problems: [{ key: 'B2', message: expect.stringContaining('"soon" is not a date') }],
    });
    const refused = await service.request('POST', path, `${sheet}spare,2023-10-14,900`);
    expect((await refused.json()).error).toContain('more than the limit of 12000 rows');
  });

  it('says how to send a sheet that came in a form', async () => {
    const headers = { 'content-type': 'multipart/form-data; boundary=x' };
    const refused = await service.request('POST', '/api/v1/imports/inspections', SHEET, headers);
    expect(refused.status).toBe(415);
    expect((await refused.json()).error).toContain('--data-binary');
  });

  it('has a confirmed inspection and its correction after a power cut', async () => {
    const body = { circuit: 'spare', date: '2024-10-14', insulationResistance: 12 };
    const { id, verdict } = await service.post('/api/v1/inspections', body);
    const change = { reason: 'typo', insulationResistance: '1.2 GΩ' };
    await service.post(`/api/v1/inspections/${id}/corrections`, change);
    await service.stop('SIGKILL');
    service = await runService(prepared);
    const { history } = await service.get(`/api/v1/inspections/${id}`);
    expect(verdict).toBe('fail');
    expect(history.map((each) => each.insulationResistance)).toEqual([12, 1200]);
  });

  it.skipIf(!influxd)('sends inspections to InfluxDB', async () => {
    await service.post('/api/v1/inspections', { circuit: 'pipe', insulationResistance: 77 });
    await expect
      .poll(() => influx.query('SELECT * FROM inspection WHERE insulationResistance = 77'))
      .toMatchObject([{ site: 'depot', circuit: 'pipe', withdrawn: false }]);
  });

  it('serves reports, and takes a circuit schedule without a restart', async () => {
    const report = await service.request('GET', '/api/v1/reports/pre-season?format=csv');
    expect(report.headers.get('content-disposition')).toMatch(/depot-pre-season-.*\.csv/);
    expect(await report.text()).toMatch(/\npipe,.*,unproven,/);
    expect(await service.post('/api/v1/imports/circuits', SCHEDULE)).toMatchObject({ imported: 1 });
    const due = await service.get('/api/v1/maintenance/due');
    expect(due).toContainEqual(expect.objectContaining({ circuit: 'drain-2', lastDate: null }));
  });
});

describe('the command line', () => {
  it('adds circuits to the site file, and keeps the earlier one', async () => {
    writeFileSync(join(prepared.folder, 'more.csv'), SCHEDULE.replace('Drain 2', 'drain-3'));
    const before = readFileSync(prepared.siteFile, 'utf8');
    expect((await cli('import', 'circuits', 'more.csv')).stdout).toContain('Imported 1 circuit.');
    expect(readFileSync(prepared.siteFile, 'utf8')).toContain('  drain-3:');
    expect(readFileSync(`${prepared.siteFile}.previous`, 'utf8')).toBe(before);
  });

  it('writes a report in the form that the ending asks for', async () => {
    expect((await cli('report', 'energy', '--out', 'energy.PDF')).code).toBe(0);
    expect(readFileSync(join(prepared.folder, 'energy.PDF'), 'latin1')).toMatch(/^%PDF-/);
    const refused = await cli('report', 'energy', '--out', 'energy.doc');
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining('must end in .pdf') });
    expect(existsSync(join(prepared.folder, 'energy.doc'))).toBe(false);
  });
});
