// Frost pipes that share meters, and frost pipes on three phases.
import type { Role } from '../../readings/roles.js';
import type { CircuitDescription, PlantDescription } from '../description.js';
import { ratedPowerW } from '../physics/cable-types.js';
import { Random, seedFor } from '../random.js';
import { metalPipe, withDeviations } from './parts.js';

const CONSTANT_LENGTHS_M = [22, 34, 34, 52, 52, 74];
const meters: Role[][] = [
  ['current', 'voltage'],
  ['current', 'voltage', 'energy'],
  ['current'],
  ['power', 'voltage'],
];

function frostPipe(
  id: string,
  random: Random,
  count = 1,
): Omit<Extract<CircuitDescription, { application: 'pipe-frost' | 'drain-line' }>, 'roles'> {
  const cable = random.chance(0.6)
    ? { type: 'ECflex 18T' as const, lengthM: random.pick(CONSTANT_LENGTHS_M), count }
    : { type: 'ECpipeguard 25' as const, lengthM: Math.round(random.between(15, 60)), count };
  const pipe = metalPipe(random.pick(['DN25', 'DN40', 'DN80']), count * (cable.lengthM - 2), 30);
  return { id, application: 'pipe-frost', cable, breakerA: 16, pipe, minAmbientC: -20 };
}

function fleet(circuits: CircuitDescription[], seed: number): PlantDescription {
  return {
    site: { id: 'feeds', name: 'Feeds (simulated)', timezone: 'Europe/Copenhagen' },
    seed,
    weather: { yearMeanC: 7, seasonSwingK: 10, daySwingK: 3, spellSwingK: 6, lowestC: -18 },
    voltageWander: 0.04,
    circuits: withDeviations(circuits, seed),
  };
}

/** Two to four circuits on each meter. A third of the meters' circuits have no demand points. */
export function sharedMeterFleet(meterCount: number, seed: number): PlantDescription {
  const random = new Random(seedFor(seed, 'shared meters'));
  const circuits = Array.from({ length: meterCount }, (_, meter) => {
    const metered = random.pick(meters);
    const seen: Role[] = random.pick([['demand'], ['demand', 'temperature'], ['temperature']]);
    const isKnown = random.chance(0.75);
    return Array.from({ length: random.pick([2, 2, 3, 4]) }, (_, index): CircuitDescription => ({
      ...frostPipe(`m${meter}-${index}`, random),
      meterOf: index > 0 ? `m${meter}-0` : undefined,
      roles: [...metered, ...seen],
      siteKeys: isKnown ? {} : { cable: undefined },
    }));
  });
  return fleet(circuits.flat(), seed);
}

export function threePhaseFleet(circuitCount: number, seed: number): PlantDescription {
  const random = new Random(seedFor(seed, 'three phases'));
  const circuits = Array.from({ length: circuitCount }, (_, index): CircuitDescription => {
    const pipe = frostPipe(`p${index}`, random, 3);
    const connection = (['star', 'star-no-neutral', 'delta'] as const)[index % 3];
    const { type, lengthM } = pipe.cable;
    // The catalogue has no 400 V cable, so a delta goes by its nameplate.
    const technology = type === 'ECflex 18T' ? 'constant-wattage' : 'self-limiting';
    const nameplate = { cable: { technology, power: `${3 * ratedPowerW(type, lengthM)} W` } };
    const paperwork = random.pick([
      connection === 'delta' ? nameplate : {},
      nameplate,
      { cable: undefined },
    ]);
    const metered: Role[] = random.pick([
      ['current', 'voltage'],
      ['current', 'voltage', 'power', 'energy'],
      ['current'],
    ]);
    return {
      ...pipe,
      connection,
      roles: [...metered, 'demand', 'temperature'],
      siteKeys: paperwork,
    };
  });
  return fleet(circuits, seed);
}
