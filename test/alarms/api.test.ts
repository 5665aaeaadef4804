import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { pymodbus, startPymodbus } from '../support/pymodbus.js';
import { runService, startService } from '../support/service.js';
import { exampleSiteData } from '../support/site.js';

const COMMENT = '=1+1, "Ærø" called\nsecond line';

// One service lives through these tests, in order.
describe.skipIf(!pymodbus)('alarms over HTTP', () => {
  let panel;
  let service;
  let id;
  const alarm = () => service.get(`/api/v1/alarms/${id}`);
  const log = (query) => service.get(`/api/v1/alarms/log?${new URLSearchParams(query)}`);
  const setMegohms = (value) => panel.setFloat(2, 'input', 10, value, 'CDAB');

  beforeAll(async () => {
    panel = await startPymodbus({ units: [1, 2] });
    await setMegohms(4);
    const data = { ...exampleSiteData(panel.port), zones: {} };
    const pipe = { ...data.circuits.pipe, points: { insulationResistance: 'io.riso' } };
    const quick = { poll: '200 ms', alarms: { delay: '1 s' } };
    service = await startService({ ...data, ...quick, circuits: { pipe } });
  });

  afterAll(async () => {
    await service?.stop();
    await panel?.close();
  });

  test('a fault is listed', async () => {
    await expect
      .poll(() => service.get('/api/v1/alarms'))
      .toMatchObject([
        { kind: 'insulation-resistance-low', subject: 'pipe', state: 'unacknowledged' },
      ]);
    [{ id }] = await service.get('/api/v1/alarms');
  });

  test.each([
    ['POST', 'alarms/nothing/acknowledge', {}, 404, /no alarm/],
    ['POST', 'alarms/acknowledge', { ids: ['ID', 'nothing'] }, 404, /no alarm/],
    [
      'POST',
      'alarms/ID/acknowledge',
      { comment: 'x'.repeat(2001) },
      400,
      /^comment: must be at most 2000 characters long$/,
    ],
    ['POST', 'alarms/ID/shelve', {}, 400, /^Give either "duration"/],
    [
      'POST',
      'alarms/ID/shelve',
      { duration: '31 d' },
      400,
      /^duration: must be at most 30 d, not 31 d$/,
    ],
    [
      'POST',
      'alarms/ID/shelve',
      { until: '2001-01-01' },
      400,
      /^until: must lie within the next 30 days/,
    ],
    ['POST', 'alarms/outputs/test', {}, 400, /no light/],
    ['PUT', 'circuits/pip/out-of-service', {}, 404, /pipe/],
    ['GET', 'alarms/log?kind=fire', undefined, 400, /^kind: unknown value "fire"/],
    [
      'GET',
      'alarms/load?from=2026-02-01&to=2026-01-01',
      undefined,
      400,
      /^from: must not be after/,
    ],
  ])('%s %s is refused, and changes nothing', async (method, path, body, status, message) => {
    const filled = body && JSON.parse(JSON.stringify(body).replace('ID', id));
    const response = await service.request(method, `/api/v1/${path.replace('ID', id)}`, filled);
    expect([response.status, (await response.json()).error]).toEqual([
      status,
      expect.stringMatching(message),
    ]);
    expect((await alarm()).steps).toHaveLength(1);
  });

  test('it can be shelved and taken out of service, and comes back', async () => {
    const path = '/api/v1/circuits/pipe/out-of-service';
    const shelved = await service.post(`/api/v1/alarms/${id}/shelve`, { duration: '8 h' });
    expect(Date.parse(shelved.shelf.until) - Date.parse(shelved.shelf.at)).toBe(8 * 3_600_000);
    await service.json('POST', `/api/v1/alarms/${id}/unshelve`);
    const out = await service.json('PUT', path, { comment: 'Pipe work' });
    expect(out.status).toBe('out-of-service');
    await service.json('PUT', path, { outOfService: false });
    expect((await alarm()).state).toBe('unacknowledged');
  });

  test('an acknowledgement that was confirmed outlives kill -9', async () => {
    await service.post(`/api/v1/alarms/${id}/acknowledge`, { comment: COMMENT });
    await service.stop('SIGKILL');
    service = await runService(service);
    await service.waitUntilHealthy();
    await service.post('/api/v1/alarms/acknowledge', { ids: [id], comment: 'Too late' });
    expect(await service.get('/api/v1/alarms')).toMatchObject([
      { id, state: 'acknowledged', acknowledgement: { comment: COMMENT } },
    ]);
  });

  test('its whole life is in the log and the audit trail', async () => {
    await setMegohms(900);
    await expect.poll(() => service.get('/api/v1/alarms')).toEqual([]);
    expect((await alarm()).steps.map(({ action }) => action).join(' ')).toBe(
      'raised shelved unshelved out-of-service in-service acknowledged commented cleared',
    );
    expect(JSON.stringify(await service.get('/api/v1/audit'))).toContain('Pipe work');
    const load = await service.get('/api/v1/alarms/load');
    expect(load.worstOffenders).toContainEqual(
      expect.objectContaining({ subject: 'pipe', count: 1 }),
    );
    const late = await service.request('POST', `/api/v1/alarms/${id}/shelve`, { duration: '1 h' });
    expect(late.status).toBe(409);
  });

  test.each([
    [{ search: 'ærø LOADING' }, 1],
    [{ search: 'ærø freezer' }, 0],
    [{ search: "'; --" }, 0],
    [{ search: '' }, 1],
    [{ kind: 'stuck-on' }, 0],
    [{ to: '2001-01-01' }, 0],
    [{ from: '2001-01-01' }, 1],
    [{ from: '2201-01-01' }, 0],
  ])('the log filtered by %j holds %d', async (query, count) => {
    const { total, alarms } = await log({ ...query, subject: 'pipe' });
    expect([total, alarms.length]).toEqual([count, count]);
  });

  test('the CSV keeps a comment as text, and has local times', async () => {
    const response = await service.request('GET', '/api/v1/alarms/log?format=csv&subject=pipe');
    const raised = new Date((await alarm()).raisedAt);
    expect(parse(await response.text(), { columns: true, bom: true })).toMatchObject([
      {
        Name: 'Loading bay water',
        Comment: `'${COMMENT}`,
        Advice: expect.stringContaining('Have an electrician test'),
        'All remarks': expect.stringMatching(
          /out-of-service by .*: Pipe work.*commented by .*: Too late$/s,
        ),
        'Raised (Europe/Copenhagen)': raised.toLocaleString('sv', {
          timeZone: 'Europe/Copenhagen',
        }),
      },
    ]);
  });
});
