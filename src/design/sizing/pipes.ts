// Sizes the cable on a pipe: how many lines, how long, and in how many circuits.
import { exceeds, round, roundUp, shareOf, sum } from '../arithmetic.js';
import type { CircuitDesign, PipeSegment } from '../model.js';
import { connectionAllowanceM, segmentAllowanceM } from '../pipes/allowances.js';
import { linesByDiameter, maySpiral, segmentDemand, segmentLossWPerM } from '../pipes/demand.js';
import {
  bendDiameterM,
  LEAST_SPIRAL_RATIO,
  leastBendDiameterM,
  spiralPitchM,
  spiralRatio,
  US_MOST_SPIRAL_RATIO,
  usPitchM,
} from '../pipes/spiral.js';
import {
  FEED_TOO_WEAK,
  lengthToOrderM,
  longestCableM,
  MOST_CIRCUITS,
  numbered,
  TOO_MANY_CIRCUITS,
  withCable,
  type Planner,
} from './plan.js';
import type { SegmentLayout } from './result.js';

const MOST_LINES = 4;

/** Where the pitch table of "Pipe Frost Protection" ends. */
const MOST_SPIRAL_RATIO = 1.9;

interface Laying {
  lines: number;
  pitchM?: number;
}

function spiral(design: CircuitDesign, outerDiameterM: number, ratio: number): Laying | undefined {
  if (design.method !== 'us') {
    const lines = roundUp(ratio, 0.1);
    if (lines > MOST_SPIRAL_RATIO) return undefined;
    return { lines, pitchM: spiralPitchM(outerDiameterM, lines) };
  }
  if (ratio < LEAST_SPIRAL_RATIO) return { lines: roundUp(ratio, 0.01) };
  if (ratio > US_MOST_SPIRAL_RATIO) return undefined;
  // The pitch is rounded, and the cable must last to the end of the pipe at that pitch.
  const pitchM = usPitchM(outerDiameterM, ratio);
  const lines = roundUp(Math.max(spiralRatio(outerDiameterM, pitchM), ratio), 0.01);
  return lines < 2 ? { lines, pitchM } : undefined;
}

function lay(design: CircuitDesign, segment: PipeSegment): Laying {
  if (segment.lines !== undefined) return { lines: segment.lines };
  const { outerDiameterM = 0 } = segment;
  const ratio = segmentDemand(design, segment)?.ratio ?? 1;
  const leastLines = linesByDiameter(design, segment);
  if (!exceeds(ratio, leastLines)) return { lines: leastLines };
  const wound = maySpiral(design) ? spiral(design, outerDiameterM, ratio) : undefined;
  const bendable =
    wound && bendDiameterM(outerDiameterM, wound.lines) >= leastBendDiameterM(design.cable.type);
  return bendable ? wound : { lines: roundUp(ratio) };
}

function cableM(design: CircuitDesign, segment: PipeSegment): number {
  return (segment.lengthM ?? 0) * (segment.lines ?? 1) + segmentAllowanceM(design, segment);
}

function cutInto(segment: PipeSegment, parts: number): PipeSegment[] {
  return Array.from({ length: parts }, (_, index) => ({
    ...segment,
    lengthM: (segment.lengthM ?? 0) / parts,
    valves: shareOf(segment.valves, parts, index),
    flanges: shareOf(segment.flanges, parts, index),
    fittings: shareOf(segment.fittings, parts, index),
    hangers: shareOf(segment.hangers, parts, index),
    sprinklers: shareOf(segment.sprinklers, parts, index),
    tees: shareOf(segment.tees, parts, index),
    shortBranchesM: segment.shortBranchesM.filter((_, branch) => branch % parts === index),
  }));
}

/** The fewest equal parts that each fit one circuit. */
function cutToFit(
  design: CircuitDesign,
  segment: PipeSegment,
  roomM: number,
): PipeSegment[] | undefined {
  const fewest = Math.max(roundUp(cableM(design, segment) / roomM), 1);
  for (let count = fewest; count <= Math.min(fewest * 3, MOST_CIRCUITS); count++) {
    const parts = cutInto(segment, count);
    if (parts.every((part) => cableM(design, part) <= roomM + 1e-9)) return parts;
  }
  return undefined;
}

