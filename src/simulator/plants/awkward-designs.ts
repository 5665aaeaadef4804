// Healthy installations with the habits of real plant rooms. None lets its pipe come near ice.
import type { Role } from '../../readings/roles.js';
import { setpointOf, type CircuitDescription } from '../description.js';
import type { Habits } from '../habits.js';
import type { Random } from '../random.js';
import { constantWattagePipe, hotWater, selfLimitingPipe } from './fleet-designs.js';
import { metalPipe } from './parts.js';

export type Design = (id: string, random: Random) => CircuitDescription;
type Change = (circuit: CircuitDescription, random: Random) => CircuitDescription;

export const LOWEST_AIR_C = -17;
/** Whoever owns a pipe that gets colder than this turns the dial up. */
const COLDEST_SPOT_C = 2;
const DEMAND_POINT_SHARE = 0.3;

function withHabits(circuit: CircuitDescription, habits: Habits): CircuitDescription {
  return { ...circuit, habits: { ...circuit.habits, ...habits } };
}

function declared(circuit: CircuitDescription, sensor: 'pipe' | 'air'): CircuitDescription {
  return { ...circuit, siteKeys: { ...circuit.siteKeys, thermostat: { rating: '25 A', sensor } } };
}

function without(circuit: CircuitDescription, role: Role): CircuitDescription {
  return { ...circuit, roles: circuit.roles.filter((each) => each !== role) };
}

/** The usual retrofit: a meter and two sensors, and seldom a wire to the thermostat. */
const retrofit: Change = (circuit, random) => {
  const roles: Role[] = ['current', 'temperature'];
  if (random.chance(0.85)) roles.push('voltage');
  if (random.chance(0.85)) roles.push('ambient');
  if (random.chance(DEMAND_POINT_SHARE)) roles.push('demand');
  if (random.chance(0.3)) roles.push('leakage');
  const fitted = { ...circuit, roles, siteKeys: { rcd: '30 mA' } };
  return withHabits(fitted, { rcdTripMa: random.between(15, 30) });
};

const onPipe: Change = (circuit, random) =>
  random.chance(0.5) ? declared(circuit, 'pipe') : circuit;

/** Sets the thermostat's band, and turns it up until the coldest spot is safe. */
function banded(circuit: CircuitDescription, bandK: number, dialK: number): CircuitDescription {
  const { valveShare = 0 } = circuit.habits ?? {};
  const leastCutInC = (COLDEST_SPOT_C - valveShare * LOWEST_AIR_C) / (1 - valveShare);
  const thermostatOffsetK = Math.min(dialK, setpointOf(circuit) - bandK / 2 - leastCutInC);
  return { ...circuit, deviations: { hysteresisK: bandK, thermostatOffsetK } };
}

const capillary: Change = (circuit, random) =>
  banded(circuit, random.between(3, 10), random.between(-3, 3));

const electronic: Change = (circuit, random) =>
  banded(circuit, random.between(0.5, 3), random.between(-1, 1));

/** The controller on site is read over the bus, so its sensor is the monitored one. */
const readOut: Change = (circuit, random) => withHabits(circuit, { oneSensor: random.chance(0.8) });

const atValve: Change = (circuit, random) =>
  withHabits(circuit, { valveShare: random.between(0.06, 0.2) });

const besideCable: Change = (circuit, random) =>
  withHabits(circuit, { besideCableK: random.between(3, 12) });

const inSun: Change = (circuit, random) => {
  const [temperature, ambient] = [random.between(3, 12), random.between(5, 15)];
  const sunK = random.pick([{ temperature }, { ambient }, { temperature, ambient }]);
  const roles = [...new Set<Role>([...circuit.roles, 'ambient'])];
  return withHabits({ ...circuit, roles, surroundings: 'outdoor' }, { sunK });
};

const onAir: Change = (circuit, random) => {
  const airCircuit = { ...circuit, setpointC: random.pick([3, 4, 5]) };
  const thermostat = banded(airCircuit, random.between(1, 4), random.between(-2, 2));
  return withHabits(thermostat, { airThermostat: true });
};

