// The built service against a pymodbus server laid out as an SDM630 and an I/O module.
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { influxd, startInflux } from '../support/influxd.js';
import { waitFor } from '../support/processes.js';
import { pymodbus, startPymodbus } from '../support/pymodbus.js';
import { runService, startService } from '../support/service.js';
import { exampleSiteData } from '../support/site.js';

const METER = 1;
const IO = 2;
// By their labels at 230 V: 935 W and 1410 W.
const PIPE_A = 4.07;
const FLOOR_A = 6.13;

describe.skipIf(!pymodbus || !influxd)('heatwarden run', () => {
  let plant, influx, service;

  const setCurrent = (phase, amperes) => plant.setFloat(METER, 'input', 4 + 2 * phase, amperes);
  const setTemperature = (input, celsius) => plant.set(IO, 'input', input - 1, celsius * 10);
  const setInsulation = (megohms) => plant.setFloat(IO, 'input', 10, megohms, 'CDAB');
  const activeAlarms = async () =>
    (await service.get('/api/v1/alarms'))
      .filter(({ active }) => active)
      .map(({ kind, subject }) => `${kind} ${subject}`);
  const storedTimes = async (from = '') =>
    (await service.get(`/api/v1/circuits/pipe/history?quantity=voltage&from=${from}`)).points.map(
      ({ time }) => Date.parse(time),
    );
  const sentTimes = async () =>
    (await influx.query("SELECT voltage FROM circuit WHERE circuit = 'pipe'")).map(
      ({ time }) => time,
    );

  /** Lets the service record this many more seconds, which is well past the alarm delay. */
  async function watchFor(intervals) {
    const target = (await storedTimes()).length + intervals;
    await waitFor('more history', async () => (await storedTimes()).length >= target);
  }

  beforeAll(async () => {
    [plant, influx] = await Promise.all([startPymodbus({ units: [METER, IO] }), startInflux()]);
    for (const address of [0, 2, 4]) await plant.setFloat(METER, 'input', address, 230);
    await Promise.all([setCurrent(1, PIPE_A), setCurrent(2, FLOOR_A)]);
    await plant.set(IO, 'input', 0, [48, 49, 49]);
    await plant.set(IO, 'discrete', 0, 1);
    await setInsulation(1500);
    service = await startService({
      ...exampleSiteData(plant.port),
      poll: '200 ms',
      history: { interval: '1 s' },
      alarms: { delay: '1 s' },
      influx: { url: influx.url, database: 'heatwarden' },
    });
    await service.waitUntilHealthy();
  });

  afterAll(() => Promise.all([service?.stop(), plant?.close(), influx?.stop()]));

  it('shows each reading with its time and quality', async () => {
    await expect
      .poll(() => service.get('/api/v1/circuits/pipe'))
      .toMatchObject({
        name: 'Loading bay water',
        application: 'pipe-frost',
        status: 'heating',
        readings: {
          current: { value: PIPE_A, quality: 'good', time: expect.stringMatching(/^2\d{3}-.*Z$/) },
          temperature: { value: 4.8, quality: 'good' },
          insulationResistance: { value: 1500, quality: 'good' },
        },
      });
  });

  it('raises nothing on a healthy site, whether its thermostat calls or is satisfied', async () => {
    await watchFor(3);
    await plant.set(IO, 'discrete', 0, 0);
    await Promise.all([setCurrent(1, 0), setTemperature(1, 6)]);
    await watchFor(3);
    expect(await service.get('/api/v1/alarms')).toEqual([]);
    expect((await service.get('/api/v1/circuits/pipe')).status).toBe('idle');
  });

  it('flags an open cable, and clears it when the circuit heats again', async () => {
    await Promise.all([plant.set(IO, 'discrete', 0, 1), setTemperature(1, 4.5)]);
    await expect.poll(activeAlarms).toEqual(['circuit-failed pipe']);
    await setCurrent(1, PIPE_A);
    await expect.poll(activeAlarms).toEqual([]);
  });

  it('flags a low insulation resistance', async () => {
    await setInsulation(4);
    await expect.poll(activeAlarms).toEqual(['insulation-resistance-low pipe']);
    await setInsulation(1500);
    await expect.poll(activeAlarms).toEqual([]);
  });

  it('flags a running reserve', async () => {
    await Promise.all([setCurrent(3, FLOOR_A), setTemperature(2, 2.5), setTemperature(3, 2.5)]);
    await expect.poll(activeAlarms).toContain('reserve-active freezer');
  });

  it('shows a lost gateway as missing values and one alarm, and recovers', async () => {
    const before = await activeAlarms();
    await plant.stop();
    await expect.poll(activeAlarms).toContain('bus-offline panel');
    expect((await activeAlarms()).toSorted()).toEqual([...before, 'bus-offline panel'].toSorted());
    expect(await service.get('/api/v1/circuits/pipe')).toMatchObject({
      status: 'unknown',
      readings: { current: { value: null, quality: 'bad' } },
    });
    await plant.start();
    await expect.poll(activeAlarms).not.toContain('bus-offline panel');
  });

  it('keeps an alarm standing while its gateway is dead, and ends it only on a reading', async () => {
    const failure = async () =>
      (await service.get('/api/v1/alarms')).find(
        ({ kind, subject, active }) => active && kind === 'circuit-failed' && subject === 'pipe',
      );
    await setCurrent(1, 0);
    const { id } = await waitFor('the alarm', failure);
    const steps = async () =>
      (await influx.query(`SELECT "event", "active" FROM alarm WHERE id = '${id}'`))
        .map(({ event }) => event)
        .filter((event) => event === 'raised' || event === 'cleared');

    await plant.stop();
    await expect.poll(activeAlarms).toContain('bus-offline panel');
    await service.stop();
    service = await runService(service);
    await service.waitUntilHealthy();
    expect(await failure()).toMatchObject({ id });

    await plant.start();
    await expect.poll(activeAlarms).not.toContain('bus-offline panel');
    await watchFor(3);
    expect(await failure()).toMatchObject({ id });
    const before = await steps();
    expect(before.at(-1)).toBe('raised');

    await setCurrent(1, PIPE_A);
    await expect.poll(steps).toEqual([...before, 'cleared']);
  });

  it('fills InfluxDB without a gap after both it and the service were restarted', async () => {
    await expect.poll(async () => (await sentTimes()).length).toBeGreaterThan(0);
    await influx.stop();
    await watchFor(3);
    await service.stop();
    service = await runService(service);
    await watchFor(2);
    expect((await service.get('/api/v1/system')).influx).toMatchObject({ state: 'unreachable' });

    const stored = await storedTimes();
    await influx.start();
    await expect.poll(async () => (await sentTimes()).slice(0, stored.length)).toEqual(stored);
    const [first] = await influx.query(
      "SELECT * FROM circuit WHERE circuit = 'pipe' AND current > 0 LIMIT 1",
    );
    expect(first).toMatchObject({
      site: 'depot',
      application: 'pipe-frost',
      current: PIPE_A,
      current_max: PIPE_A,
      voltage: 230,
    });
  });

  it('never wrote on the bus', async () => {
    expect(await plant.functionCodes()).toEqual([2, 4]);
  });
});
