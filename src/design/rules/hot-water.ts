import { exceeds } from '../arithmetic.js';
import type { CableType } from '../catalogue/cable-type.js';
import {
  LEAST_DISINFECTION_C,
  leastSafeC,
  legionellaGuard,
  legionellaRemedy,
} from '../legionella.js';
import type { CircuitDesign, HotWaterUse } from '../model.js';
import { segmentName } from './pipe-layout.js';
import { missing, type CircuitRule, type Review } from './review.js';
import { useInstead } from './swap.js';

type RangeC = readonly [min: number, max: number];

/** IEC 62395-2, as quoted in "Domestic Hot Water". */
const temperaturesC: Record<HotWaterUse, RangeC> = {
  'safety-shower': [16, 35],
  unmixed: [40, 40],
  healthcare: [40, 46],
  general: [49, 60],
  laundry: [71, 71],
  kitchen: [82, 82],
};

/** `usualC` where it suits the use, and else the middle of the use's range. */
export function setpointForUse(use: HotWaterUse, usualC: number): number {
  const [minC, maxC] = temperaturesC[use];
  return usualC >= minC && usualC <= maxC ? usualC : Math.floor((minC + maxC) / 2);
}

/** The table is rounded from °F, and so are many setpoints. */
const ROUNDING_K = 0.5;

/** Outer diameter and least thickness, DN15 to DN65, at a conductivity of 0.035 W/(m·K). */
// prettier-ignore
const leastInsulationMm = [[21, 20], [27, 20], [34, 30], [42, 30], [48, 40], [60, 50], [76, 65]] as const;

const LONGEST_UNTRACED_M = 8;

/** The maker's controller lets the 55 °C grade be set to 60 °C. */
const ABOVE_GRADE_K = 5;

function gradeC(type: CableType): number | undefined {
  const graded = type.technology === 'self-limiting' && type.applications?.includes('hot-water');
  return graded ? type.curve.at(-1)?.temperatureC : undefined;
}

export const hotWaterGrade: CircuitRule = (design, review) => {
  const { type } = design.cable;
  const limitC = gradeC(type);
  const heldC = design.disinfectionTemperatureC ?? design.setpointC;
  if (limitC === undefined) return;
  if (heldC === undefined) {
    review.notChecked('hot-water-grade', ['setpoint']);
    return;
  }
  if (!exceeds(heldC, limitC)) return;
  const [held, limit] = review.showBoth(heldC, limitC, '°C');
  const advice = useInstead(design, review, (other) => (gradeC(other) ?? -Infinity) >= heldC);
  const tooHot = exceeds(heldC, limitC + ABOVE_GRADE_K);
  const outcome = tooHot ? `cannot hold ${held}` : `its output at ${held} is an assumption`;
  const message = `${type.name} is rated at ${limit}, and ${outcome}: ${advice}.`;
  review.add(tooHot ? 'error' : 'warning', 'hot-water-grade', message, {
    temperature: heldC,
    limit: limitC,
  });
};

export const hotWaterSpiral: CircuitRule = (design, review) => {
  for (const segment of design.pipe) {
    if (segment.lines === undefined || Number.isInteger(segment.lines)) continue;
    const message = `${segmentName(design, segment)} has a spiralled cable, which hot-water pipes must not: lay whole, parallel lines.`;
    review.error('hot-water-spiral', message, { lines: segment.lines });
  }
};

export const hotWaterInsulation: CircuitRule = (design, review) => {
  const { pipe } = design;
  if (pipe.length === 0 || pipe.some((each) => !each.insulation || !each.outerDiameterM)) {
    review.notChecked('hot-water-insulation', ['pipe.size', 'pipe.insulation']);
  }
  for (const segment of pipe) {
    const { outerDiameterM, boreM = 0, insulation } = segment;
    if (outerDiameterM === undefined || !insulation) continue;
    const row = leastInsulationMm.find(([rowMm]) => rowMm + 1.5 >= outerDiameterM * 1000);
    // The table ends with insulation as thick as the bore is wide.
    const requiredMm = row?.[1] ?? Math.round(boreM * 1000);
    if (!exceeds(requiredMm, insulation.thicknessM * 1000)) continue;
    const [thickness, required] = review.showBoth(insulation.thicknessM * 1000, requiredMm, 'mm');
    const message = `${segmentName(design, segment)} has ${thickness} of insulation: use at least ${required}.`;
    review.warning('hot-water-insulation', message, {
      thickness: insulation.thicknessM,
      required: requiredMm / 1000,
    });
  }
};

