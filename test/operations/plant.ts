import { onTestFinished } from 'vitest';
import { startPymodbus } from '../support/pymodbus.js';
import { exampleSiteData } from '../support/site.js';

const METER = 1;
const IO = 2;
// By their labels at 230 V: 935 W and 1410 W.
const PIPE_A = 4.07;
const FLOOR_A = 6.13;

/** The example site, healthy and heating, behind pymodbus, with times that are quick to test. */
export async function startPlant() {
  const server = await startPymodbus({ units: [METER, IO] });
  onTestFinished(() => server.close());
  const plant = {
    server,
    siteData: {
      ...exampleSiteData(server.port),
      poll: '200 ms',
      history: { interval: '1 s' },
      alarms: { delay: '1 s' },
    },
    setPipeBroken: (broken) => server.setFloat(METER, 'input', 6, broken ? 0 : PIPE_A),
    setFloorTemperature: (celsius) => server.set(IO, 'input', 1, celsius * 10),
    floorRelay: async () => (await server.get(IO, 'coil', 1))[0],
  };
  for (const address of [0, 2, 4]) await server.setFloat(METER, 'input', address, 230);
  await server.setFloat(METER, 'input', 8, FLOOR_A);
  await server.set(IO, 'input', 0, [48, 49, 49]);
  await server.set(IO, 'discrete', 0, 1);
  await server.setFloat(IO, 'input', 10, 1500, 'CDAB');
  await plant.setPipeBroken(false);
  return plant;
}

export async function activeKinds(service) {
  const alarms = await service.get('/api/v1/alarms');
  return alarms.filter(({ active }) => active).map(({ kind }) => kind);
}

/** The times of all of the pipe's history. */
export async function historyTimes(service) {
  const range = 'from=1970-01-01T00:00:00Z&to=2100-01-01T00:00:00Z&points=50000';
  const { points } = await service.get(`/api/v1/circuits/pipe/history?quantity=voltage&${range}`);
  return points.map(({ time }) => Date.parse(time));
}
