import type { Role } from '../../readings/roles.js';
import type { CircuitDescription, ZoneDescription } from '../description.js';
import { FULLY_WATCHED, METERED, metalPipe } from './parts.js';

const FLOOR_ROLES: Role[] = [...METERED, 'demand', 'temperature'];

function floorPair(zone: string, location: string, lengthM: number): CircuitDescription[] {
  const cable = { type: 'ECflex 10T', lengthM } as const;
  const floor = { location, application: 'frost-heave', cable, breakerA: 10 } as const;
  return [
    {
      ...floor,
      id: `${zone}-main`,
      name: `${location} floor, main`,
      setpointC: 5,
      roles: [...FLOOR_ROLES, 'insulationResistance'],
    },
    {
      ...floor,
      id: `${zone}-reserve`,
      name: `${location} floor, reserve`,
      setpointC: 3,
      roles: FLOOR_ROLES,
    },
  ];
}

export const coldStoreCircuits: CircuitDescription[] = [
  ...floorPair('freezer-a', 'Freezer A', 140),
  ...floorPair('freezer-b', 'Freezer B', 120),
  {
    id: 'freezer-a-doorway',
    name: 'Freezer A doorway floor',
    location: 'Freezer A',
    application: 'doorway-floor',
    cable: { type: 'ECflex 18T', lengthM: 118 },
    breakerA: 16,
    areaM2: 8,
    roles: FULLY_WATCHED,
  },
  {
    id: 'freezer-a-door',
    name: 'Freezer A door frame',
    location: 'Freezer A',
    application: 'door-frame',
    cable: { type: 'ECflex 18T', lengthM: 10 },
    breakerA: 6,
    roles: [...METERED, 'demand'],
  },
  {
    id: 'freezer-b-door',
    name: 'Freezer B door frame',
    location: 'Freezer B',
    application: 'door-frame',
    cable: { type: 'ECflex 18T', lengthM: 15 },
    breakerA: 6,
    roles: [...METERED, 'demand', 'temperature'],
  },
  {
    id: 'freezer-b-drain',
    name: 'Freezer B evaporator drain',
    location: 'Freezer B',
    application: 'drain-line',
    cable: { type: 'ECpipeguard 33', lengthM: 9 },
    breakerA: 10,
    pipe: metalPipe('DN25', 8, 20),
    minAmbientC: -25,
    roles: [...METERED, 'demand'],
  },
];

export const coldStoreZones: ZoneDescription[] = [
  {
    id: 'freezer-a',
    name: 'Freezer A floor',
    areaM2: 46,
    roomC: -25,
    groundC: 5,
    insulation: { thicknessMm: 200, conductivityWPerMK: 0.04 },
    main: 'freezer-a-main',
    reserve: 'freezer-a-reserve',
  },
  {
    id: 'freezer-b',
    name: 'Freezer B floor',
    areaM2: 52,
    roomC: -30,
    groundC: 5,
    insulation: { thicknessMm: 150, conductivityWPerMK: 0.04 },
    main: 'freezer-b-main',
    reserve: 'freezer-b-reserve',
  },
];
