import type { Application } from '../../applications/index.js';

interface CableBase {
  name: string;
  aliases?: readonly string[];
  ratedVoltageV: number;
  ratedOutputWPerM: number;
  /** What its maker offers it for. Without this, any use is accepted. */
  applications?: readonly Application[];
  /** The hottest that the pipe may be while the cable heats, and while it is off. */
  maxTemperatureC?: number;
  maxExposureC?: number;
  minStartC?: number;
  minLengthM?: number;
  maxLengthM?: number;
  inPipe?: boolean;
  drinkingWater?: boolean;
  uvStable?: boolean;
  /** The least insulation resistance that its maker accepts. */
  insulationLimitMohm?: number;
  /** The range of kits that connects it. A cable that is sold ready-made needs none. */
  kits?: 'connecto' | 'rscc' | 'generic';
  /** Keys whose values come from neither a manual nor a data sheet. */
  assumed?: readonly string[];
  /** Set where the rating itself has not been checked against a data sheet. */
  unverified?: boolean;
  /** The supplies that it is made for, where its name does not say which. */
  soldForV?: readonly number[];
}

export interface FixedLength {
  lengthM: number;
  powerW: number;
}

export interface ConstantWattageCable extends CableBase {
  technology: 'constant-wattage';
  /** The lengths that are sold, shortest first, with the wattage on their labels. */
  lengths?: readonly FixedLength[];
  /** Set for a cable that is sold by its resistance, and cut to give the output that is wanted. */
  resistanceOhmPerM?: number;
}

export interface OutputPoint {
  temperatureC: number;
  outputWPerM: number;
}

export interface LengthLimit {
  startC: number;
  breakerA: number;
  lengthM: number;
}

export interface SelfLimitingCable extends CableBase {
  technology: 'self-limiting';
  ratedAtC: number;
  /** A gutter cable's output in ice water, at the rated voltage. */
  wetOutputWPerM?: number;
  /** Published outputs at the rated voltage, coldest first. The rating is one of them. */
  curve: readonly OutputPoint[];
  /** Beyond the curve, output changes by this share of the rating for each kelvin. */
  slopePerK: number;
  /** Published output factors at other voltages, lowest first. */
  voltageFactors?: readonly { voltageV: number; factor: number }[];
  /** Without such factors, output follows the voltage to this power. */
  voltageExponent: number;
  /** The longest circuit, by start-up temperature and breaker (C characteristic). */
  lengthLimits?: readonly LengthLimit[];
}

export type CableType = ConstantWattageCable | SelfLimitingCable;
export type Technology = CableType['technology'];
