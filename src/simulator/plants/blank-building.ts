import type { Role } from '../../readings/roles.js';
import type { CircuitDescription, PlantDescription } from '../description.js';
import { FOAM_W_PER_MK, METERED, metalPipe, withDeviations } from './parts.js';

const SEED = 17;
const WITH_CONTACT: Role[] = [...METERED, 'demand'];
const WITH_SENSOR: Role[] = [...WITH_CONTACT, 'temperature'];

/** In the order in which they are wired to the channels, which is not that of their schedule. */
const circuits: CircuitDescription[] = [
  {
    id: 'th-03',
    name: 'Sprinkler main',
    application: 'pipe-frost',
    cable: { type: 'ECpipeguard 25', lengthM: 68 },
    breakerA: 16,
    pipe: metalPipe('DN100', 64, 40),
    surroundings: 'garage',
    roles: [...WITH_SENSOR, 'ambient'],
  },
  {
    id: 'th-01',
    name: 'Cold water, car park',
    application: 'pipe-frost',
    cable: { type: 'ECflex 18T', lengthM: 52 },
    breakerA: 10,
    pipe: metalPipe('DN40', 50, 30),
    surroundings: 'garage',
    roles: WITH_SENSOR,
  },
  {
    id: 'th-05',
    name: 'Bin store tap',
    application: 'pipe-frost',
    cable: { type: 'ECflex 10T', lengthM: 20 },
    breakerA: 6,
    pipe: metalPipe('DN20', 19, 20),
    roles: WITH_SENSOR,
  },
  {
    id: 'th-02',
    name: 'Roof tank feeds',
    application: 'pipe-frost',
    cable: { type: 'ECflex 10T', lengthM: 40, count: 3 },
    breakerA: 10,
    pipe: metalPipe('DN40', 114, 40),
    roles: WITH_SENSOR,
  },
  {
    id: 'th-06',
    name: 'Gutter over the entrance',
    application: 'roof-gutter',
    cable: { type: 'ECiceguard 18', lengthM: 48 },
    breakerA: 16,
    roles: WITH_CONTACT,
  },
  {
    id: 'th-04',
    name: 'Showers hot water',
    application: 'hot-water',
    cable: { type: 'EChotwatt 70', lengthM: 34 },
    breakerA: 16,
    pipe: metalPipe('DN20', 32, 50, FOAM_W_PER_MK),
    roles: WITH_SENSOR,
  },
];

/** An office block on a mild day: its frost circuits rest until someone switches them on. */
export function blankBuilding(): PlantDescription {
  return {
    site: { id: 'mill-lane', name: 'Mill Lane offices (simulated)', timezone: 'Europe/London' },
    seed: SEED,
    weather: { fixedC: 7 },
    voltageWander: 0.02,
    hardware: 'stock',
    circuits: withDeviations(circuits, SEED),
  };
}
