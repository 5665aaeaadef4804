// What a cable gives at a voltage and a temperature.
import type {
  CableType,
  FixedLength,
  OutputPoint,
  SelfLimitingCable,
} from './catalogue/cable-type.js';
import { cableVoltageV, wattsPerAmp } from './connection.js';
import { interpolate } from './interpolate.js';
import type { CircuitDesign, InstalledCable } from './model.js';

export interface OperatingPoint {
  /** The design voltage if not given. */
  voltageV?: number;
  /** The pipe's temperature; the setpoint if not given, and else the cable's rating point. */
  temperatureC?: number;
}

type Circuit = Pick<CircuitDesign, 'cable' | 'voltageV' | 'setpointC' | 'connection'>;
type Cable = Pick<InstalledCable, 'type' | 'lengthM'>;

/** A length that was rounded to whole feet is still the length that is sold. */
const LENGTH_TOLERANCE_M = 0.31;

/** Assumed: a self-limiting cable never stops heating altogether. */
const LEAST_SHARE_OF_RATING = 0.05;

const temperatureOf = (point: OutputPoint): number => point.temperatureC;
const outputOf = (point: OutputPoint): number => point.outputWPerM;
const voltageOf = (point: { voltageV: number }): number => point.voltageV;
const factorOf = (point: { factor: number }): number => point.factor;

export function soldLength({ type, lengthM }: Cable): FixedLength | undefined {
  if (type.technology !== 'constant-wattage') return undefined;
  return type.lengths?.find((sold) => Math.abs(sold.lengthM - lengthM) <= LENGTH_TOLERANCE_M);
}

export function totalLengthM(cable: InstalledCable): number {
  return cable.lengthM * cable.count;
}

function clamp(value: number, min = value, max = value): number {
  return Math.min(Math.max(value, min), max);
}

function curveOutputWPerM(type: SelfLimitingCable, temperatureC: number): number {
  const { curve, ratedOutputWPerM, slopePerK } = type;
  const knownC = clamp(temperatureC, curve[0]?.temperatureC, curve.at(-1)?.temperatureC);
  const known = interpolate(curve, knownC, temperatureOf, outputOf);
  const extended = known + ratedOutputWPerM * slopePerK * (knownC - temperatureC);
  return Math.max(extended, Math.min(known, ratedOutputWPerM * LEAST_SHARE_OF_RATING));
}

/** Output at `voltageV` as a share of the output at the rated voltage. */
export function voltageFactor(type: CableType, voltageV: number): number {
  if (type.technology === 'constant-wattage') return (voltageV / type.ratedVoltageV) ** 2;
  const factors = type.voltageFactors;
  if (!factors) return (voltageV / type.ratedVoltageV) ** type.voltageExponent;
  const knownV = clamp(voltageV, factors[0]?.voltageV, factors.at(-1)?.voltageV);
  const known = interpolate(factors, knownV, voltageOf, factorOf);
  return known * (voltageV / knownV) ** type.voltageExponent;
}

/** The best estimate of a cable's output, assumed figures included. */
export function outputWPerM(cable: Cable, voltageV: number, temperatureC?: number): number {
  const { type } = cable;
  const factor = voltageFactor(type, Math.max(voltageV, 0));
  if (type.technology === 'self-limiting') {
    return factor * curveOutputWPerM(type, temperatureC ?? type.ratedAtC);
  }
  if (type.resistanceOhmPerM) return voltageV ** 2 / (type.resistanceOhmPerM * cable.lengthM ** 2);
  const sold = soldLength(cable);
  return factor * (sold ? sold.powerW / cable.lengthM : type.ratedOutputWPerM);
}

/** The output that a design may count on: assumed losses are taken, assumed gains are not. */
export function creditedOutputWPerM(cable: Cable, voltageV: number, temperatureC?: number): number {
  const { type } = cable;
  if (type.technology === 'constant-wattage') return outputWPerM(cable, voltageV);
  const highestKnownV = type.voltageFactors?.at(-1)?.voltageV ?? type.ratedVoltageV;
  const coldestKnownC = type.curve[0]?.temperatureC ?? type.ratedAtC;
  return outputWPerM(
    cable,
    Math.min(voltageV, highestKnownV),
    Math.max(temperatureC ?? type.ratedAtC, coldestKnownC),
  );
}

/** What the whole circuit draws while it heats, once any inrush is over. */
export function expectedPowerW(design: Circuit, at: OperatingPoint = {}): number {
  const voltageV = cableVoltageV(design, at.voltageV ?? design.voltageV);
  const temperatureC = at.temperatureC ?? design.setpointC;
  return outputWPerM(design.cable, voltageV, temperatureC) * totalLengthM(design.cable);
}

/** In each line. */
export function expectedCurrentA(design: Circuit, at: OperatingPoint = {}): number {
  const voltageV = at.voltageV ?? design.voltageV;
  return voltageV > 0 ? expectedPowerW(design, at) / wattsPerAmp(design, voltageV) : 0;
}
