// Sizes the cable in a cold store: under its floor, in its doorways and around its doors.
import { exceeds, roundUp, shareOf, sum } from '../arithmetic.js';
import {
  DOORWAY_DEPTH_M,
  DOORWAY_OUTPUT_W_PER_M2,
  DOORWAY_ROUNDING,
  edgeCableM,
  installedPowerW,
  linearOutputWPerM,
  MAIN_SETPOINT_C,
  requiredFloorOutputWPerM2,
} from '../floors.js';
import type { ZoneDesign } from '../model.js';
import { SLIDE_BAR_LINES } from '../rules/doors.js';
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

const PREFERRED_FLOOR_SPACING_M = 1 / 3;
const RESERVE_BELOW_MAIN_K = 2;

/** The fixing band has a hook every 2.5 cm. */
const DOORWAY_SPACINGS_M = [0.1, 0.075, 0.05];
const SLIDE_BAR_SPACINGS_M = [0.075, 0.05];

function partOf(zone: ZoneDesign, parts: number, index: number): ZoneDesign {
  const { areaM2 = 0, perimeterM, columns } = zone;
  return {
    ...zone,
    areaM2: areaM2 / parts,
    perimeterM: perimeterM && perimeterM / parts,
    columns: columns && { ...columns, count: shareOf(columns.count, parts, index) },
  };
}

export const planFloor: Planner = (task, type) => {
  const { zone: floor, conditions } = task;
  const outputWPerM = linearOutputWPerM(withCable(conditions, type));
  const spacingM = Math.min(
    conditions.spacingM ?? PREFERRED_FLOOR_SPACING_M,
    outputWPerM / (requiredFloorOutputWPerM2(floor) ?? 1),
  );
  const neededM = (zone: ZoneDesign): number =>
    (zone.areaM2 ?? 0) / spacingM + edgeCableM(zone, outputWPerM);
  const longestM = longestCableM(task, type);
  if (longestM === 0) return FEED_TOO_WEAK;
  let count = Math.max(roundUp(neededM(floor) / longestM), 1);
  while (2 * count <= MOST_CIRCUITS && neededM(partOf(floor, count, 0)) > longestM + 1e-9) count++;
  if (2 * count > MOST_CIRCUITS) return TOO_MANY_CIRCUITS;

  const mainC = conditions.setpointC ?? MAIN_SETPOINT_C;
  const zones = Array.from({ length: count }, (_, index) => {
    const id = numbered(task.id, index, count);
    const design = partOf(floor, count, index);
    const cable = withCable(conditions, type, lengthToOrderM(task, type, neededM(design)));
    const reserveC = mainC - RESERVE_BELOW_MAIN_K;
    return {
      id,
      design,
      main: { id: `${id}-main`, design: { ...cable, supply: 'main' } },
      reserve: {
        id: `${id}-reserve`,
        design: { ...cable, supply: 'reserve', setpointC: reserveC },
      },
    };
  });
  const areaM2 = floor.areaM2 ?? 0;
  const mains = zones.map(({ main }) => main.design);
  const fieldM = sum(mains, ({ cable }) => cable.lengthM) - edgeCableM(floor, outputWPerM);
  return {
    zones,
    circuits: zones.flatMap(({ main, reserve }) => [main, reserve]),
    minimumLengthM: 2 * neededM(floor),
    spacingM: areaM2 / fieldM,
    installedWPerM2: sum(mains, installedPowerW) / areaM2,
  };
};

/** The widest of `spacingsM` that gives the output, or else the closest. */
function widestSpacingM(outputWPerM: number, spacingsM: number[]): number {
  const leastWPerM2 = DOORWAY_OUTPUT_W_PER_M2.min * DOORWAY_ROUNDING;
  const enough = spacingsM.find((spacingM) => !exceeds(leastWPerM2, outputWPerM / spacingM));
  return enough ?? Math.min(...spacingsM);
}

/** Each side of the door gets its own cables, so that none crosses the joint under it. */
export const planDoorway: Planner = (task, type) => {
  const { widthM = 0, depthM = DOORWAY_DEPTH_M } = task.conditions.doorway ?? {};
  const outputWPerM = linearOutputWPerM(withCable(task.conditions, type));
  const sideM = (widthM * depthM) / widestSpacingM(outputWPerM, DOORWAY_SPACINGS_M);
  const longestM = longestCableM(task, type);
  if (longestM === 0) return FEED_TOO_WEAK;
  const count = Math.max(roundUp(sideM / longestM), 1);
  if (2 * count > MOST_CIRCUITS) return TOO_MANY_CIRCUITS;

  const doorway = { widthM: widthM / count, depthM, crossesJoint: false };
  const lengthM = lengthToOrderM(task, type, sideM / count);
  const design = withCable({ ...task.conditions, doorway }, type, lengthM);
  const areaM2 = doorway.widthM * depthM;
  return {
    circuits: ['inside', 'outside'].flatMap((side) =>
      Array.from({ length: count }, (_, index) => ({
        id: numbered(`${task.id}-${side}`, index, count),
        design,
      })),
    ),
    minimumLengthM: 2 * sideM,
    spacingM: areaM2 / lengthM,
    installedWPerM2: installedPowerW(design) / areaM2,
  };
};

export const planDoorFrame: Planner = (task, type) => {
  const { lengthM = 0, part = 'seal' } = task.conditions.frame ?? {};
  const slideBar = part === 'slide-bar';
  const neededM = lengthM * (slideBar ? SLIDE_BAR_LINES : 1);
  const longestM = longestCableM(task, type);
  if (longestM === 0) return FEED_TOO_WEAK;
  const count = Math.max(roundUp(neededM / longestM), 1);
  if (count > MOST_CIRCUITS) return TOO_MANY_CIRCUITS;

  const outputWPerM = linearOutputWPerM(withCable(task.conditions, type));
  const spacingM = slideBar ? widestSpacingM(outputWPerM, SLIDE_BAR_SPACINGS_M) : undefined;
  const conditions = { ...task.conditions, frame: { lengthM: lengthM / count, part }, spacingM };
  const design = withCable(conditions, type, lengthToOrderM(task, type, neededM / count));
  return {
    circuits: Array.from({ length: count }, (_, index) => ({
      id: numbered(task.id, index, count),
      design,
    })),
    minimumLengthM: neededM,
    spacingM,
    installedWPerM2: spacingM && linearOutputWPerM(design) / spacingM,
  };
};
