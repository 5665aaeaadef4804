// The cable that a pipe takes beyond its own length.
import { applicationOf } from '../../applications/index.js';
import { convert } from '../../units/units.js';
import { sum } from '../arithmetic.js';
import type { CircuitDesign, PipeSegment } from '../model.js';
import { lossConditions, outputOnPipeWPerM } from './demand.js';
import { usValveLossW } from './us-method.js';

const FITTING_M = 0.5;
const TEE_M = 1;

const inches = (count: number): number => convert(count, 'in', 'm');
const US_PER_10F_M = inches(4);
const US_SMALL_FITTING_M = inches(4);
const US_SMALL_HANGER_M = inches(6);
/** Between the outer diameters of 1½ in and 2 in pipe. */
const US_SMALL_PIPE_M = 0.055;

function usAllowanceM(design: CircuitDesign, segment: PipeSegment): number | undefined {
  const conditions = lossConditions(design, segment);
  if (!conditions) return undefined;
  const { valves, flanges, fittings, sprinklers, tees, hangers, hangerWidthM } = segment;
  const tensOfF = convert(conditions.differenceK, 'K', 'Δ°F') / 10;
  const eachM = (design.fittingAllowanceM ?? US_PER_10F_M) * tensOfF;
  const smallPipe = conditions.outerDiameterM < US_SMALL_PIPE_M;
  const smallHanger = hangerWidthM === undefined ? smallPipe : hangerWidthM < inches(1.999);
  return (
    (valves * usValveLossW(conditions)) / outputOnPipeWPerM(design, segment) +
    (flanges + fittings + sprinklers + tees) * (smallPipe ? US_SMALL_FITTING_M : eachM) +
    hangers * (smallHanger ? US_SMALL_HANGER_M : eachM)
  );
}

/** For valves, flanges, fittings, hangers, sprinklers, tees and the way back out of branches. */
export function segmentAllowanceM(design: CircuitDesign, segment: PipeSegment): number {
  // A cable inside a pipe passes its fittings without a detour.
  if (design.placement === 'in-pipe') return 0;
  const { valves, flanges, fittings, hangers, sprinklers, tees } = segment;
  const standardM = FITTING_M * (valves + flanges + fittings + hangers + sprinklers) + TEE_M * tees;
  const usM = design.method === 'us' ? usAllowanceM(design, segment) : undefined;
  return (usM ?? standardM) + sum(segment.shortBranchesM, (branchM) => branchM);
}

export function connectionAllowanceM(design: CircuitDesign): number {
  if (design.method === 'us' || design.placement === 'in-pipe') return 0;
  const eachM = applicationOf(design).design.pipe.connectionM;
  return eachM * (design.connections ?? design.cable.count);
}
