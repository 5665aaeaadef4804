import type { PlantDescription } from '../description.js';
import { noDeviations } from '../deviations.js';
import { seedFor } from '../random.js';
import { circuitBody, zoneBody } from './bodies.js';
import type { Body } from './body.js';
import { Circuit } from './circuit.js';
import type { Environment } from './environment.js';
import { settle } from './steady-state.js';

/** The slab that each floor circuit lies in. Its heat loss deviates as its main circuit's does. */
function slabsByCircuit({ zones = [], circuits }: PlantDescription): Map<string, Body> {
  const byId = new Map(circuits.map((circuit) => [circuit.id, circuit]));
  const slabs = new Map<string, Body>();
  for (const zone of zones) {
    const slab = zoneBody(zone, byId.get(zone.main)?.deviations?.heatLossFactor ?? 1);
    for (const id of zone.reserve === undefined ? [zone.main] : [zone.main, zone.reserve]) {
      if (!byId.has(id)) throw new RangeError(`Zone "${zone.id}" names no known circuit: "${id}"`);
      slabs.set(id, slab);
    }
  }
  return slabs;
}

/** Builds the described circuits, healthy and in steady state at `startMs`. */
export function assembleCircuits(
  plant: PlantDescription,
  environment: Environment,
  startMs: number,
): Circuit[] {
  const slabs = slabsByCircuit(plant);
  const reserves = new Set(plant.zones?.map((zone) => zone.reserve));
  const owners = new Map<string | undefined, number>(
    plant.circuits.map(({ id }, index) => [id, index]),
  );
  const circuits = plant.circuits.map((description, index) => {
    const deviations = { ...noDeviations, ...description.deviations };
    const body =
      slabs.get(description.id) ?? circuitBody(description, environment, deviations.heatLossFactor);
    const phase = environment.phases[((owners.get(description.meterOf) ?? index) % 3) as 0 | 1 | 2];
    const seed = seedFor(plant.seed, description.id);
    return new Circuit({ description, deviations, body, phase, seed, startMs });
  });
  for (const circuit of circuits) {
    const { id, meterOf, connection } = circuit.description;
    if (meterOf === undefined) continue;
    const owner = circuits[owners.get(meterOf) ?? -1];
    if (!owner || owner.description.meterOf || owner.threePhase || connection) {
      throw new RangeError(`"${id}" can only share the single-phase meter that a circuit owns`);
    }
    owner.feed.push(circuit);
    circuit.feed = owner.feed;
  }
  circuits.filter((circuit) => !reserves.has(circuit.description.id)).forEach(settle);
  for (const circuit of circuits) {
    circuit.react(startMs);
    circuit.skipWarmUp();
  }
  return circuits;
}