/** Neighbouring parts share a circuit for as long as they fit. */
function pack(design: CircuitDesign, parts: PipeSegment[], roomM: number): PipeSegment[][] {
  const runs: PipeSegment[][] = [];
  let usedM = Infinity;
  for (const part of parts) {
    const partM = cableM(design, part);
    if (usedM + partM > roomM + 1e-9) {
      runs.push([]);
      usedM = 0;
    }
    runs.at(-1)?.push(part);
    usedM += partM;
  }
  return runs;
}

/** A constant-wattage cable cannot branch, so where the branches are listed each gets its own. */
function takesCablePerBranch({ cable, pipe }: CircuitDesign): boolean {
  const tees = sum(pipe, (segment) => segment.tees);
  return cable.type.technology === 'constant-wattage' && tees > 0 && pipe.length > tees;
}

function describeLayout(design: CircuitDesign, segment: PipeSegment): SegmentLayout {
  const { lines, pitchM } = lay(design, segment);
  const demand = segmentDemand(design, segment);
  const lossWPerM = segmentLossWPerM(design, segment);
  return {
    size: segment.size,
    length: round(segment.lengthM ?? 0),
    heatLoss: lossWPerM === undefined ? null : round(lossWPerM),
    powerRatio: demand ? round(demand.lossWPerM / demand.outputWPerM) : null,
    lines,
    pitch: pitchM && round(pitchM, 4),
  };
}

function divide(
  design: CircuitDesign,
  segments: PipeSegment[],
  roomM: number,
): PipeSegment[][] | undefined {
  const separate = takesCablePerBranch(design);
  const parts = segments.map((segment) =>
    cutToFit(design, separate ? { ...segment, tees: 0 } : segment, roomM),
  );
  if (!parts.every((each) => each !== undefined)) return undefined;
  const runs = separate ? parts.flat().map((part) => [part]) : pack(design, parts.flat(), roomM);
  return runs.length <= MOST_CIRCUITS ? runs : undefined;
}

export const planPipe: Planner = (task, type) => {
  const design = withCable(task.conditions, type);
  const layout = design.pipe.map((segment) => describeLayout(design, segment));
  const segments = design.pipe.map((segment) => ({
    ...segment,
    lines: lay(design, segment).lines,
  }));
  const mostLines = Math.max(...layout.map(({ lines }) => lines));
  if (mostLines > MOST_LINES) {
    return `It would take ${mostLines} lines, and ${MOST_LINES} is the most: add insulation.`;
  }
  const connections = Math.max(design.connections ?? 1, 1);
  const roomM = longestCableM(task, type) - connectionAllowanceM({ ...design, connections });
  if (roomM <= 0) return FEED_TOO_WEAK;
  const runs = divide(design, segments, roomM);
  if (!runs) return TOO_MANY_CIRCUITS;

  const circuits = runs.map((pipe, index) => {
    const own = shareOf(connections, runs.length, index);
    const conditions = { ...task.conditions, pipe, connections: own > 1 ? own : undefined };
    const connectionsM = connectionAllowanceM(withCable(conditions, type));
    const neededM = sum(pipe, (segment) => cableM(design, segment)) + connectionsM;
    const id = numbered(task.id, index, runs.length);
    return {
      id,
      neededM,
      design: withCable(conditions, type, lengthToOrderM(task, type, neededM)),
    };
  });

  // A spiral is laid at a rounded pitch, which takes a little more than the heat loss asks for.
  const roundingM = sum(layout, ({ length, lines, pitch, powerRatio }) =>
    pitch ? length * (lines - (powerRatio ?? lines)) : 0,
  );
  const extraLines = segments.some((each) => each.lines > linesByDiameter(design, each));
  return {
    circuits,
    layout,
    minimumLengthM: sum(circuits, ({ neededM }) => neededM) - roundingM,
    effort: runs.length + (extraLines ? 0.5 : 0),
  };
};
