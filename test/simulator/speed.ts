// Measures the figures in docs/simulator.md.
import { once } from 'node:events';
import { connect } from 'node:net';
import { loadPlant, mixedFleet, Plant, servePlant } from '../../src/simulator/index.js';

const WINTER_MINUTES = 182 * 1440;
const START_MS = Date.parse('2026-10-15');
const LOAD = { buses: 100, devicesPerBus: 25 };
const ROUNDS = 10;

async function cpuS(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

function runWinter(polled) {
  const plant = new Plant(mixedFleet(120, 1), START_MS);
  for (let minute = 0; minute < WINTER_MINUTES; minute++) {
    plant.step(60);
    if (polled) plant.poll();
  }
}

async function readBus(socket) {
  for (let unit = 1; unit <= LOAD.devicesPerBus; unit++) {
    socket.write(Buffer.from([0, 1, 0, 0, 0, 6, unit, 4, 0, 0, 0, 20]));
    await once(socket, 'data');
  }
}

async function servingCpuS() {
  const plant = new Plant(loadPlant(LOAD), START_MS);
  const servers = await servePlant(plant, { speed: 0 });
  const sockets = Object.values(servers.ports).map((port) => connect(port, '127.0.0.1'));
  async function runRounds() {
    for (let round = 0; round < ROUNDS; round++) {
      for (let tick = 0; tick < 4; tick++) plant.step(0.25);
      await Promise.all(sockets.map(readBus));
    }
  }
  await runRounds();
  const totalS = await cpuS(runRounds);
  for (const socket of sockets) socket.destroy();
  await servers.stop();
  return totalS / ROUNDS;
}

console.log(`A second of 10,000 circuits, client included: ${(await servingCpuS()).toFixed(2)} s`);
console.log(`A winter of 120 circuits: ${(await cpuS(() => runWinter(false))).toFixed(1)} s`);
console.log(`The same, polled: ${(await cpuS(() => runWinter(true))).toFixed(1)} s`);
