// What stands around the blank building: its panel, its papers, and a phone.
import { z } from 'zod';
import { lookUp } from '../server/http/errors.js';
import { Download, route, type Route } from '../server/http/route.js';
import type { Plant } from '../simulator/index.js';
import { BLANK_SCHEDULE } from './blank-schedule.js';
import type { Receiver } from './receiver.js';

const positions = { on: true, off: false, auto: undefined } as const;
type Position = keyof typeof positions;

export interface BuildingView {
  /** The Modbus TCP gateway, as `host:port`. */
  gateway: string;
  /** What the devices' labels say. */
  devices: { unit: number; model: string }[];
  /** The hand-off-auto switches in the panel. */
  circuits: { id: string; name: string; position: Position; sensors: string[] }[];
  /** It takes ntfy messages at its address. The newest comes first. */
  phone: { url: string; messages: Receiver['messages'] };
}

const labels = {
  'eastron-sdm630': 'Eastron SDM630',
  'eletechsup-r4dcb08': 'R4DCB08',
  'waveshare-io-8': 'Waveshare IO 8CH',
} as const;

function devicesOf(plant: Plant): BuildingView['devices'] {
  return plant.devices.map(({ unit, profile }) => ({
    unit,
    model: profile ? labels[profile] : 'No label',
  }));
}

/** Sensors do not move when a circuit is switched, so their terminals are marked. */
function sensorsOf(plant: Plant, id: string): string[] {
  return plant.devices.flatMap(({ unit, points }) =>
    points
      .filter(({ circuit, role }) => circuit === id && ['temperature', 'ambient'].includes(role))
      .map(
        ({ name, role }) =>
          `${name} of unit ${unit} ${role === 'ambient' ? 'in the air' : 'on the pipe'}`,
      ),
  );
}

export function blankRoutes(plant: Plant, gateway: string, phone: Receiver): Route[] {
  const sorted = plant.description.circuits.toSorted((a, b) => a.id.localeCompare(b.id));
  const circuits = new Map<string, BuildingView['circuits'][number]>(
    sorted.map(({ id, name = id }) => [
      id,
      { id, name, position: 'auto', sensors: sensorsOf(plant, id) },
    ]),
  );
  const view = (): BuildingView => ({
    gateway,
    devices: devicesOf(plant),
    circuits: [...circuits.values()],
    phone: { url: phone.url, messages: phone.messages },
  });
  return [
    route({
      method: 'get',
      path: '/api/v1/demo/building',
      role: 'viewer',
      summary: "Look at the simulated building's panel and phone",
      returns:
        '{gateway, devices: [{unit, model}], circuits: [{id, name, position, sensors}], phone: {url, messages}}',
      handle: view,
    }),
    route({
      method: 'get',
      path: '/api/v1/demo/schedule',
      role: 'viewer',
      summary: "Download the simulated building's circuit schedule",
      returns: 'A CSV file.',
      handle: () => new Download('text/csv; charset=utf-8', BLANK_SCHEDULE, 'schedule.csv'),
    }),
    route({
      method: 'put',
      path: '/api/v1/demo/switches/:id',
      role: 'operator',
      summary: "Turn a circuit's switch in the simulated panel",
      returns: 'The same as GET /api/v1/demo/building.',
      body: z.strictObject({ position: z.enum(['on', 'off', 'auto']) }),
      handle({ params, body }) {
        const circuit = lookUp('circuit', circuits, params.id);
        circuit.position = body.position;
        plant.switchByHand(circuit.id, positions[body.position]);
        return view();
      },
    }),
  ];
}
