import type { CircuitDescription, PlantDescription } from '../description.js';
import { Random } from '../random.js';
import { constantWattagePipe, selfLimitingPipe } from './fleet-designs.js';
import { withDeviations } from './parts.js';

const CIRCUITS_PER_DEVICE = 4;
const SEED = 1;

export interface LoadSize {
  buses: number;
  devicesPerBus: number;
}

/** Frost pipes in steady cold, four to a device, all read in one block of 20 registers. */
export function loadPlant({ buses, devicesPerBus }: LoadSize): PlantDescription {
  const random = new Random(SEED);
  const perBus = devicesPerBus * CIRCUITS_PER_DEVICE;
  const circuits = Array.from({ length: buses * perBus }, (_, index): CircuitDescription => {
    const design = index % 3 === 2 ? selfLimitingPipe : constantWattagePipe;
    return {
      ...design(`pipe-${index + 1}`, random),
      surroundings: 'outdoor',
      gateway: `bus-${Math.floor(index / perBus) + 1}`,
      roles: ['current', 'voltage', 'temperature', 'demand'],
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
