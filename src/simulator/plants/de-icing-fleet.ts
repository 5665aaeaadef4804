// Circuits under the open sky, each behind a controller that was set to someone's own taste.
import type { Role } from '../../readings/roles.js';
import type { CircuitDescription, PlantDescription, SnowControl } from '../description.js';
import { ratedPowerW } from '../physics/cable-types.js';
import { Random, seedFor } from '../random.js';
import { withDeviations } from './parts.js';

type Design = (id: string, random: Random) => CircuitDescription;

/** With the controller's contact, with the weather, or with both. */
const instruments: Role[][] = [
  ['current', 'demand'],
  ['current', 'voltage', 'demand', 'ambient', 'moisture'],
  ['current', 'demand', 'temperature', 'moisture'],
  ['current', 'ambient', 'moisture'],
  ['power', 'voltage', 'ambient', 'temperature', 'moisture'],
];

/** Within the ranges that the makers of such controllers offer. */
function settings(random: Random): SnowControl {
  return {
    upperC: random.between(1.5, 5),
    lowerC: random.between(-25, -5),
    afterRunMin: random.pick([0, 30, 60, 60, 180]),
    confirmMin: random.between(0, 10),
    ignoresMoisture: random.chance(0.15),
  };
}

const gutter: Design = (id, random) => {
  const basics = {
    id,
    application: 'roof-gutter' as const,
    breakerA: 20,
    controller: settings(random),
    roles: random.pick(instruments),
  };
  if (random.chance(0.2)) return { ...basics, cable: { type: 'ECflex 18T', lengthM: 105 } };
  const lengthM = Math.round(random.between(15, 70));
  // What its owner knows: the design, a look-alike's name, a label for dry or wet, or nothing.
  const paperwork = random.pick([
    {},
    {},
    { cable: { type: 'DEVIiceguard 18', length: `${lengthM} m` } },
    { cable: { technology: 'self-limiting', power: `${random.pick([18, 36]) * lengthM} W` } },
    { cable: undefined },
  ]);
  return { ...basics, cable: { type: 'ECiceguard 18', lengthM }, siteKeys: paperwork };
};

const ramp: Design = (id, random) => {
  const isLimiting = random.chance(0.25);
  const cable = isLimiting
    ? { type: 'Raychem EM2-XR' as const, lengthM: Math.round(random.between(20, 50)) }
    : { type: 'ECsnow 30T' as const, lengthM: random.pick([63, 140]) };
  const powerW = ratedPowerW(cable.type, cable.lengthM);
  const technology = isLimiting ? 'self-limiting' : 'constant-wattage';
  const label = { cable: { technology, power: `${powerW} W` } };
  return {
    id,
    application: 'snow-melt',
    cable,
    breakerA: 32,
    areaM2: Math.round(powerW / random.between(260, 400)),
    controller: { ...settings(random), ...(random.chance(0.3) && { standbyC: -3 }) },
    roles: random.pick(instruments),
    siteKeys: random.pick([isLimiting ? label : {}, label, { cable: undefined }]),
  };
};

const designs = { 'roof-gutter': gutter, 'snow-melt': ramp };

export type DeIcingApplication = keyof typeof designs;

/** The seed also picks the climate, from a coast's to that of a place far inland. */
export function deIcingFleet(
  application: DeIcingApplication,
  count: number,
  seed: number,
): PlantDescription {
  const random = new Random(seedFor(seed, application));
  const yearMeanC = random.between(4, 9);
  const circuits = Array.from({ length: count }, (_, index) =>
    designs[application](`${application}-${index + 1}`, random),
  );
  return {
    site: { id: 'de-icing', name: 'De-icing fleet (simulated)', timezone: 'Europe/Copenhagen' },
    seed,
    weather: { yearMeanC, seasonSwingK: 10, daySwingK: 3, spellSwingK: 8, lowestC: -25 },
    voltageWander: 0.06,
    circuits: withDeviations(circuits, seed),
  };
}
