import type { CircuitDescription, PlantDescription, ZoneDescription } from '../description.js';
import { Random, seedFor } from '../random.js';
import * as designs from './fleet-designs.js';
import { withDeviations } from './parts.js';

const CIRCUITS_PER_GATEWAY = 30;

const singleCircuits = {
  pipe: designs.constantWattagePipe,
  trace: designs.selfLimitingPipe,
  hot: designs.hotWater,
  doorway: designs.doorwayFloor,
  frame: designs.doorFrame,
  drain: designs.drainLine,
};

/** Repeated in this order, so that even a fleet of ten has every application. */
// prettier-ignore
const mix = [
  'pipe', 'trace', 'floor', 'hot', 'doorway', 'frame', 'drain', 'pipe', 'trace',
  'pipe', 'trace', 'floor', 'hot', 'pipe', 'trace', 'pipe', 'trace', 'pipe',
] as const;

/** Soundly designed circuits of every kind, on a poor supply, with real-world deviations. */
export function mixedFleet(count: number, seed: number): PlantDescription {
  const circuits: CircuitDescription[] = [];
  const zones: ZoneDescription[] = [];
  for (let index = 0; circuits.length < count; index++) {
    const wanted = mix[index % mix.length] ?? 'pipe';
    const kind = wanted === 'floor' && circuits.length + 2 > count ? 'pipe' : wanted;
    const id = `${kind}-${index + 1}`;
    const random = new Random(seedFor(seed, `design of ${id}`));
    if (kind === 'floor') {
      const floor = designs.freezerFloor(id, random);
      zones.push(floor.zone);
      circuits.push(...floor.circuits);
    } else circuits.push(singleCircuits[kind](id, random));
  }
  return {
    site: { id: 'fleet', name: 'Mixed fleet (simulated)', timezone: 'UTC' },
    seed,
    weather: { yearMeanC: 7, seasonSwingK: 11, daySwingK: 3, spellSwingK: 11, lowestC: -20 },
    voltageWander: 0.1,
    dropouts: { readShare: 0.003, outageShare: 0.002, outageS: 600 },
    circuits: withDeviations(circuits, seed).map((circuit, index) => ({
      ...circuit,
      gateway: `gateway-${Math.floor(index / CIRCUITS_PER_GATEWAY) + 1}`,
    })),
    zones,
  };
}
