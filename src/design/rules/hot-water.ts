import { exceeds } from '../arithmetic.js';
import type { CableType } from '../catalogue/cable-type.js';
import type { HotWaterUse } from '../model.js';
import { useInstead } from './cable.js';
import { segmentName } from './pipe-layout.js';
import { missing, type CircuitRule } from './review.js';

/** IEC 62395-2, as quoted in "Domestic Hot Water". */
const temperaturesC: Record<HotWaterUse, readonly [min: number, max: number]> = {
  'safety-shower': [16, 35],
  unmixed: [40, 40],
  healthcare: [40, 46],
  general: [49, 60],
  laundry: [71, 71],
  kitchen: [82, 82],
};

/** The table is rounded from °F, and so are many setpoints. */
const ROUNDING_K = 0.5;

/** Outer diameter and least thickness, DN15 to DN65, at a conductivity of 0.035 W/(m·K). */
// prettier-ignore
const leastInsulationMm = [[21, 20], [27, 20], [34, 30], [42, 30], [48, 40], [60, 50], [76, 65]] as const;

const LEAST_SAFE_C = 50;
const LEAST_DISINFECTION_C = 55;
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
  const advice = useInstead(review, (other) => (gradeC(other) ?? -Infinity) >= heldC);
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

export const hotWaterTemperature: CircuitRule = ({ use, setpointC }, review) => {
  if (use === undefined || setpointC === undefined) {
    review.notChecked('hot-water-temperature', missing({ use, setpoint: setpointC }));
    return;
  }
  const [minC, maxC] = temperaturesC[use];
  if (setpointC >= minC - ROUNDING_K && setpointC <= maxC + ROUNDING_K) return;
  const range = [...new Set([minC, maxC])].map((celsius) => review.show(celsius, '°C'));
  const message = `The setpoint is ${review.show(setpointC, '°C')}: for ${use} use, set ${range.join(' to ')}.`;
  review.warning('hot-water-temperature', message, { setpoint: setpointC, min: minC, max: maxC });
};

export const hotWaterLegionella: CircuitRule = (design, review) => {
  const { setpointC, disinfectionTemperatureC: disinfectionC } = design;
  const show = (celsius: number): string => review.show(celsius, '°C');
  if (disinfectionC !== undefined) {
    if (disinfectionC >= LEAST_DISINFECTION_C) return;
    const message = `${show(disinfectionC)} is too low to disinfect: use at least ${show(LEAST_DISINFECTION_C)}.`;
    const values = { temperature: disinfectionC, limit: LEAST_DISINFECTION_C };
    review.error('hot-water-legionella', message, values);
  } else if (setpointC === undefined) {
    review.notChecked('hot-water-legionella', ['setpoint']);
  } else if (setpointC < LEAST_SAFE_C) {
    const message = `Water held at ${show(setpointC)} and never disinfected can grow Legionella: hold ${show(LEAST_SAFE_C)} or more, or disinfect weekly at ${show(LEAST_DISINFECTION_C)} or more.`;
    review.warning('hot-water-legionella', message, {
      temperature: setpointC,
      limit: LEAST_SAFE_C,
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
