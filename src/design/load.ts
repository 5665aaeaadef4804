// What a circuit should draw by its paperwork, and how far that can be trusted. Diagnosis, control,
// maintenance and reports ask this, so that none of them needs a cable's type or length.
import type { CableType, SelfLimitingCable, Technology } from './catalogue/cable-type.js';
import { ASSUMED_SLOPE_PER_K } from './catalogue/self-limiting.js';
import { cableVoltageV, wattsPerAmp, type Connection } from './connection.js';
import type { DescribedCable, Installation, InstalledCable } from './model.js';
import { outputWPerM, totalLengthM, type OperatingPoint } from './output.js';

export type LoadSource = 'design' | 'nameplate' | 'learned';

/** An `estimated` size or an `unverified` rating only seeds the learning. */
export type Paperwork = 'design' | 'nameplate' | 'estimated' | 'unverified' | 'none';

export interface Load {
  paperwork: Paperwork;
  /** Self-limiting if any part is. Undefined where it has to be learned. */
  technology: Technology | undefined;
  /**
   * The cables to reckon with, never empty. A nameplate is a cable of 1 m. Without paperwork they
   * give only the load's shape: how it follows voltage and temperature.
   */
  model: readonly InstalledCable[];
  voltageV: number;
  connection: Connection | undefined;
  setpointC: number | undefined;
  /** The number of cables on the feed, and all their length if that is known. */
  count: number;
  lengthM: number | undefined;
  /** The strictest limits among the types that are known. */
  maxTemperatureC: number | undefined;
  maxExposureC: number | undefined;
  insulationLimitMohm: number | undefined;
}

/** What the diagnosis has learned of a load whose paperwork is missing, rough or wrong. */
export interface LearnedLoad {
  /** What it draws, over what its model does. */
  ratio: number;
  technology: Technology | undefined;
}

/** Assumed: a nameplate gives a self-limiting cable's power at 10 °C, or at the heat that it holds. */
const NAMEPLATE_AT_C = 10;
const HOLDS_HEAT_FROM_C = 30;
/** The most that a final circuit draws, where neither its load nor its breaker is known. */
const LARGEST_CIRCUIT_A = 63;

type Described = Pick<Installation, 'cable' | 'cables' | 'voltageV' | 'connection' | 'setpointC'>;

/** What the site file says of each kind of cable. Empty if it says nothing. */
export function describedCables({ cable, cables }: Described): readonly DescribedCable[] {
  if (cables) return cables;
  return cable ? [{ ...cable, technology: cable.type.technology, estimated: false }] : [];
}

/** The length of those cables whose length is known for sure. */
export function measuredLengthM(design: Described): number {
  const measured = describedCables(design).filter(({ estimated }) => !estimated);
  return measured.reduce((sum, { lengthM = 0, count }) => sum + lengthM * count, 0);
}

/** A cable of no known type, which gives `outputWPerM` on the circuit's supply. */
export function genericType(
  technology: Technology | undefined,
  design: Described,
  outputWPerM: number,
): CableType {
  const { setpointC = 0 } = design;
  const ratedVoltageV = cableVoltageV(design, design.voltageV);
  const rating = { name: 'This cable', ratedVoltageV, ratedOutputWPerM: outputWPerM };
  if (technology !== 'self-limiting') return { ...rating, technology: 'constant-wattage' };
  const ratedAtC = setpointC >= HOLDS_HEAT_FROM_C ? setpointC : NAMEPLATE_AT_C;
  return {
    ...rating,
    technology,
    ratedAtC,
    curve: [{ temperatureC: ratedAtC, outputWPerM }],
    slopePerK: ASSUMED_SLOPE_PER_K,
    voltageExponent: 1,
    assumed: ['slope', 'voltageExponent'],
  };
}

/** Undefined unless the description says how much the cable draws. A label wins over a rating. */
function modelOf(cable: DescribedCable, design: Described): InstalledCable | undefined {
  const { type, technology, lengthM, powerW, count } = cable;
  if (powerW === undefined) {
    return type && lengthM !== undefined ? { type, lengthM, count } : undefined;
  }
  if (type?.technology === 'self-limiting') {
    return { type, lengthM: powerW / type.ratedOutputWPerM, count };
  }
  const labelled = genericType(technology, design, powerW);
  const { ratedVoltageV } = type ?? labelled;
  return { type: { ...labelled, ratedVoltageV }, lengthM: 1, count };
}

function paperworkOf(cables: readonly DescribedCable[]): Paperwork {
  const unlabelled = cables.filter(({ powerW }) => powerW === undefined);
  if (unlabelled.some(({ type }) => type?.unverified)) return 'unverified';
  const isRough = ({ estimated, powerW, lengthM }: DescribedCable): boolean =>
    estimated && (powerW === undefined || lengthM === undefined);
  if (cables.some(isRough)) return 'estimated';
  return unlabelled.length === cables.length ? 'design' : 'nameplate';
}

