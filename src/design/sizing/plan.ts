// What every kind of sizing shares: the plan that it makes, and the lengths that it can choose from.
import type { UnitSystem } from '../../units/format.js';
import { convert } from '../../units/units.js';
import { exceeds, highest, roundUp } from '../arithmetic.js';
import type { CableType } from '../catalogue/cable-type.js';
import {
  coldCurrentA,
  lengthLimit,
  LOW_RESISTANCE_FACTOR,
  RCD_MOST_CABLE_M,
  startTemperatureC,
  thermostatRatingA,
} from '../limits.js';
import type { CircuitDesign, Conditions, ZoneDesign } from '../model.js';
import type { Zone, ZoneCircuit } from '../rules/floor.js';
import type { SegmentLayout } from './result.js';

/** Enough for a floor of 8,000 m², and few enough not to hold up the service that sizes them. */
export const MOST_CIRCUITS = 400;

export interface Task {
  id: string;
  units: UnitSystem;
  conditions: Conditions;
  /** The floor, for frost-heave. */
  zone: ZoneDesign;
}

export interface Plan {
  circuits: ZoneCircuit[];
  zones?: (Zone & { id: string })[];
  minimumLengthM: number;
  layout?: SegmentLayout[];
  spacingM?: number;
  installedWPerM2?: number;
  /** How much more work this plan is to install than others; it outranks power. */
  effort?: number;
}

/** A plan with one type of cable, or the reason why there is none. */
export type Planner = (task: Task, type: CableType) => Plan | string;

export const TOO_MANY_CIRCUITS = `It would take more than ${MOST_CIRCUITS} circuits: size it in parts.`;
export const FEED_TOO_WEAK = 'Even its shortest length is too much for the breaker or thermostat.';

/** Labels differ from the rating, so until a length is chosen the weakest one stands in. */
function weakestLengthM(type: CableType): number {
  const sold = type.technology === 'constant-wattage' ? (type.lengths ?? []) : [];
  return highest(sold, ({ lengthM, powerW }) => lengthM / powerW)?.lengthM ?? 1;
}

export function withCable(
  conditions: Conditions,
  type: CableType,
  lengthM = weakestLengthM(type),
): CircuitDesign {
  return { ...conditions, cable: { type, lengthM, count: 1 } };
}

/** "pipe" for one, and "pipe-1", "pipe-2" for more. */
export function numbered(id: string, index: number, total: number): string {
  return total === 1 ? id : `${id}-${index + 1}`;
}

function cuttingStepM(units: UnitSystem): number {
  return units === 'us' ? convert(1, 'ft', 'm') : 1;
}

/** The longest cable that can be bought and that one feed can carry; 0 if there is none. */
export function longestCableM({ conditions, units }: Task, type: CableType): number {
  const limitA = Math.min(
    conditions.breakerA ?? Infinity,
    thermostatRatingA(conditions) ?? Infinity,
  );
  const margin = type.technology === 'constant-wattage' ? LOW_RESISTANCE_FACTOR : 1;
  const currentA = (lengthM: number): number =>
    coldCurrentA(withCable(conditions, type, lengthM)) * margin;
  if (type.technology === 'constant-wattage' && type.lengths) {
    const fits = ({ lengthM }: { lengthM: number }): boolean =>
      currentA(lengthM) <= limitA && lengthM <= RCD_MOST_CABLE_M;
    return type.lengths.findLast(fits)?.lengthM ?? 0;
  }
  const cell = lengthLimit(type, startTemperatureC(conditions) ?? -Infinity, limitA);
  const tableM = cell ? cell.lengthM * Math.min(limitA / cell.breakerA, 1) : Infinity;
  const limitM = Math.min(
    tableM,
    type.maxLengthM ?? Infinity,
    limitA / currentA(1),
    RCD_MOST_CABLE_M,
  );
  const stepM = cuttingStepM(units);
  const longestM = Math.floor(limitM / stepM + 1e-6) * stepM;
  return longestM >= (type.minLengthM ?? 0) ? longestM : 0;
}

/** The next length that is sold, or else the next whole metre or foot. */
export function lengthToOrderM({ units }: Task, type: CableType, neededM: number): number {
  const sold =
    type.technology === 'constant-wattage'
      ? type.lengths?.find(({ lengthM }) => !exceeds(neededM, lengthM))
      : undefined;
  return sold?.lengthM ?? roundUp(Math.max(neededM, type.minLengthM ?? 0), cuttingStepM(units));
}
