// Buildings whose drawings are lost. The plant knows the truth, and the site file only what is left.
import { rolesOf, type CircuitDescription, type PlantDescription } from '../description.js';
import { cableTypes, ratedPowerW } from '../physics/cable-types.js';
import { Random, seedFor } from '../random.js';
import { mixedFleet } from './mixed-fleet.js';

type Keys = Record<string, unknown>;

/** Another maker's cable that someone may have taken it for. */
const lookAlikes: Record<string, string> = {
  'ECflex 10T': 'DEVIflex 10T',
  'ECflex 18T': 'Devi DTIP-18',
  'ECpipeguard 10': 'Raychem FS-A-2X',
  'ECpipeguard 25': 'nVent RAYCHEM 8BTV2-CT',
  'ECpipeguard 33': 'eltherm ELSR-N-30-2-AO',
  'ECiceguard 18': 'Ensto Optiheat 20/40',
  'EChotwatt 55': 'DEVIhotwatt 55',
  'EChotwatt 70': 'eltherm ELSR-W-65',
};

export const NO_DRAWINGS: Keys = {
  cable: undefined,
  pipe: undefined,
  area: undefined,
  minAmbient: undefined,
};

const metres = (lengthM: number): string => `${Math.round(lengthM)} m`;

const remains = {
  nothing: (): Keys => NO_DRAWINGS,
  /** Without a contact, nothing would say when heat is due. */
  'nothing, not even the setpoint': (circuit): Keys => ({
    ...NO_DRAWINGS,
    breaker: undefined,
    ...(rolesOf(circuit).includes('demand') && {
      setpoint: undefined,
      disinfectionTemperature: undefined,
    }),
  }),
  'the type': ({ cable }): Keys => ({ ...NO_DRAWINGS, cable: cable.type }),
  'a nameplate': ({ cable: { type, lengthM, count = 1 } }): Keys => {
    const power = `${Math.round(count * ratedPowerW(type, lengthM))} W`;
    return { ...NO_DRAWINGS, cable: { technology: cableTypes[type].kind, power } };
  },
  'an estimated length': ({ cable }, random): Keys => ({
    cable: {
      ...cable,
      lengthM: undefined,
      length: `about ${metres(cable.lengthM * random.between(0.8, 1.25))}`,
    },
  }),
  "another maker's name": ({ cable: { type, lengthM, count } }): Keys => ({
    cable: { type: lookAlikes[type], length: metres(lengthM), count },
  }),
  'a wrong length': ({ cable: { type, lengthM, count = 1 } }, random): Keys => ({
    cable: { type, length: metres((count * lengthM) / random.pick([0.86, 1.13])) },
  }),
} satisfies Record<string, (circuit: CircuitDescription, random: Random) => Keys>;

export type Remains = keyof typeof remains;

export interface LostDrawings {
  plant: PlantDescription;
  /** What is left of each circuit's paperwork, by its id. */
  left: Map<string, Remains>;
}

export function lostDrawings(count: number, seed: number): LostDrawings {
  const fleet = mixedFleet(count, seed);
  const kinds = Object.keys(remains) as Remains[];
  const left = new Map<string, Remains>();
  const circuits = fleet.circuits.map((circuit, index) => {
    const kind = kinds[(index + seed) % kinds.length] ?? 'nothing';
    const random = new Random(seedFor(seed, `paperwork of ${circuit.id}`));
    left.set(circuit.id, kind);
    return { ...circuit, siteKeys: { ...circuit.siteKeys, ...remains[kind](circuit, random) } };
  });
  return { plant: { ...fleet, circuits }, left };
}
