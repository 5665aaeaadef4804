// Rules about how the cable lies on the pipe.
import { applicationOf } from '../../applications/index.js';
import { formatNumber } from '../../units/format.js';
import { plural } from '../../units/plural.js';
import { exceeds, highest, roundUp, sum } from '../arithmetic.js';
import type { CircuitDesign, PipeSegment } from '../model.js';
import { heatLossWPerM, maySpiral } from '../pipes/demand.js';
import {
  bendDiameterM,
  LEAST_SPIRAL_RATIO,
  leastBendDiameterM,
  spiralPitchM,
  US_MOST_SPIRAL_RATIO,
  usPitchM,
} from '../pipes/spiral.js';
import type { CircuitRule, Review } from './review.js';

const LONGEST_LOOPED_BRANCH_M = 3;
const MOST_LOSS_W_PER_M = 50;

/** Surplus up to this share of the pipe, or this length, is lost in ordinary slack. */
const SLACK = { share: 0.1, lengthM: 1.5 };

export function segmentName({ pipe }: CircuitDesign, segment: PipeSegment): string {
  if (pipe.length === 1) return 'The pipe';
  return `Segment ${pipe.indexOf(segment) + 1}${segment.size ? ` (${segment.size})` : ''}`;
}

/** `neededLines` is what the heat loss takes; a segment may state that it has more. */
export function checkSpiral(
  design: CircuitDesign,
  segment: PipeSegment,
  neededLines: number,
  review: Review,
): void {
  const { outerDiameterM } = segment;
  const lines = segment.lines ?? neededLines;
  const parallel = Math.floor(lines + 1e-4);
  const ratio = lines / parallel;
  if (!maySpiral(design) || outerDiameterM === undefined || !exceeds(ratio, 1)) return;
  const name = segmentName(design, segment);
  const takes = `${name} takes ${formatNumber(lines, 2)} times its length in cable`;
  const straight = `lay ${roundUp(lines)} parallel lines, or use a stronger cable`;
  const leastBendM = leastBendDiameterM(design.cable.type);
  const bendM = bendDiameterM(outerDiameterM, ratio);
  if (design.method === 'us' && exceeds(Math.min(ratio, neededLines), US_MOST_SPIRAL_RATIO)) {
    review.warning('pipe-spiral', `${takes}, too much for a spiral: ${straight}.`, {
      ratio: lines,
    });
  } else if (exceeds(leastBendM, bendM)) {
    const [bend, limit] = review.showBoth(bendM * 1000, leastBendM * 1000, 'mm');
    const message = `${takes}. A spiral bends it to ${bend} across, and it bears ${limit}: ${straight}.`;
    review.warning('pipe-spiral', message, { bend: bendM, limit: leastBendM });
  } else if (segment.lines === undefined) {
    const pitchM = (design.method === 'us' ? usPitchM : spiralPitchM)(outerDiameterM, ratio);
    const which = parallel > 1 ? `each of ${parallel} lines` : 'it';
    const advice =
      ratio < LEAST_SPIRAL_RATIO
        ? `lay ${which} in gentle waves along the whole pipe`
        : `wind ${which} at a pitch of ${review.show(pitchM * 1000, 'mm', 0)}`;
    review.info('pipe-spiral', `${takes}: ${advice}.`, { ratio: lines, pitch: pitchM });
  }
}

export function checkSurplus(
  design: CircuitDesign,
  { pipeM, surplusM }: { pipeM: number; surplusM: number },
  review: Review,
): void {
  if (surplusM <= Math.max(SLACK.lengthM, SLACK.share * pipeM)) return;
  const over = `${review.show(surplusM, 'm')} of cable is left over`;
  const values = { surplus: surplusM };
  const pipeLengthM = sum(design.pipe, (segment) => segment.lengthM ?? 0);
  const spareLines = surplusM / pipeLengthM;
  const wholeLines = Math.abs(spareLines - Math.round(spareLines)) <= SLACK.share;
  if (applicationOf(design).design.pipe.spiral === 'forbidden') {
    if (wholeLines) return;
    const message = `${over}, and must not be spiralled on a hot-water pipe: cut it back, or describe the pipe that it heats.`;
    review.warning('hot-water-spiral', message, values);
  } else if (design.cable.type.technology !== 'constant-wattage') {
    return;
  } else if (design.placement === 'in-pipe') {
    const message = `${over}, and inside a pipe it can be neither cut nor looped: use a cable as long as the pipe.`;
    review.warning('pipe-surplus', message, values);
  } else {
    const ratio = formatNumber((pipeM + surplusM) / pipeLengthM, 2);
    const message = `${over}, and must not be cut: spread it evenly, ${ratio} times the pipe's length in all, with no crossings.`;
    review.info('pipe-surplus', message, values);
  }
}

export const pipeBranches: CircuitRule = ({ pipe, cable }, review) => {
  const tees = sum(pipe, (segment) => segment.tees);
  if (cable.type.technology === 'constant-wattage' && tees >= cable.count) {
    const message = `A constant-wattage cable cannot branch, and the pipe does in ${plural(tees, 'place')}: give each branch its own cable, or use a self-limiting one.`;
    review.warning('pipe-branches', message, { tees, cables: cable.count });
  }
  const longestM = highest(
    pipe.flatMap((segment) => segment.shortBranchesM),
    (metres) => metres,
  );
  if (longestM !== undefined && exceeds(longestM, LONGEST_LOOPED_BRANCH_M)) {
    const [length, limit] = review.showBoth(longestM, LONGEST_LOOPED_BRANCH_M, 'm');
    const message = `A branch of ${length} is looped: above ${limit}, a tee costs less.`;
    review.info('pipe-branches', message, { length: longestM, limit: LONGEST_LOOPED_BRANCH_M });
  }
};

export const pipeInsulation: CircuitRule = (design, review) => {
  const lossWPerM = heatLossWPerM(design) ?? 0;
  if (design.method === 'us' || !exceeds(lossWPerM, MOST_LOSS_W_PER_M)) return;
  const [loss, limit] = review.showBoth(lossWPerM, MOST_LOSS_W_PER_M, 'W/m');
  const message = `The pipe loses ${loss}: above ${limit}, add insulation rather than cable.`;
  review.warning('pipe-insulation', message, { heatLoss: lossWPerM, limit: MOST_LOSS_W_PER_M });
};
