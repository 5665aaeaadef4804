// What was installed, in metric units. Whatever the owner does not know is left undefined.
import type { Application } from '../applications/index.js';
import type { CableType, Technology } from './catalogue/cable-type.js';
import type { Thermostat } from './catalogue/thermostats.js';
import type { Connection } from './connection.js';

export { applications, type Application } from '../applications/index.js';

export const methods = ['standard', 'us'] as const;
export type Method = (typeof methods)[number];

export const media = ['water', 'drinking-water', 'waste-water', 'sprinkler'] as const;
export type Medium = (typeof media)[number];

export const hotWaterUses = [
  'general',
  'safety-shower',
  'unmixed',
  'healthcare',
  'laundry',
  'kitchen',
] as const;
export type HotWaterUse = (typeof hotWaterUses)[number];

export interface Insulation {
  thicknessM: number;
  conductivityWPerMK: number;
}

/** A stretch of pipe with one diameter and one insulation. */
export interface PipeSegment {
  /** The nominal size, such as "DN40", if the pipe was given by it. */
  size?: string;
  outerDiameterM?: number;
  /** The nominal bore, or an estimate from the outer diameter. Known whenever that is. */
  boreM?: number;
  lengthM?: number;
  material?: 'metal' | 'plastic';
  insulation?: Insulation;
  /** Metres of cable on each metre of this pipe, where that is known. A fraction is a spiral. */
  lines?: number;
  valves: number;
  flanges: number;
  fittings: number;
  hangers: number;
  hangerWidthM?: number;
  sprinklers: number;
  tees: number;
  /** Branches, counted in `lengthM`, that the cable runs into and back out of. */
  shortBranchesM: readonly number[];
}

export interface InstalledCable {
  type: CableType;
  /** The length of each of the `count` cables on the feed. */
  lengthM: number;
  count: number;
  /** Set where the length is made up, so that the rules can be run. No advice may name it. */
  standIn?: boolean;
}

/** One kind of cable on a circuit, as far as it is known. Length and power are each cable's. */
export interface DescribedCable {
  type?: CableType;
  technology?: Technology;
  lengthM?: number;
  /** From its nameplate. */
  powerW?: number;
  /** Whether the length, or else the power, is a guess. */
  estimated: boolean;
  count: number;
}

export interface ThermostatDesign {
  /** False where the circuit is known to have no thermostat. */
  fitted: boolean;
  type?: Thermostat;
  ratedA?: number;
  sensor?: 'pipe' | 'floor' | 'air';
  /** A contactor carries the load in the thermostat's place. */
  contactor: boolean;
}

export interface RcdDesign {
  fitted: boolean;
  ratedMa?: number;
  /** Circuits that give the same name share one RCD. */
  name?: string;
}

export interface CircuitDesign {
  application: Application;
  cable: InstalledCable;
  /** The description of the cables, where `cable` cannot hold it. */
  cables?: readonly DescribedCable[];
  /** From phase to neutral. */
  voltageV: number;
  /** Set for a three-phase load. `cable` is then that of all phases together. */
  connection?: Connection;
  breakerA?: number;
  breakerCurve?: string;
  setpointC?: number;
  minAmbientC?: number;
  /** The coldest that the cable is when switched on, where that is not `minAmbientC`. */
  startTemperatureC?: number;
  thermostat?: ThermostatDesign;
  rcd?: RcdDesign;
  /** The name of the supply line. */
  supply?: string;

  /** The heated pipe's segments; empty if there is none or it is not described. */
  pipe: readonly PipeSegment[];
  method?: Method;
  safetyFactor?: number;
  placement?: 'on-pipe' | 'in-pipe';
  medium?: Medium;
  mediumTemperatureC?: number;
  steamFlushed?: boolean;
  indoors?: boolean;
  sunExposed?: boolean;
  /** Power connections; one for each cable if not given. */
  connections?: number;
  /** US method: cable for each flange, fitting or hanger and each 10 °F of difference. */
  fittingAllowanceM?: number;

  use?: HotWaterUse;
  disinfectionTemperatureC?: number;
  circulation?: boolean;
  /** From the circulation loop or the heater to the farthest tap. */
  tapDistanceM?: number;

  /** The heated floor, and the centre-to-centre distance of the cable in it. */
  areaM2?: number;
  spacingM?: number;
  doorway?: { widthM?: number; depthM?: number; crossesJoint?: boolean };
  frame?: { lengthM?: number; part: 'seal' | 'slide-bar' };
  /** The gutters, valleys and downpipes that the cable lies in. */
  gutterLengthM?: number;
}

/** A design before its cable is chosen. */
export type Conditions = Omit<CircuitDesign, 'cable'>;

/** A circuit as far as it is known. It has `cable` only if that is one type in a given length. */
export type Installation = Conditions & { cable?: InstalledCable };

export function hasOneCable(design: Installation): design is CircuitDesign {
  return design.cable !== undefined;
}

export interface Columns {
  count: number;
  /** The cross-section of one column. */
  areaM2: number;
  conductivityWPerMK: number;
}

/** A cold-store floor that a main and a reserve circuit protect. */
export interface ZoneDesign {
  areaM2?: number;
  roomTemperatureC?: number;
  groundTemperatureC: number;
  insulation?: Insulation;
  /** The length of outside wall along the zone. */
  perimeterM?: number;
  columns?: Columns;
}

export type Severity = 'error' | 'warning' | 'info';

export interface Finding {
  /** A stable id, listed in docs/design-rules.md. */
  rule: string;
  severity: Severity;
  message: string;
  /** The metric figures behind the message. */
  values?: Record<string, number>;
  /** Set where the rule could not be checked: the input that it lacks. */
  needs?: string[];
  /** The reason for which the site file accepts it. It then counts as no fault. */
  waived?: string;
}

/** Whether pages, work lists and reports show it as a fault. A rule that lacks an input may be one. */
export function isSerious({ severity, waived }: Pick<Finding, 'severity' | 'waived'>): boolean {
  return severity !== 'info' && waived === undefined;
}

/** Its message, and the reason if it is waived. */
export function findingText({ message, waived }: Finding): string {
  return waived === undefined ? message : `${message} Waived: ${waived.replace(/[^.!?]$/, '$&.')}`;
}
