// Rules for the floor in a cold store's doorway, and for door frames and slide bars.
import { exceeds } from '../arithmetic.js';
import { cableVoltageV } from '../connection.js';
import {
  DOOR_SEAL_OUTPUT_W_PER_M,
  DOORWAY_DEPTH_M,
  DOORWAY_OUTPUT_W_PER_M2,
  DOORWAY_ROUNDING,
  linearOutputWPerM,
} from '../floors.js';
import type { CircuitDesign } from '../model.js';
import { totalLengthM, voltageFactor } from '../output.js';
import type { CircuitRule, Review } from './review.js';
import type { RuleId } from './titles.js';

const DOORWAY_SPACING_M = { min: 0.05, max: 0.1 };
const SLIDE_BAR_SPACING_M = { min: 0.05, max: 0.075 };
export const SLIDE_BAR_LINES = 2;
const SLIDE_BAR_MOST_W_PER_M2 = 350;

/** The cable spread over the whole area, unless it is said to lie wider apart than that. */
function doorwaySpacingM({ areaM2, doorway, spacingM, cable }: CircuitDesign): number | undefined {
  const { widthM, depthM } = doorway ?? {};
  const heatedM2 = areaM2 ?? (widthM && depthM && widthM * depthM);
  return heatedM2 ? Math.max(heatedM2 / totalLengthM(cable), spacingM ?? 0) : spacingM;
}

function checkAreaOutput(
  rule: RuleId,
  floor: { outputWPerM: number; spacingM: number; mostWPerM2: number },
  review: Review,
): void {
  const { min } = DOORWAY_OUTPUT_W_PER_M2;
  const installed = floor.outputWPerM / floor.spacingM;
  const gives = `The cable gives ${review.show(installed, 'W/m²')}`;
  if (exceeds(min * DOORWAY_ROUNDING, installed)) {
    const spacing = review.show((100 * floor.outputWPerM) / min, 'cm');
    const message = `${gives}, and the floor needs ${review.show(min, 'W/m²')}: lay it at most ${spacing} apart, or use a stronger cable.`;
    review.error(rule, message, { required: min, installed });
  } else if (exceeds(installed, floor.mostWPerM2)) {
    const message = `${gives}, more than the usual ${review.show(floor.mostWPerM2, 'W/m²')}: a wider spacing would do.`;
    review.info(rule, message, { limit: floor.mostWPerM2, installed });
  }
}

function checkSpacing(
  rule: RuleId,
  spacingM: number,
  { min, max }: { min: number; max: number },
  review: Review,
): void {
  if (!exceeds(min, spacingM) && !exceeds(spacingM * DOORWAY_ROUNDING, max)) return;
  const show = (metres: number): string => review.show(metres * 100, 'cm');
  const message = `The cable lies ${show(spacingM)} apart: lay it ${show(min)} to ${show(max)} apart.`;
  review.warning(rule, message, { spacing: spacingM, min, max });
}

export const doorwayOutput: CircuitRule = (design, review) => {
  const spacingM = doorwaySpacingM(design);
  if (spacingM === undefined) {
    review.notChecked('doorway-output', ['area']);
    review.notChecked('doorway-spacing', ['area']);
    return;
  }
  const mostWPerM2 = DOORWAY_OUTPUT_W_PER_M2.max;
  const outputWPerM = linearOutputWPerM(design);
  checkAreaOutput('doorway-output', { outputWPerM, spacingM, mostWPerM2 }, review);
  checkSpacing('doorway-spacing', spacingM, DOORWAY_SPACING_M, review);
};

export const doorwayLayout: CircuitRule = ({ doorway = {} }, review) => {
  const { depthM, crossesJoint } = doorway;
  if (depthM === undefined) {
    review.notChecked('doorway-depth', ['doorway.depth']);
  } else if (exceeds(DOORWAY_DEPTH_M, depthM)) {
    const [depth, required] = review.showBoth(depthM, DOORWAY_DEPTH_M, 'm');
    const message = `The floor is heated to ${depth} from the door: heat at least ${required} on each side.`;
    review.warning('doorway-depth', message, { depth: depthM, required: DOORWAY_DEPTH_M });
  }
  if (crossesJoint === undefined) {
    review.notChecked('doorway-joint', ['doorway.crossesJoint']);
  } else if (crossesJoint) {
    const message =
      'The cable crosses an expansion joint, which will tear it: lay a separate cable on each side.';
    review.error('doorway-joint', message);
  }
};

export const frameOutput: CircuitRule = (design, review) => {
  const { cable, frame, spacingM, voltageV } = design;
  const outputWPerM = linearOutputWPerM(design);
  if (frame?.part === 'slide-bar') {
    if (spacingM === undefined) {
      review.notChecked('frame-output', ['spacing']);
      review.notChecked('frame-spacing', ['spacing']);
      return;
    }
    const mostWPerM2 = SLIDE_BAR_MOST_W_PER_M2;
    checkAreaOutput('frame-output', { outputWPerM, spacingM, mostWPerM2 }, review);
    checkSpacing('frame-spacing', spacingM, SLIDE_BAR_SPACING_M, review);
    return;
  }
  const { min, max } = DOOR_SEAL_OUTPUT_W_PER_M;
  const lines = frame?.lengthM ? Math.floor(totalLengthM(cable) / frame.lengthM + 1e-4) : 1;
  const installed = outputWPerM * Math.max(lines, 1);
  const nominal =
    cable.type.ratedOutputWPerM * voltageFactor(cable.type, cableVoltageV(design, voltageV));
  const advice = `use a cable of ${review.show(min, 'W/m')} to ${review.show(max, 'W/m')}`;
  if (exceeds(min, installed)) {
    const message = `The door seal gets ${review.show(installed, 'W/m')}, too little to keep it free: ${advice}.`;
    review.error('frame-output', message, { required: min, installed });
  } else if (exceeds(nominal, max)) {
    const message = `${cable.type.name} gives ${review.show(nominal, 'W/m')}, which can overheat a door seal: ${advice}.`;
    review.warning('frame-output', message, { limit: max, installed: nominal });
  }
};

export const frameCoverage: CircuitRule = ({ frame, cable }, review) => {
  if (frame?.lengthM === undefined) {
    review.notChecked('frame-coverage', ['frame.length']);
    return;
  }
  const slideBar = frame.part === 'slide-bar';
  const requiredM = frame.lengthM * (slideBar ? SLIDE_BAR_LINES : 1);
  const lengthM = totalLengthM(cable);
  if (!exceeds(requiredM, lengthM)) return;
  const [required, length] = review.showBoth(requiredM, lengthM, 'm');
  const what = slideBar ? 'Two lines under the slide bar take' : 'The door seal takes';
  const message = `${what} ${required} of cable, and there is ${length}: use a longer cable.`;
  review.error('frame-coverage', message, { required: requiredM, length: lengthM });
};
