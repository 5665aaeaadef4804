import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { freezer, garagePipe } from '../design/support.js';
import { runCli } from '../support/cli.js';
import { startService } from '../support/service.js';

let service;

beforeAll(async () => {
  service = await startService({
    site: { id: 'annex', units: 'us' },
    cables: { 'Acme 5': { technology: 'constant-wattage', output: 5 } },
    circuits: {
      weak: {
        application: 'pipe-frost',
        cable: { type: 'Acme 5', length: 52 },
        pipe: garagePipe,
        setpoint: 5,
        minAmbient: -20,
      },
    },
  });
}, 120_000);

afterAll(() => service?.stop());

describe('the design routes', () => {
  it('run in spite of a design error, and report it as the command does', async () => {
    const report = await service.get('/api/v1/design/check');
    const { stdout } = await runCli(['check', '--json', '--site', service.siteFile]);
    expect(report.ok).toBe(false);
    expect(report).toEqual(JSON.parse(stdout));
  });

  it("list the site's own cables, and mark assumptions", async () => {
    const { cables } = await service.get('/api/v1/design/catalogue');
    expect(cables.at(-1)).toMatchObject({ name: 'Acme 5', output: 5 });
    expect(cables.find(({ name }) => name === 'ECpipeguard 25').assumed).toContain('slope');
  });

  it("size with metric values and texts in the site's units", async () => {
    const { options } = await service.post('/api/v1/design/pipe', {
      pipe: garagePipe,
      minAmbient: '-4 °F',
    });
    const option = options.find(({ cable }) => cable === 'ECflex 18T');
    expect(option.totalLength).toBe(52);
    expect(option.summary).toMatch(/^171 ft of ECflex 18T/);
  });

  it.each([
    [{ area: -1 }, 'area', /^must be at least 0.01 m²/],
    [{ roomTemperature: 25 }, 'roomTemperature', /^is above the ground temperature/],
    [{ cable: 'ECflex 11T' }, 'cable', /^unknown cable.* "ECflex 11T"/],
  ])('refuse %j by its key', async (changes, key, words) => {
    const response = await service.request('POST', '/api/v1/design/floor', {
      ...freezer,
      ...changes,
    });
    expect(response.status).toBe(400);
    expect((await response.json()).problems).toMatchObject([
      { key, message: expect.stringMatching(words) },
    ]);
  });

  it('describe their requests in the OpenAPI document', async () => {
    const { paths } = await service.get('/api/v1/openapi.json');
    const { schema } = paths['/api/v1/design/floor'].post.requestBody.content['application/json'];
    expect(schema.required).toEqual(expect.arrayContaining(['area', 'roomTemperature']));
  });
});
