import type { CircuitDescription, PlantDescription } from '../description.js';
import { Random } from '../random.js';
import { constantWattagePipe, selfLimitingPipe } from './fleet-designs.js';
import { withDeviations } from './parts.js';

const CIRCUITS_PER_DEVICE = 4;
const SEED = 1;

type Wiring = Pick<CircuitDescription, 'roles' | 'switching'>;
const WATCHED: Wiring = { roles: ['current', 'voltage', 'temperature', 'demand'] };
const SWITCHED: Wiring = {
  roles: ['current', 'voltage', 'temperature'],
  switching: { kind: 'relay' },
};

export interface LoadSize {
  buses: number;
  devicesPerBus: number;
  /** Each pipe has a relay for the service to switch, in place of a thermostat. */
  switched?: boolean;
}

/** Frost pipes in steady cold, four to a device, all read in one block of 20 registers. */
export function loadPlant({ buses, devicesPerBus, switched }: LoadSize): PlantDescription {
  const random = new Random(SEED);
  const perBus = devicesPerBus * CIRCUITS_PER_DEVICE;
  const circuits = Array.from({ length: buses * perBus }, (_, index): CircuitDescription => {
    const design = index % 3 === 2 ? selfLimitingPipe : constantWattagePipe;
    return {
      ...design(`pipe-${index + 1}`, random),
      surroundings: 'outdoor',
      gateway: `bus-${Math.floor(index / perBus) + 1}`,
      ...(switched ? SWITCHED : WATCHED),
    };
  });
  return {
    site: { id: 'load', name: 'Load test (simulated)', timezone: 'UTC' },
    seed: SEED,
    weather: { fixedC: -10 },
    voltageWander: 0.03,
    hardware: 'compact',
    circuits: withDeviations(circuits, SEED),
  };
}
