// What would cure a pipe that gets too little heat.
import { convert } from '../../units/units.js';
import { exceeds, roundUp } from '../arithmetic.js';
import { candidateCables } from '../candidates.js';
import type { CircuitDesign, PipeSegment } from '../model.js';
import { segmentDemand } from '../pipes/demand.js';
import type { Review } from './review.js';
import { swapName, withCable } from './swap.js';

const thicknessesM = {
  metric: [10, 20, 30, 40, 50, 60, 75, 100, 150].map((mm) => mm / 1000),
  us: [0.5, 1, 1.5, 2, 2.5, 3, 4].map((inches) => convert(inches, 'in', 'm')),
};

function suffices(design: CircuitDesign, segment: PipeSegment, lines: number): boolean {
  return !exceeds(segmentDemand(design, segment)?.ratio ?? Infinity, lines);
}

/** More cable is more load, which the same feed may not bear. */
export function moreLines(design: CircuitDesign, from: number, to: number, review: Review): string {
  const cable = { ...design.cable, count: design.cable.count * roundUp(to / from) };
  const feed = review.accepts({ ...design, cable }) ? '' : ' on circuits of their own';
  return `${to} lines of cable${feed}`;
}

/** The thinnest insulation and the weakest cable that would each do, with `lines` of cable. */
export function remedies(
  design: CircuitDesign,
  segment: PipeSegment,
  lines: number,
  review: Review,
): string[] {
  const { insulation } = segment;
  const thicknessM = thicknessesM[review.units].find(
    (thicknessM) =>
      insulation &&
      suffices(design, { ...segment, insulation: { ...insulation, thicknessM } }, lines),
  );
  const stronger = candidateCables(design, review.catalogue)
    .toSorted((a, b) => a.ratedOutputWPerM - b.ratedOutputWPerM)
    .map((type) => withCable(design, type))
    .find((changed) => suffices(changed, segment, Math.floor(lines)) && review.accepts(changed));
  return [
    ...(thicknessM === undefined ? [] : [`${review.show(thicknessM * 1000, 'mm')} insulation`]),
    ...(stronger ? [swapName(design, stronger, review)] : []),
  ];
}
