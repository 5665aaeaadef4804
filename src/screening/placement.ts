// What a temperature sensor can show where it lies. All figures are assumptions.
import { applicationOf } from '../applications/index.js';
import type { Circuit } from '../site/model.js';
import type { Placement, Range } from './sensor-screen.js';

/** No pipe, floor or air in a building is outside these. */
const POSSIBLE: Range = { minC: -60, maxC: 150 };
const OVER_THE_LIMIT_K = { usual: 15, possible: 50 };
/** How far a hard frost, and a record one, can take a pipe under the coldest air of its design. */
const UNDER_THE_DESIGN_K = { usual: 10, possible: 20 };
const MILDEST_DESIGN_C = -20;
const UNSTATED_DESIGN_C = -25;
const WARMEST_AIR_C = 60;

export function placementOf(
  { design }: Circuit,
  role: 'temperature' | 'ambient',
  highLimitC: number,
): Placement {
  const designC = Math.min(design.minAmbientC ?? UNSTATED_DESIGN_C, MILDEST_DESIGN_C);
  // Many inputs show a broken sensor as the end of their range, such as -40 or -50 °C.
  const recordC = designC - UNDER_THE_DESIGN_K.possible + 0.01;
  const heated = applicationOf(design).mayStandStill ? 'floor' : 'pipe';
  return {
    on: role === 'ambient' ? 'air' : heated,
    possible: {
      minC: design.minAmbientC === undefined ? POSSIBLE.minC : Math.max(POSSIBLE.minC, recordC),
      maxC: Math.max(POSSIBLE.maxC, highLimitC + OVER_THE_LIMIT_K.possible),
    },
    usual: {
      minC: designC - UNDER_THE_DESIGN_K.usual,
      maxC: role === 'ambient' ? WARMEST_AIR_C : highLimitC + OVER_THE_LIMIT_K.usual,
    },
  };
}

function spanning(one: Range, other: Range): Range {
  return { minC: Math.min(one.minC, other.minC), maxC: Math.max(one.maxC, other.maxC) };
}

/** A shared sensor may show whatever any of its circuits allows. */
export function sharedPlacement(one: Placement, other: Placement): Placement {
  return {
    on: one.on === 'air' ? other.on : one.on,
    possible: spanning(one.possible, other.possible),
    usual: spanning(one.usual, other.usual),
  };
}
