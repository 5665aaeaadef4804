// Random but sound designs, sized by the manuals' formulas with their safety factor.
import type { Role } from '../../readings/roles.js';
import {
  NOMINAL_VOLTAGE_V,
  type CircuitDescription,
  type PipeDescription,
  type ZoneDescription,
} from '../description.js';
import { cableTypes, ratedPowerW } from '../physics/cable-types.js';
import type { PipeSize } from '../physics/pipe-sizes.js';
import { insulationResistanceMKPerW } from '../physics/pipes.js';
import type { Random } from '../random.js';
import { FOAM_W_PER_MK, FULLY_WATCHED, METERED, metalPipe } from './parts.js';

type Cable = CircuitDescription['cable'];
type ConstantWattage = 'ECflex 10T' | 'ECflex 18T';

const SAFETY_FACTOR = 1.3;
const FROST = { setpointC: 5, minAmbientC: -20 };
const INSULATION_SIZES_MM = [20, 30, 40, 50, 60, 80, 100];
const FROST_PIPE_SIZES: PipeSize[] = ['DN20', 'DN25', 'DN32', 'DN40', 'DN50', 'DN65', 'DN80'];
const BREAKER_LOADING = 0.8;

/** The longest runs on a 16 A breaker for a start at −20 °C. */
const frostGrades = [
  { type: 'ECpipeguard 10', longestM: 156 },
  { type: 'ECiceguard 18', longestM: 56 },
  { type: 'ECpipeguard 25', longestM: 74 },
] as const;

/** In about the proportions in which they are drawn. Every set can tell that current flows. */
const instrumentSets: Role[][] = [
  FULLY_WATCHED,
  FULLY_WATCHED,
  [...FULLY_WATCHED, 'leakage', 'trip'],
  [...FULLY_WATCHED, 'insulationResistance'],
  ['current', 'voltage', 'demand', 'temperature', 'ambient'],
  ['current', 'voltage', 'demand', 'temperature'],
  ['current', 'voltage', 'temperature', 'ambient'],
  ['current', 'voltage', 'demand'],
  ['current', 'demand', 'temperature'],
  ['power', 'energy', 'demand', 'temperature', 'ambient'],
];

function constantWattage(random: Random, type: ConstantWattage, fromM: number, toM: number): Cable {
  const lengths = cableTypes[type].sold.map(([lengthM]): number => lengthM);
  return { type, lengthM: random.pick(lengths.filter((each) => each >= fromM && each <= toM)) };
}

function breakerFor({ type, lengthM, count = 1 }: Cable): number {
  const currentA = (ratedPowerW(type, lengthM) * count) / NOMINAL_VOLTAGE_V;
  return [10, 16, 20, 25].find((ratedA) => currentA <= BREAKER_LOADING * ratedA) ?? 32;
}

/** A pipe a little shorter than its cable, with the thinnest insulation that the cable allows. */
function frostPipe(random: Random, { type, lengthM, count = 1 }: Cable): PipeDescription {
  const size = random.pick(FROST_PIPE_SIZES);
  const pipeM = Math.floor((lengthM - 2) * count * 0.97);
  const outputWPerM = ratedPowerW(type, lengthM) / lengthM;
  const designK = SAFETY_FACTOR * (FROST.setpointC - FROST.minAmbientC);
  const pipes = INSULATION_SIZES_MM.map((thicknessMm) => metalPipe(size, pipeM, thicknessMm));
  const pipe = pipes.find((each) => designK / insulationResistanceMKPerW(each) <= outputWPerM);
  if (!pipe) throw new RangeError(`No insulation lets ${type} protect ${size}`);
  return pipe;
}

function frostCircuit(
  id: string,
  random: Random,
  cable: Cable,
  breakerA: number,
): CircuitDescription {
  return {
    id,
    application: 'pipe-frost',
    cable,
    breakerA,
    pipe: frostPipe(random, cable),
    ...FROST,
    surroundings: random.chance(0.3) ? 'garage' : 'outdoor',
    roles: random.pick(instrumentSets),
  };
}

export function constantWattagePipe(id: string, random: Random): CircuitDescription {
  const count = random.pick([1, 1, 1, 2, 3, 4]);
  const type = random.pick(['ECflex 10T', 'ECflex 18T'] as const);
  const cable = { ...constantWattage(random, type, 20, count > 1 ? 50 : 140), count };
  return frostCircuit(id, random, cable, breakerFor(cable));
}

export function selfLimitingPipe(id: string, random: Random): CircuitDescription {
  const { type, longestM } = random.pick(frostGrades);
  const lengthM = Math.floor(random.between(15, longestM));
  return frostCircuit(id, random, { type, lengthM }, 16);
}

export function hotWater(id: string, random: Random): CircuitDescription {
  const lengthM = Math.floor(random.between(15, 100));
  const plan = { weekday: Math.floor(random.between(0, 7)), hour: 0, targetC: 65, holdMin: 30 };
  const disinfection = random.chance(0.6) ? plan : undefined;
  return {
    id,
    application: 'hot-water',
    cable: { type: disinfection ? 'EChotwatt 70' : 'EChotwatt 55', lengthM },
    breakerA: 16,
    pipe: metalPipe(random.pick(['DN15', 'DN20']), lengthM - 1, 50, FOAM_W_PER_MK),
    setpointC: 55,
    minAmbientC: 18,
    switching: { kind: 'thermostat', disinfection },
    drawOffsPerDay: random.between(10, 60),
    roles: random.pick(instrumentSets.filter((roles) => roles.includes('temperature'))),
  };
}

export function doorwayFloor(id: string, random: Random): CircuitDescription {
  const cable = constantWattage(random, 'ECflex 18T', 59, 155);
  const areaM2 = Math.round((10 * ratedPowerW(cable.type, cable.lengthM)) / 270) / 10;
  const roles = random.pick(instrumentSets);
  return { id, application: 'doorway-floor', cable, breakerA: breakerFor(cable), areaM2, roles };
}

export function doorFrame(id: string, random: Random): CircuitDescription {
  const cable = constantWattage(random, 'ECflex 18T', 7, 22);
  const roles = random.pick<Role[]>([[...METERED, 'demand'], ['current', 'demand'], METERED]);
  return { id, application: 'door-frame', cable, breakerA: 6, roles };
}

export function drainLine(id: string, random: Random): CircuitDescription {
  const lengthM = Math.floor(random.between(6, 14));
  return {
    id,
    application: 'drain-line',
    cable: { type: random.pick(['ECpipeguard 25', 'ECpipeguard 33']), lengthM },
    breakerA: 10,
    pipe: metalPipe('DN25', lengthM - 1, 20),
    minAmbientC: -25,
    roles: ['current', 'voltage', 'demand'],
  };
}

export function freezerFloor(
  id: string,
  random: Random,
): { zone: ZoneDescription; circuits: CircuitDescription[] } {
  const cable = constantWattage(random, 'ECflex 10T', 60, 140);
  const roles = random.pick(instrumentSets).filter((role) => role !== 'ambient');
  const floor = { application: 'frost-heave', cable, breakerA: breakerFor(cable), roles } as const;
  const zone = {
    id,
    areaM2: Math.floor(cable.lengthM / random.between(2.2, 3)),
    roomC: random.pick([-20, -25, -30]),
    groundC: 5,
    insulation: { thicknessMm: random.pick([150, 200]), conductivityWPerMK: 0.04 },
    main: `${id}-main`,
    reserve: `${id}-reserve`,
  };
  const main = { ...floor, id: zone.main, setpointC: 5 };
  return { zone, circuits: [main, { ...floor, id: zone.reserve, setpointC: 3 }] };
}
