// How much heat each segment of a pipe needs, and how much cable that takes.
import { applicationOf } from '../../applications/index.js';
import { highest } from '../arithmetic.js';
import { cableVoltageV } from '../connection.js';
import { cylinderConductanceWPerMK } from '../heat-loss.js';
import type { CircuitDesign, Conditions, PipeSegment } from '../model.js';
import { creditedOutputWPerM } from '../output.js';
import { NON_METAL_FACTOR, usPipeLossWPerM, type UsConditions } from './us-method.js';

/** Outer diameters that lie between DN115 and 125, DN200 and 250, and DN400 and 450. */
const ANOTHER_LINE_ABOVE_M = [0.13, 0.24, 0.43];

export interface Demand {
  temperatureC: number;
  lossWPerM: number;
  /** What one line of the cable gives this pipe at `temperatureC`. */
  outputWPerM: number;
  /** The metres of cable that each metre of pipe needs to make up the loss. */
  ratio: number;
}

export function lossConditions(
  design: Conditions,
  { outerDiameterM, insulation }: PipeSegment,
  temperatureC = design.setpointC,
): UsConditions | undefined {
  const { minAmbientC, indoors = false } = design;
  if (outerDiameterM === undefined || !insulation) return undefined;
  if (temperatureC === undefined || minAmbientC === undefined) return undefined;
  return { outerDiameterM, insulation, differenceK: temperatureC - minAmbientC, indoors };
}

export function safetyFactorOf(design: Conditions): number {
  return design.safetyFactor ?? applicationOf(design).design.pipe.safetyFactor;
}

/** The design heat loss of a segment, safety factor included; undefined if an input is missing. */
export function segmentLossWPerM(
  design: Conditions,
  segment: PipeSegment,
  temperatureC = design.setpointC,
): number | undefined {
  const conditions = lossConditions(design, segment, temperatureC);
  if (!conditions) return undefined;
  if (design.method === 'us') return usPipeLossWPerM(conditions);
  const conductance = cylinderConductanceWPerMK(conditions.outerDiameterM, conditions.insulation);
  return conductance * conditions.differenceK * safetyFactorOf(design);
}

/** The loss of the segment that loses most. */
export function heatLossWPerM(
  design: Conditions,
  temperatureC = design.setpointC,
): number | undefined {
  const losses = design.pipe.flatMap(
    (segment) => segmentLossWPerM(design, segment, temperatureC) ?? [],
  );
  return highest(losses, (loss) => loss);
}

export function outputOnPipeWPerM(
  design: CircuitDesign,
  segment: PipeSegment,
  temperatureC = design.setpointC,
): number {
  const derated = design.method === 'us' && segment.material === 'plastic';
  const output = creditedOutputWPerM(
    design.cable,
    cableVoltageV(design, design.voltageV),
    temperatureC,
  );
  return derated ? output * NON_METAL_FACTOR : output;
}

/** The demand at the highest temperature to be held: loss rises with it, and output falls. */
export function segmentDemand(design: CircuitDesign, segment: PipeSegment): Demand | undefined {
  const application = applicationOf(design);
  const disinfectionC = application.holdsHotWater ? design.disinfectionTemperatureC : undefined;
  const temperatureC = disinfectionC ?? design.setpointC;
  const lossWPerM = segmentLossWPerM(design, segment, temperatureC);
  if (lossWPerM === undefined || temperatureC === undefined) return undefined;
  const outputWPerM = outputOnPipeWPerM(design, segment, temperatureC);
  const ratio = lossWPerM / outputWPerM / application.design.pipe.tolerance;
  return { temperatureC, lossWPerM, outputWPerM, ratio };
}

/** The parallel lines that a pipe needs for its size alone. */
export function linesByDiameter(design: Conditions, { outerDiameterM = 0 }: PipeSegment): number {
  if (design.method === 'us' || design.placement === 'in-pipe') return 1;
  if (applicationOf(design).design.pipe.tooFewLines === null) return 1;
  return 1 + ANOTHER_LINE_ABOVE_M.filter((limitM) => outerDiameterM > limitM).length;
}

export function maySpiral(design: Conditions): boolean {
  return applicationOf(design).design.pipe.spiral === 'allowed' && design.placement !== 'in-pipe';
}
