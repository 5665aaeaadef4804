// CPU and memory in steady running. Each process has a plant of its own.
import assert from 'node:assert/strict';
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { startProcess, waitFor } from '../../support/processes.js';
import {
  DEVICES_PER_BUS,
  endLater,
  POLL_MS,
  prepareSite,
  startPlant,
  startService,
  withCleanUp,
} from './rig.js';
import { percentile, watchUsage } from './usage.js';

/** Garbage collection alone moves resident memory by a few percent. */
const FLAT_WITHIN = 0.05;
/** A process that did less of its work than this was not measured at the stated load. */
const LEAST_SHARE_OF_POLLS = 0.97;

const percent = ({ cpuPercent }) => `${cpuPercent.toFixed(2)} % of a core`;
const megabytes = (mb) => `${Math.round(mb)} MB`;
const total = (items, key) => items.reduce((sum, item) => sum + item[key], 0);

/** Measures a process, and how much of the expected polling its plant saw meanwhile. */
async function watchAtWork(pid, plant, { minutes }) {
  const before = await plant.traffic();
  const usage = await watchUsage(pid, 60 * minutes);
  const requests = (await plant.traffic()).requests - before.requests;
  const devices = Object.keys(plant.ports).length * DEVICES_PER_BUS;
  const share = requests / devices / ((60_000 * minutes) / POLL_MS);
  if (share < LEAST_SHARE_OF_POLLS) console.warn(`Only ${Math.round(100 * share)} % was polled.`);
  return { ...usage, keptUp: share >= LEAST_SHARE_OF_POLLS };
}

async function expectInInflux(influx, db, circuits) {
  const statement = 'SHOW TAG VALUES FROM circuit WITH KEY = circuit';
  const arrived = async () => (await influx.query(statement, { db })).length === circuits;
  await waitFor(`every circuit in the database ${db}`, arrived);
}

async function startBareLoop(plant, influx) {
  const settings = {
    ports: Object.values(plant.ports),
    devicesPerBus: DEVICES_PER_BUS,
    pollMs: POLL_MS,
    influxUrl: influx.url,
    database: 'bare',
  };
  const script = fileURLToPath(new URL('bare-loop.js', import.meta.url));
  const loop = endLater(startProcess(process.execPath, [script, JSON.stringify(settings)]));
  await loop.waitForOutput(/polling/);
  return loop.child.pid;
}

async function measureBareLoop(pid, plant, options) {
  await pause(1000 * options.warmUp);
  const usage = await watchAtWork(pid, plant, options);
  await expectInInflux(options.influx, 'bare', plant.description.circuits.length);
  return usage;
}

async function measureService(service, plant, options) {
  const circuits = plant.description.circuits.length;
  let changes = 0;
  const socket = await service.listen((message) => (changes += message.circuits.length));
  await pause(1000 * options.warmUp);
  const warm = await service.get('/buses');
  const usage = await watchAtWork(service.pid, plant, options);
  const buses = await service.get('/buses');

  assert.equal(socket.readyState, socket.OPEN, 'The WebSocket was dropped');
  assert.ok(changes > 2 * circuits, 'The WebSocket carried no changes');
  assert.deepEqual(await service.get('/alarms'), [], 'A healthy plant raised alarms');
  const views = await service.get('/circuits');
  assert.ok(views.every(({ readings }) => readings.current.quality === 'good'));
  await expectInInflux(options.influx, service.database, circuits);
  const skipped = total(buses, 'skippedCycles');
  const cycles = total(buses, 'cycles') + skipped;
  const skippedAtStart = total(warm, 'skippedCycles');
  const heating = views.filter((view) => view.heating).length;
  return { ...usage, heating, cycles, skipped, skippedAtStart, startMs: service.startMs };
}

let thousand;

/** The two run side by side, so that whatever else loads the machine weighs on both. */
function measureThousand(options) {
  thousand ??= withCleanUp(async () => {
    const [plant, twin] = [await startPlant(1000), await startPlant(1000)];
    const running = await startService(await prepareSite(plant, options.influx));
    const barePid = await startBareLoop(twin, options.influx);
    const [service, bare] = await Promise.all([
      measureService(running, plant, options),
      measureBareLoop(barePid, twin, options),
    ]);
    return { service, bare };
  });
  return thousand;
}

function soakRow({ residentMb }, minutes) {
  const quarter = residentMb.length / 4;
  const quarters = [0, 1, 2, 3].map((index) =>
    percentile(residentMb.slice(index * quarter, (index + 1) * quarter), 50),
  );
  return {
    measure: `  median in each quarter of ${minutes} min`,
    result: `${quarters.map(Math.round).join(', ')} MB`,
    target: `flat, within ${100 * FLAT_WITHIN} %`,
    met: quarters[3] <= quarters[0] * (1 + FLAT_WITHIN),
  };
}

export async function loadRows(options) {
  const { service, bare } = await measureThousand(options);
  const ratio = service.cpuPercent / bare.cpuPercent;
  return [
    {
      measure: 'Bare loop, 1,000 circuits',
      result: `${percent(bare)}, ${megabytes(bare.peakMb)}`,
    },
    {
      measure: 'CPU, 1,000 circuits',
      result: `${percent(service)}, ${ratio.toFixed(2)} ×`,
      target: 'at most 1.6 × the bare loop',
      met: ratio <= 1.6 && service.keptUp,
    },
    {
      measure: 'Peak memory, 1,000 circuits',
      result: megabytes(service.peakMb),
      target: 'at most 200 MB',
      met: service.peakMb <= 200,
    },
    soakRow(service, options.minutes),
  ];
}

export async function scaleRows(options) {
  const { service: small } = await measureThousand(options);
  const plant = await startPlant(10_000);
  const running = await startService(await prepareSite(plant, options.influx));
  const large = await measureService(running, plant, options);
  const ratio = large.cpuPercent / small.cpuPercent;
  return [
    {
      measure: 'Skipped bus cycles, 10,000 circuits',
      result: `${large.skipped} of ${large.cycles}, ${large.skippedAtStart} of them in the warm-up`,
      target: 'none',
      met: large.skipped === 0 && large.keptUp,
    },
    {
      measure: 'CPU, 10,000 circuits',
      result: `${percent(large)}, ${ratio.toFixed(1)} ×`,
      target: 'at most 11 × that of 1,000',
      met: ratio <= 11 && large.keptUp,
    },
    {
      measure: 'Peak memory, 10,000 circuits',
      result: megabytes(large.peakMb),
      target: 'at most 500 MB',
      met: large.peakMb <= 500,
    },
    soakRow(large, options.minutes),
    { measure: 'Start, 10,000 circuits', result: `${(large.startMs / 1000).toFixed(1)} s` },
  ];
}

export async function switchedRows(options) {
  const plant = await startPlant(1000, { switched: true });
  const running = await startService(await prepareSite(plant, options.influx));
  const service = await measureService(running, plant, options);
  assert.ok(service.heating > 0, 'No relay was switched on');
  return [
    {
      measure: '1,000 switched circuits',
      result: `${percent(service)}, ${megabytes(service.peakMb)}, ${service.skipped} skipped cycles`,
    },
  ];
}
