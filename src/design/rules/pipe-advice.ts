// What would cure a pipe that gets too little heat.
import { convert } from '../../units/units.js';
import { exceeds } from '../arithmetic.js';
import { candidateCables } from '../candidates.js';
import type { CircuitDesign, PipeSegment } from '../model.js';
import { segmentDemand } from '../pipes/demand.js';
import { cableTemperature } from './cable.js';
import { hotWaterGrade } from './hot-water.js';
import { pipeDrinkingWater, pipeInside, pipePlastic } from './pipe-medium.js';
import { Review } from './review.js';

const thicknessesM = {
  metric: [10, 20, 30, 40, 50, 60, 75, 100, 150].map((mm) => mm / 1000),
  us: [0.5, 1, 1.5, 2, 2.5, 3, 4].map((inches) => convert(inches, 'in', 'm')),
};

function suffices(design: CircuitDesign, segment: PipeSegment, lines: number): boolean {
  return !exceeds(segmentDemand(design, segment)?.ratio ?? Infinity, lines);
}

function isAllowed(design: CircuitDesign, { catalogue }: Review): boolean {
  const trial = new Review({ catalogue });
  for (const rule of [cableTemperature, pipePlastic, pipeInside, pipeDrinkingWater]) {
    rule(design, trial);
  }
  if (design.application === 'hot-water') hotWaterGrade(design, trial);
  return trial.findings.every((finding) => finding.severity !== 'error');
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
    .find((type) => {
      const changed = { ...design, cable: { ...design.cable, type } };
      return suffices(changed, segment, Math.floor(lines)) && isAllowed(changed, review);
    });
  return [
    ...(thicknessM === undefined ? [] : [`${review.show(thicknessM * 1000, 'mm')} insulation`]),
    ...(stronger ? [stronger.name] : []),
  ];
}