/** Of a mixture in unknown shares, the readings must tell. */
function technologyOf(cables: readonly DescribedCable[], sized: boolean): Technology | undefined {
  const kinds = new Set(cables.map(({ technology }) => technology));
  if (kinds.size === 1) return cables[0]?.technology;
  return sized && !kinds.has(undefined) ? 'self-limiting' : undefined;
}

function strictest(
  pick: (...values: number[]) => number,
  values: (number | undefined)[],
): number | undefined {
  const known = values.filter((value) => value !== undefined);
  return known.length > 0 ? pick(...known) : undefined;
}

export function loadOf(design: Described): Load {
  const cables = describedCables(design);
  const models = cables.flatMap((cable) => modelOf(cable, design) ?? []);
  const sized = cables.length > 0 && models.length === cables.length;
  const technology = technologyOf(cables, sized);
  const types = cables.map(({ type }) => type);
  const onlyType = cables.length === 1 && technology === 'self-limiting' ? types[0] : undefined;
  const shape = { type: onlyType ?? genericType(technology, design, 1), lengthM: 1, count: 1 };
  const lengthM = cables.reduce((sum, cable) => sum + (cable.lengthM ?? NaN) * cable.count, 0);
  return {
    paperwork: sized ? paperworkOf(cables) : 'none',
    technology,
    model: sized ? models : [shape],
    voltageV: design.voltageV,
    connection: design.connection,
    setpointC: design.setpointC,
    count: cables.reduce((sum, { count }) => sum + count, 0) || 1,
    lengthM: lengthM || undefined,
    maxTemperatureC: strictest(
      Math.min,
      types.map((type) => type?.maxTemperatureC),
    ),
    maxExposureC: strictest(
      Math.min,
      types.map((type) => type?.maxExposureC),
    ),
    insulationLimitMohm: strictest(
      Math.max,
      types.map((type) => type?.insulationLimitMohm),
    ),
  };
}

/** Whether the paperwork is good enough to call a circuit faulty by. */
export function isFirm({ paperwork }: Pick<Load, 'paperwork'>): boolean {
  return paperwork === 'design' || paperwork === 'nameplate';
}

/** The self-limiting type that gives most of the load's power, if there is one. */
export function limitingType({ model }: Load): SelfLimitingCable | undefined {
  const ratedW = (cable: InstalledCable): number =>
    cable.type.ratedOutputWPerM * totalLengthM(cable);
  return model
    .toSorted((a, b) => ratedW(b) - ratedW(a))
    .map(({ type }) => type)
    .find((type) => type.technology === 'self-limiting');
}

/** The power of the load's model. Without paperwork, only its changes mean anything. */
export function modelPowerW(load: Load, voltageV: number, temperatureC?: number): number {
  const acrossV = cableVoltageV(load, voltageV);
  let powerW = 0;
  for (const cable of load.model) {
    powerW += outputWPerM(cable, acrossV, temperatureC ?? load.setpointC) * totalLengthM(cable);
  }
  return powerW;
}

/** In each line. */
export function modelCurrentA(load: Load, voltageV: number, temperatureC?: number): number {
  return modelPowerW(load, voltageV, temperatureC) / wattsPerAmp(load, voltageV);
}

/** What the whole circuit draws by its paperwork, once any inrush is over. Undefined without any. */
export function statedPowerW(load: Load, at: OperatingPoint = {}): number | undefined {
  if (load.paperwork === 'none') return undefined;
  return modelPowerW(load, at.voltageV ?? load.voltageV, at.temperatureC);
}

export function statedCurrentA(load: Load, at: OperatingPoint = {}): number | undefined {
  const voltageV = at.voltageV ?? load.voltageV;
  const powerW = statedPowerW(load, at);
  return powerW && powerW / wattsPerAmp(load, voltageV);
}

/** By what was learned, or else by paperwork that is firm. Undefined if a fault cannot be told by it. */
export function knownCurrentA(
  load: Load,
  learned: LearnedLoad | undefined,
  at: OperatingPoint = {},
): number | undefined {
  if (!learned) return isFirm(load) ? statedCurrentA(load, at) : undefined;
  return learned.ratio * modelCurrentA(load, at.voltageV ?? load.voltageV, at.temperatureC);
}

/** The size to judge an energy counter's gain by. Where the paperwork may be wrong, the breaker's. */
export function plausiblePowerW(load: Load, breakerA = LARGEST_CIRCUIT_A): number {
  const statedW = statedPowerW(load) ?? 0;
  return isFirm(load) ? statedW : Math.max(statedW, breakerA * wattsPerAmp(load, load.voltageV));
}

/** What the whole circuit draws while it heats. NaN if its description does not say. */
export function expectedPowerW(design: Described, at: OperatingPoint = {}): number {
  return statedPowerW(loadOf(design), at) ?? NaN;
}

export function expectedCurrentA(design: Described, at: OperatingPoint = {}): number {
  return statedCurrentA(loadOf(design), at) ?? NaN;
}
