// The built service and command line, with a real InfluxDB.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { influxd, startInflux } from '../support/influxd.js';
import { startService } from '../support/service.js';

describe.skipIf(!influxd)('an inspection', () => {
  let influx, service;
  const record = (keys) => service.post('/api/v1/inspections', keys);
  const pointsOf = (circuit) =>
    influx.query(`SELECT * FROM inspection WHERE circuit = '${circuit}'`);

  beforeAll(async () => {
    influx = await startInflux();
    const pipe = { application: 'pipe-frost', cable: { type: 'ECflex 18T', length: '52 m' } };
    service = await startService({
      site: { id: 'depot', timezone: 'Europe/Copenhagen' },
      influx: { url: influx.url },
      circuits: { a: pipe, b: pipe, c: pipe },
    });
  });

  afterAll(() => Promise.all([service?.stop(), influx?.stop()]));

  it('arrives at local noon of its date, in metric units and with its text', async () => {
    const text = { inspector: 'Søren, "the elder"', notes: 'Wet box; R=56,9 Ω' };
    const readings = { insulationResistance: '1.2 GΩ', resistance: 56.9, temperature: '50 °F' };
    await record({ circuit: 'a', date: '2024-10-14', ...readings, ...text });
    await expect
      .poll(() => pointsOf('a'))
      .toMatchObject([
        {
          time: Date.parse('2024-10-14T12:00+02:00'),
          site: 'depot',
          date: '2024-10-14',
          insulationResistance: 1200,
          resistance: 56.9,
          temperature: expect.closeTo(10),
          withdrawn: false,
          ...text,
        },
      ]);
  });

  it('is marked as withdrawn beside its correction, also one made in an outage', async () => {
    const { id } = await record({ circuit: 'b', date: '2024-10-14', insulationResistance: 12 });
    await expect.poll(() => pointsOf('b')).toHaveLength(1);
    await influx.stop();
    const change = { reason: 'typo', insulationResistance: 1200 };
    await service.post(`/api/v1/inspections/${id}/corrections`, change);
    await influx.start();
    await expect
      .poll(() => pointsOf('b'))
      .toMatchObject([
        { insulationResistance: 12, withdrawn: true },
        { insulationResistance: 1200, withdrawn: false },
      ]);
  });

  it('arrives from a sheet that the command line imports', async () => {
    const sheet = 'Circuit,Date,Insulation resistance (MΩ)\nc,2022-10-14,950\nc,2023-10-14,420';
    writeFileSync(join(service.folder, 'tests.csv'), sheet);
    const imported = await runCli(['import', 'inspections', 'tests.csv'], { cwd: service.folder });
    expect(imported).toMatchObject({ code: 0 });
    await expect
      .poll(() => pointsOf('c'))
      .toMatchObject([
        { date: '2022-10-14', insulationResistance: 950 },
        { date: '2023-10-14', insulationResistance: 420 },
      ]);
  });
});
