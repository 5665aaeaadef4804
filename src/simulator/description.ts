import type { Role } from '../readings/roles.js';
import type { Habits } from './habits.js';
import type { CableType } from './physics/cable-types.js';
import type { PipeSize } from './physics/pipe-sizes.js';
import type { Connection } from './physics/three-phase.js';

/** A plant as plain data. It survives JSON, so it can be sent to another process. */
export interface PlantDescription {
  site: { id: string; name: string; timezone: string };
  seed: number;
  weather: Weather;
  /** The largest share by which the supply strays from 230 V. Default 0. */
  voltageWander?: number;
  dropouts?: Dropouts;
  /**
   * `meters` (default): SDM630s and I/O modules. `compact`: one device for four circuits.
   * `stock`: only devices that have a profile, which measure no more than temperatures and demand.
   */
  hardware?: 'meters' | 'compact' | 'stock';
  circuits: CircuitDescription[];
  zones?: ZoneDescription[];
}

export type Weather = { fixedC: number } | Climate;

export interface Climate {
  yearMeanC: number;
  /** Each swing is the distance from the mean to the extreme. */
  seasonSwingK: number;
  daySwingK: number;
  /** Cold and mild spells of a few days. */
  spellSwingK: number;
  lowestC: number;
  /** Sets the calendar aside: the year cools toward this time, and stays at midwinter after it. */
  winterFromMs?: number;
}

export interface Dropouts {
  /** The share of single reads that a device leaves unanswered. */
  readShare: number;
  /** The share of the time that a device spends in outages of `outageS` each. */
  outageShare: number;
  outageS: number;
}

export type Surroundings = 'outdoor' | 'garage' | 'indoor' | 'cold-room' | 'doorway';

export interface Insulation {
  thicknessMm: number;
  conductivityWPerMK: number;
}

export interface PipeDescription {
  size: PipeSize;
  lengthM: number;
  material: 'metal' | 'plastic';
  insulation: Insulation;
  valves?: number;
}

/** The floor of a cold store: one slab, heated by a main and perhaps a reserve circuit. */
export interface ZoneDescription {
  id: string;
  name?: string;
  areaM2: number;
  roomC: number;
  groundC: number;
  insulation: Insulation;
  main: string;
  reserve?: string;
}

export interface Disinfection {
  /** In UTC; 0 is Sunday. */
  weekday: number;
  hour: number;
  targetC: number;
  holdMin: number;
}

export type Switching =
  | { kind: 'thermostat'; disinfection?: Disinfection }
  | { kind: 'always-on' }
  | { kind: 'defrost' }
  /** With `standIn`, a thermostat works the coil until the first write from outside. */
  | { kind: 'relay'; normallyClosed?: boolean; standIn?: boolean };

/** The settings of an ice and snow controller on site. The site file says nothing of these. */
export interface SnowControl {
  /** It melts under the one temperature, unless the air is under the other. */
  upperC?: number;
  lowerC?: number;
  afterRunMin?: number;
  /** For how long its sensor must be wet first. */
  confirmMin?: number;
  ignoresMoisture?: boolean;
  /** It holds this temperature even when dry. */
  standbyC?: number;
}

/** How a real circuit differs from its design. The site file says nothing of these. */
export interface Deviations {
  /** Constant wattage: true resistance at 20 °C over the label's. */
  resistanceFactor: number;
  resistancePerK: number;
  /** Self-limiting: true output at the rating point over the label's. */
  outputFactor: number;
  /** Self-limiting: the share of the rating that is lost per kelvin. */
  slopePerK: number;
  /** Self-limiting: power follows voltage to this power. */
  voltageExponent: number;
  inrushFactor: number;
  inrushDecayS: number;
  /** Self-limiting: the share of output that is lost per year. */
  ageingPerYear: number;
  heatLossFactor: number;
  /** The whole width of the thermostat's band, which is centred on its setpoint. */
  hysteresisK: number;
  thermostatOffsetK: number;
  temperatureOffsetK: number;
  ambientOffsetK: number;
  /** One standard deviation, as is `meterNoise`. */
  temperatureNoiseK: number;
  meterNoise: number;
  meterGain: number;
  currentStepA: number;
  energyStepKWh: number;
  energyAtStartKWh: number;
  /** The reading at which the counter rolls over to zero. */
  energyRolloverKWh: number;
  insulationAt20CMOhm: number;
  /** The warming that halves the insulation resistance. */
  insulationHalvingK: number;
  leakageMaPer100M: number;
}

interface CircuitBasics {
  id: string;
  name?: string;
  location?: string;
  /** `lengthM` is the length of each of the `count` cables on the feed. */
  cable: { type: CableType; lengthM: number; count?: number };
  breakerA: number;
  setpointC?: number;
  minAmbientC?: number;
  /** Default: what is usual for the application. */
  surroundings?: Surroundings;
  /** Default: always on for a door frame, defrost for a drain line, else a thermostat. */
  switching?: Switching;
  /** What is measured. A relay circuit also has `output`, and on a drain line `follow`. */
  roles: Role[];
  /** Spreads its cables over three phases, with a meter of their own. In a delta they are made for 400 V. */
  connection?: Connection;
  /** The id of an earlier circuit whose meter it shares. That lies ahead of both breakers. */
  meterOf?: string;
  /** The bus that its devices are on. Default `panel`. */
  gateway?: string;
  deviations?: Partial<Deviations>;
  habits?: Habits;
  /** Written into the circuit's entry in the site file, over the generated keys. */
  siteKeys?: Record<string, unknown>;
}

export type CircuitDescription = CircuitBasics &
  (
    | { application: 'pipe-frost' | 'drain-line'; pipe: PipeDescription }
    | { application: 'hot-water'; pipe: PipeDescription; drawOffsPerDay?: number }
    | { application: 'doorway-floor'; areaM2: number }
    | { application: 'roof-gutter'; controller?: SnowControl }
    | { application: 'snow-melt'; areaM2: number; controller?: SnowControl }
    | { application: 'frost-heave' | 'door-frame' }
  );

export type Application = CircuitDescription['application'];

export const NOMINAL_VOLTAGE_V = 230;

const usualSurroundings: Record<Application, Surroundings> = {
  'pipe-frost': 'outdoor',
  'frost-heave': 'cold-room',
  'doorway-floor': 'doorway',
  'door-frame': 'doorway',
  'drain-line': 'cold-room',
  'hot-water': 'indoor',
  'roof-gutter': 'outdoor',
  'snow-melt': 'outdoor',
};

export function surroundingsOf(circuit: CircuitDescription): Surroundings {
  return circuit.surroundings ?? usualSurroundings[circuit.application];
}

export function switchingOf(circuit: CircuitDescription): Switching {
  if (circuit.switching) return circuit.switching;
  if (circuit.application === 'door-frame') return { kind: 'always-on' };
  return { kind: circuit.application === 'drain-line' ? 'defrost' : 'thermostat' };
}

export function setpointOf(circuit: CircuitDescription): number {
  return circuit.setpointC ?? (circuit.application === 'hot-water' ? 55 : 5);
}

export function rolesOf(circuit: CircuitDescription): Role[] {
  if (circuit.switching?.kind !== 'relay') return circuit.roles;
  const needed: Role[] = circuit.application === 'drain-line' ? ['output', 'follow'] : ['output'];
  return [...new Set([...circuit.roles, ...needed])];
}