function pulsed(bandK: [number, number], leastShare: [number, number]): Change {
  return (circuit, random) => {
    const proportional = {
      periodS: random.chance(0.35) ? random.between(90, 240) : random.between(240, 1200),
      bandK: random.between(...bandK),
      leastShare: random.between(...leastShare),
      steadyStatus: random.chance(0.5),
    };
    // Such a controller is electronic, and often has a status bit to read.
    const { roles } = without(circuit, 'demand');
    const wired: Role[] = random.chance(0.6) ? [...roles, 'demand'] : roles;
    const deviations = { thermostatOffsetK: random.between(-0.5, 0.5) };
    return withHabits({ ...circuit, roles: wired, deviations }, { proportional });
  };
}

function nightly(toC: (random: Random) => number | undefined): Change {
  return (circuit, random) => {
    const hours = {
      fromHour: random.pick([21, 22, 23, 0]),
      untilHour: random.pick([4, 5, 5.5, 6]),
    };
    return withHabits(circuit, { setBack: { ...hours, toC: toC(random) } });
  };
}

const ownSupply: Change = (circuit, random) => {
  const standingLoad = { apparentVa: random.between(3, 20), powerFactor: random.between(0.4, 0.9) };
  return withHabits(circuit, { standingLoad });
};

const flowing: Change = (circuit, random) => {
  const hours = { fromHour: random.between(5, 8), untilHour: random.between(16, 22) };
  const water = { waterC: random.between(3, 7), share: random.between(0.15, 0.9) };
  return withHabits(circuit, { coldFlow: { ...hours, ...water } });
};

const anyPipe: Design = (id, random) =>
  random.pick([constantWattagePipe, selfLimitingPipe])(id, random);

const shortPipe: Design = (id, random) => {
  const lengthM = Math.floor(random.between(6, 20));
  const cable = { type: 'ECpipeguard 10', lengthM } as const;
  const pipe = metalPipe('DN25', lengthM - 1, 30);
  const rest = { breakerA: 10, setpointC: 5, minAmbientC: -20, roles: [] };
  return { id, application: 'pipe-frost', cable, pipe, ...rest };
};

function design(base: Design, ...changes: Change[]): Design {
  return (id, random) =>
    [retrofit, ...changes].reduce((circuit, change) => change(circuit, random), base(id, random));
}

function sometimes(change: Change): Change {
  return (circuit, random) => (random.chance(0.5) ? change(circuit, random) : circuit);
}

const oneOf =
  (...changes: Change[]): Change =>
  (circuit, random) =>
    random.pick(changes)(circuit, random);

const airDeclared: Change = (circuit) => declared(circuit, 'air');

/** With no pipe sensor, the air's is all there is. */
const airSensorOnly: Change = (circuit) => {
  const { roles } = without(without(circuit, 'temperature'), 'ambient');
  return { ...circuit, roles: [...roles, 'ambient'] };
};

/** Air thermostats have self-limiting cable: any other would overheat its pipe in mild frost. */
export const awkwardDesigns = {
  'wide-swing': design(anyPipe, onPipe, capillary),
  'at-valve': design(anyPipe, onPipe, atValve, oneOf(electronic, capillary)),
  'beside-cable': design(anyPipe, onPipe, besideCable, electronic),
  'in-sun': design(anyPipe, onPipe, inSun, electronic),
  air: design(selfLimitingPipe, onAir, airDeclared),
  'air-only': design(selfLimitingPipe, onAir, airDeclared, airSensorOnly),
  'air-undeclared': design(selfLimitingPipe, onAir, sometimes(airSensorOnly)),
  'pulsed-pipe': design(anyPipe, onPipe, readOut, pulsed([1, 4], [0, 0.05])),
  'pulsed-air': design(selfLimitingPipe, onAir, airDeclared, pulsed([10, 18], [0.05, 0.2])),
  'set-back': design(
    hotWater,
    onPipe,
    nightly((random) => random.between(42, 50)),
  ),
  'night-off': design(
    hotWater,
    onPipe,
    nightly(() => undefined),
  ),
  'standing-load': design(shortPipe, onPipe, readOut, ownSupply, electronic),
  'cold-flow': design(anyPipe, onPipe, readOut, flowing, electronic),
  'slow-log': design(anyPipe, onPipe, readOut, electronic),
  several: design(
    anyPipe,
    onPipe,
    oneOf(atValve, besideCable, inSun),
    sometimes(ownSupply),
    sometimes(flowing),
    capillary,
  ),
  plain: design(anyPipe, onPipe, readOut, electronic),
} satisfies Record<string, Design>;

export type AwkwardHabit = keyof typeof awkwardDesigns;
