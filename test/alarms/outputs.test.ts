import { once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';
import { pymodbus, startPymodbus } from '../support/pymodbus.js';
import { siteFrom, startSite } from '../support/site.js';
import { absent, batchOf, HOUR, operator, present, SECOND, siteData } from './rig.js';

const ALL_WELL = { light: 0, sounder: 0, healthyRelay: 1 };
const RINGING = { light: 1, sounder: 1, healthyRelay: 0 };
const SILENCED = { light: 1, sounder: 0, healthyRelay: 0 };
const ALL_OFF = { light: 0, sounder: 0, healthyRelay: 0 };

/** A site on a real relay module. Its clock moves on only when the bus has answered. */
async function start(options = {}, change = () => undefined) {
  const server = await startPymodbus({ units: [1, 2, 3] });
  const data = siteData({ light: 'io.relay1', sounder: 'io.relay2', healthyRelay: 'io.relay3' });
  data.poll = '1 s';
  data.buses.panel.tcp = server.endpoint;
  data.devices.io.points.relay3 = { table: 'coil', address: 2 };
  change(data);
  const { running, clock, logged } = startSite(data, options);
  onTestFinished(async () => {
    await running.stop();
    await server.close();
  });
  const flow = { works: true };
  const stopReading = running.keepPolling();
  running.events.on('poll', () => {
    if (flow.works)
      for (const stage of ['diagnose', 'alarms']) running.service.watchdog.passed(stage);
  });

  const alarms = () => running.service.alarms;
  async function coils() {
    const [light, sounder, healthyRelay] = await server.get(2, 'coil', 0, 3);
    return { light, sounder, healthyRelay };
  }
  async function nextSecond() {
    clock.advance(SECOND);
    if (flow.works) await once(running.events, 'poll');
  }
  const soon = (probe) => expect.poll(() => nextSecond().then(probe), { interval: 5 });
  async function wait(durationMs) {
    const untilMs = clock.now().monotonicMs + durationMs;
    await soon(() => clock.now().monotonicMs).toBeGreaterThanOrEqual(untilMs);
  }
  const say = (said) => alarms().process(batchOf(clock, said, { immediate: true }));
  return { server, data, running, logged, flow, stopReading, alarms, coils, soon, wait, say };
}

describe.skipIf(!pymodbus)('alarm outputs', () => {
  test('acknowledging stops the sounder, and the light stays until the fault goes', async () => {
    const { server, running, alarms, coils, soon, wait, say } = await start();
    await soon(coils).toEqual(ALL_WELL);
    say(present('heat-loss-high'));
    await wait(10 * SECOND);
    expect(await server.writes()).toHaveLength(1);

    say(present('reserve-active', 'freezer'));
    await soon(coils).toEqual(RINGING);
    alarms().acknowledge(alarms().list(), operator);
    await soon(coils).toEqual(SILENCED);
    say(present('circuit-failed'));
    await soon(coils).toEqual(RINGING);
    say([absent('circuit-failed'), absent('reserve-active', 'freezer')]);
    await soon(coils).toEqual(ALL_WELL);
    await soon(() => running.service.signalling.view()).toMatchObject([
      { signal: 'light', point: 'io.relay1', wanted: false, confirmed: true, problem: null },
      { wanted: false, confirmed: true },
      { wanted: true, confirmed: true },
    ]);
  });

  test('a shelf leaves the light on, and frees the all-well relay', async () => {
    const { alarms, coils, soon, say } = await start();
    say(present('circuit-failed'));
    await soon(coils).toEqual(RINGING);
    alarms().shelve(alarms().list()[0], HOUR, operator);
    await soon(coils).toEqual({ ...ALL_WELL, light: 1 });
  });

  test('a test leaves the all-well relay alone, and ends by itself', async () => {
    const { running, coils, soon } = await start();
    await soon(coils).toEqual(ALL_WELL);
    running.service.signalling.test(operator);
    await soon(coils).toEqual({ light: 1, sounder: 1, healthyRelay: 1 });
    await soon(coils).toEqual(ALL_WELL);
  });

  test('a module that has restarted is set again', async () => {
    const { server, coils, soon, say } = await start();
    say(present('circuit-failed'));
    await soon(coils).toEqual(RINGING);
    await server.set(2, 'coil', 0, [0, 0, 0]);
    await soon(coils).toEqual(RINGING);
  });

  test('a relay that will not stay is one alarm, until it does', async () => {
    const { server, running, coils, soon, wait } = await start();
    const told = [];
    running.events.on('alarm', ({ event, alarm }) => told.push(`${event}: ${alarm.message}`));
    let rounds = 0;
    await soon(async () => {
      await server.set(2, 'coil', 2, 0);
      return told.length > 0 && ++rounds;
    }).toBe(30);
    expect(told).toEqual([expect.stringMatching(/^raised: The all-well relay \(io.relay3\)/)]);
    await soon(() => told.length).toBe(2);
    await wait(10 * SECOND);
    expect([told.length, await coils()]).toEqual([2, ALL_WELL]);
  });

  test('the all-well relay holds through a reload, and drops when the service stops', async () => {
    const { server, data, running, coils, soon, wait } = await start();
    await soon(coils).toEqual(ALL_WELL);
    await running.reload(siteFrom(data));
    await wait(5 * SECOND);
    expect(await server.writes()).toHaveLength(1);
    await running.stop();
    expect(await coils()).toEqual(ALL_OFF);
  });

  test('a sounder that leaves the site file is not left ringing', async () => {
    const { data, running, coils, soon, say } = await start();
    say(present('circuit-failed'));
    await soon(coils).toEqual(RINGING);
    delete data.alarms.sounder;
    await running.reload(siteFrom(data));
    expect(await coils()).toEqual(SILENCED);
  });

  test('they ring when the flow has lost even its read node', async () => {
    const { flow, stopReading, coils, soon } = await start();
    await soon(coils).toEqual(ALL_WELL);
    flow.works = false;
    await stopReading();
    await soon(coils).toEqual(RINGING);
  });

  test('a module with a watchdog is set to drop the all-well relay after 2 min', async () => {
    const { server, soon } = await start({}, (data) => {
      data.devices.relays = { bus: 'panel', unit: 3, profile: 'wiren-board-wb-mr6c' };
      data.alarms.healthyRelay = 'relays.relay2';
    });
    await soon(() => server.get(3, 'holding', 8)).toEqual([120]);
    expect(await server.get(3, 'holding', 930, 10)).toEqual([0, 0, 0, 0, 0, 0, 0, 0, 0, 1]);
  });

  test('a dry run writes nothing, and says what it would do', async () => {
    const { server, running, logged, soon, wait, say } = await start({ dryRun: true });
    await server.set(2, 'coil', 2, 1);
    say(present('circuit-failed'));
    await soon(() => logged).toContain('info: Dry run: the sounder (io.relay2) would be on');
    await wait(5 * SECOND);
    await running.stop();
    expect(await server.writes()).toEqual([]);
  });
});