function within(setpointC: number, [minC, maxC]: RangeC): boolean {
  return setpointC >= minC - ROUNDING_K && setpointC <= maxC + ROUNDING_K;
}

function showRange(range: RangeC, review: Review): string {
  return [...new Set(range)].map((celsius) => review.show(celsius, '°C')).join(' to ');
}

/** The part of a use's range that the Legionella rule accepts, or all of it and what it then needs. */
function setpointAdvice(design: CircuitDesign, [minC, maxC]: RangeC, review: Review): string {
  const isGuarded = (setpointC: number): boolean =>
    legionellaGuard({ ...design, setpointC }) !== 'none';
  if (isGuarded(minC)) return showRange([minC, maxC], review);
  if (isGuarded(maxC)) return showRange([leastSafeC(design), maxC], review);
  return `${showRange([minC, maxC], review)} and disinfect weekly`;
}

export const hotWaterTemperature: CircuitRule = (design, review) => {
  const { use, setpointC } = design;
  if (use === undefined || setpointC === undefined) {
    review.notChecked('hot-water-temperature', missing({ use, setpoint: setpointC }));
    return;
  }
  const range = temperaturesC[use];
  if (within(setpointC, range)) return;
  const setpoint = review.show(setpointC, '°C');
  const values = { setpoint: setpointC, min: range[0], max: range[1] };
  // The healthcare range guards against scalding, which a mixing valve does as well.
  const mixed: RangeC | undefined =
    use === 'healthcare' ? [leastSafeC(design), temperaturesC.general[1]] : undefined;
  if (mixed && within(setpointC, mixed)) {
    const message = `Water at ${setpoint} scalds: each outlet needs a mixing valve, set to ${showRange(range, review)}.`;
    review.info('hot-water-temperature', message, values);
    return;
  }
  const orMixed = mixed
    ? `, or ${showRange(mixed, review)} with a mixing valve at each outlet`
    : '';
  const message = `The setpoint is ${setpoint}: for ${use} use, set ${setpointAdvice(design, range, review)}${orMixed}.`;
  review.warning('hot-water-temperature', message, values);
};

export const hotWaterLegionella: CircuitRule = (design, review) => {
  const { setpointC, disinfectionTemperatureC: disinfectionC } = design;
  const show = (celsius: number): string => review.show(celsius, '°C');
  const guard = legionellaGuard(design);
  if (disinfectionC !== undefined && disinfectionC < LEAST_DISINFECTION_C) {
    const message = `${show(disinfectionC)} is too low to disinfect: use at least ${show(LEAST_DISINFECTION_C)}.`;
    const values = { temperature: disinfectionC, limit: LEAST_DISINFECTION_C };
    review.error('hot-water-legionella', message, values);
  } else if (guard === undefined) {
    review.notChecked('hot-water-legionella', ['setpoint']);
  } else if (guard === 'flushing') {
    const message = 'A safety shower must be tepid, so Legionella can grow in it: flush it weekly.';
    review.info('hot-water-legionella', message);
  } else if (guard === 'none' && setpointC !== undefined) {
    const message = `Water held at ${show(setpointC)} and never disinfected can grow Legionella: ${legionellaRemedy(design, show)}.`;
    review.warning('hot-water-legionella', message, {
      temperature: setpointC,
      limit: leastSafeC(design),
    });
  }
};

export const hotWaterTapDistance: CircuitRule = ({ tapDistanceM, circulation, pipe }, review) => {
  const known = pipe.length > 0 && pipe.every((segment) => segment.lengthM !== undefined);
  if (tapDistanceM === undefined || !known) {
    const needs = missing({ tapDistance: tapDistanceM, 'pipe.length': known || undefined });
    review.notChecked('hot-water-tap-distance', needs);
    return;
  }
  const untracedM = pipe.reduce((restM, segment) => restM - (segment.lengthM ?? 0), tapDistanceM);
  const limit = review.show(LONGEST_UNTRACED_M, 'm');
  if (exceeds(untracedM, LONGEST_UNTRACED_M)) {
    const message = `${review.show(untracedM, 'm')} of pipe before the tap is unheated: trace it to within ${limit} of the tap.`;
    review.warning('hot-water-tap-distance', message, {
      untraced: untracedM,
      limit: LONGEST_UNTRACED_M,
    });
  } else if (circulation && !exceeds(tapDistanceM, LONGEST_UNTRACED_M)) {
    const message = `The tap is within ${limit} of the circulation loop, so this pipe needs no tracing.`;
    review.info('hot-water-tap-distance', message, {
      distance: tapDistanceM,
      limit: LONGEST_UNTRACED_M,
    });
  }
};
