// A water pipe as heat capacity and heat loss.
import { applicationOf } from '../applications/index.js';
import { BORE_SHARE } from '../design/catalogue/pipes.js';
import { pipeConductanceWPerMK, type Installation, type PipeSegment } from '../design/index.js';

const WATER_J_PER_M3K = 4.19e6;
/** Steel, which copper is close to, and polyethylene. */
const WALL_J_PER_M3K = { metal: 3.7e6, plastic: 1.8e6 };
/** Assumed: a valve or a flange loses as much as this length of pipe. */
const FITTING_LENGTH_M = 0.5;

export interface PipeModel {
  /** Undefined unless every segment gives its length. */
  lengthM: number | undefined;
  /** Means over the length. The loss is undefined unless every segment gives its insulation. */
  capacityJPerMK: number;
  lossWPerMK: number | undefined;
  /** Capacity over loss, for the segment that cools fastest. */
  timeConstantS: number | undefined;
}

function capacityJPerMK({ outerDiameterM = 0, boreM, material = 'metal' }: PipeSegment): number {
  // The nominal bore of a thin-walled pipe can be as large as its outside.
  const insideM = Math.min(boreM ?? BORE_SHARE * outerDiameterM, 0.95 * outerDiameterM);
  const waterM2 = (Math.PI / 4) * insideM ** 2;
  const wallM2 = (Math.PI / 4) * outerDiameterM ** 2 - waterM2;
  return waterM2 * WATER_J_PER_M3K + wallM2 * WALL_J_PER_M3K[material];
}

/** Undefined unless the circuit heats a filled pipe of known size. */
export function pipeModelOf(design: Installation): PipeModel | undefined {
  const { pipe } = design;
  const filled = applicationOf(design).heats === 'water-pipe';
  const sized = pipe.every((segment) => segment.outerDiameterM !== undefined);
  if (!filled || !sized || pipe.length === 0) return undefined;

  const measured = pipe.every((segment) => segment.lengthM !== undefined);
  let lengthM = 0;
  let capacityJPerK = 0;
  let lossWPerK = 0;
  const timeConstantsS: number[] = [];
  for (const segment of pipe) {
    const metres = segment.lengthM ?? 1;
    const fittingsM = measured ? (segment.valves + segment.flanges) * FITTING_LENGTH_M : 0;
    const conductance = pipeConductanceWPerMK(segment);
    lengthM += metres;
    capacityJPerK += metres * capacityJPerMK(segment);
    if (conductance === undefined) continue;
    lossWPerK += (metres + fittingsM) * conductance;
    timeConstantsS.push(capacityJPerMK(segment) / conductance);
  }
  const insulated = timeConstantsS.length === pipe.length;
  return {
    lengthM: measured ? lengthM : undefined,
    capacityJPerMK: capacityJPerK / lengthM,
    lossWPerMK: insulated ? lossWPerK / lengthM : undefined,
    timeConstantS: insulated ? Math.min(...timeConstantsS) : undefined,
  };
}
