// Rules that hold the installed cable against the pipe: is there enough, and how must it lie?
import { applicationOf } from '../../applications/index.js';
import { exceeds, highest, roundUp, sum } from '../arithmetic.js';
import type { CircuitDesign, PipeSegment } from '../model.js';
import { totalLengthM } from '../output.js';
import { connectionAllowanceM, segmentAllowanceM } from '../pipes/allowances.js';
import { linesByDiameter, maySpiral, segmentDemand, type Demand } from '../pipes/demand.js';
import { moreLines, remedies } from './pipe-advice.js';
import { listed, missing, type CircuitRule, type Review } from './review.js';
import { checkSpiral, checkSurplus, segmentName } from './pipe-layout.js';

/** The cable for the pipe at `lines` on each segment; undefined if a length is unknown. */
function runM(design: CircuitDesign, lines: (segment: PipeSegment) => number): number | undefined {
  const { pipe } = design;
  if (pipe.length === 0 || pipe.some((segment) => segment.lengthM === undefined)) return undefined;
  return sum(pipe, (segment) => (segment.lengthM ?? 0) * (segment.lines ?? lines(segment)));
}

function fittingsM(design: CircuitDesign): number {
  return sum(design.pipe, (segment) => segmentAllowanceM(design, segment));
}

export const pipeCoverage: CircuitRule = (design, review) => {
  const pipeM = runM(design, () => 1);
  if (pipeM === undefined) {
    review.notChecked('pipe-coverage', ['pipe.length']);
    return;
  }
  const lengthM = totalLengthM(design.cable);
  const [onFittingsM, connectionsM] = [fittingsM(design), connectionAllowanceM(design)];
  const requiredM = pipeM + onFittingsM + connectionsM;
  if (!exceeds(requiredM, lengthM)) return;
  const parts = Object.entries({
    'along the pipe': pipeM,
    'for fittings and branches': onFittingsM,
    'for connections': connectionsM,
  }).flatMap(([what, metres]) => (metres > 0 ? `${review.show(metres, 'm')} ${what}` : []));
  const [required, length] = review.showBoth(requiredM, lengthM, 'm');
  const message = `The pipe takes ${required} of cable (${listed(parts)}) and has ${length}: use a longer cable.`;
  const severity = exceeds(pipeM + onFittingsM, lengthM) ? 'error' : 'warning';
  review.add(severity, 'pipe-coverage', message, { required: requiredM, length: lengthM });
};

export const pipeLines: CircuitRule = (design, review) => {
  const { pipe } = design;
  if (design.method === 'us' || design.placement === 'in-pipe') return;
  if (pipe.length === 0 || pipe.some((segment) => segment.outerDiameterM === undefined)) {
    review.notChecked('pipe-lines', ['pipe.size']);
    return;
  }
  const linesOf = (segment: PipeSegment): number => linesByDiameter(design, segment);
  const large = pipe.filter((segment) => linesOf(segment) > 1);
  const open = highest(
    large.filter((segment) => segment.lines === undefined),
    linesOf,
  );
  const pipeM = runM(design, linesOf);
  const short =
    pipeM !== undefined && exceeds(pipeM + fittingsM(design), totalLengthM(design.cable));
  const segment = large.find((each) => (each.lines ?? Infinity) < linesOf(each)) ?? (short && open);
  if (segment) {
    const lines = linesOf(segment);
    const requiredM = (pipeM ?? 0) + fittingsM(design) + connectionAllowanceM(design);
    const advice =
      short && segment === open ? `, which takes ${review.show(requiredM, 'm')} of cable` : '';
    const message = `${segmentName(design, segment)} is too large for fewer than ${lines} parallel lines: lay ${lines}${advice}.`;
    const severity = applicationOf(design).design.pipe.tooFewLines ?? 'error';
    review.add(severity, 'pipe-lines', message, { required: lines });
  } else if (open && pipeM === undefined) {
    review.notChecked('pipe-lines', ['pipe.length']);
  }
};

export function heatLossNeeds({ pipe, setpointC, minAmbientC }: CircuitDesign): string[] {
  const inAll = (key: keyof PipeSegment): true | undefined =>
    (pipe.length > 0 && pipe.every((segment) => segment[key] !== undefined)) || undefined;
  return missing({
    'pipe.size': inAll('outerDiameterM'),
    'pipe.insulation': inAll('insulation'),
    setpoint: setpointC,
    minAmbient: minAmbientC,
  });
}

/** What the heat loss or the diameter takes, whichever is more. */
function laidLines(design: CircuitDesign, segment: PipeSegment): number {
  const ratio = Math.max(
    segmentDemand(design, segment)?.ratio ?? 1,
    linesByDiameter(design, segment),
  );
  return maySpiral(design) ? ratio : roundUp(ratio);
}

/** The lines that a segment can have once the others have what they need, and at least one. */
function availableLines(design: CircuitDesign, segment: PipeSegment): number | undefined {
  if (segment.lines !== undefined) return segment.lines;
  const othersM = runM(design, (other) => (other === segment ? 0 : laidLines(design, other)));
  if (othersM === undefined || segment.lengthM === undefined) return undefined;
  const leftM = totalLengthM(design.cable) - fittingsM(design) - othersM;
  if (!maySpiral(design)) return Math.max(Math.floor(leftM / segment.lengthM + 1e-4), 1);
  const wholeLines = Math.floor(leftM / segment.lengthM + 1e-4);
  return Math.max((leftM - connectionAllowanceM(design)) / segment.lengthM, wholeLines, 1);
}

function reportShortfall(
  design: CircuitDesign,
  { segment, demand, lines }: { segment: PipeSegment; demand: Demand; lines: number },
  review: Review,
): void {
  const givenWPerM = demand.outputWPerM * lines;
  const [needs, gives] = review.showBoth(demand.lossWPerM, givenWPerM, 'W/m');
  const changes = remedies(design, segment, lines, review);
  if (changes.length < 2) changes.push(moreLines(design, lines, roundUp(demand.ratio), review));
  const at = applicationOf(design).holdsHotWater
    ? ` at ${review.show(demand.temperatureC, '°C')}`
    : '';
  const message = `${segmentName(design, segment)} needs ${needs}${at}, and the cable gives ${gives}: use ${listed(changes, 'or')}.`;
  review.error('pipe-output', message, { required: demand.lossWPerM, installed: givenWPerM });
}

export const pipeOutput: CircuitRule = (design, review) => {
  const needs = heatLossNeeds(design);
  const short = design.pipe.flatMap((segment) => {
    const demand = segmentDemand(design, segment);
    if (!demand || !exceeds(demand.ratio, 1)) return [];
    const lines = availableLines(design, segment);
    if (lines === undefined && !needs.includes('pipe.length')) needs.push('pipe.length');
    return lines !== undefined && exceeds(demand.ratio, lines) ? [{ segment, demand, lines }] : [];
  });
  for (const shortfall of short) reportShortfall(design, shortfall, review);
  if (needs.includes('pipe.length')) {
    review.notChecked('pipe-output', needs, 'One straight line would be too little.', 'warning');
  } else if (needs.length > 0) {
    review.notChecked('pipe-output', needs);
  }
  if (short.length > 0) return;

  const pipeM = runM(design, (segment) => laidLines(design, segment));
  if (pipeM === undefined) return;
  const surplusM =
    totalLengthM(design.cable) - pipeM - fittingsM(design) - connectionAllowanceM(design);
  for (const segment of design.pipe)
    checkSpiral(design, segment, laidLines(design, segment), review);
  checkSurplus(design, { pipeM, surplusM }, review);
};
