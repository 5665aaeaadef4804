// Tables 2A and 2B of "Design Guide and Installation Details for Self-Regulating Heating Cable".
import { convert } from '../../units/units.js';
import { cylinderConductanceWPerMK } from '../heat-loss.js';
import { interpolate } from '../interpolate.js';
import type { Insulation } from '../model.js';

interface LossTable {
  thicknessesIn: readonly number[];
  /** By the pipe's outer diameter in inches. A row ends where the guide's does. */
  rows: readonly (readonly [number, readonly number[]])[];
}

/** W/(ft·°F) */
const pipes: LossTable = {
  thicknessesIn: [0.5, 1, 1.5, 2, 2.5, 3, 4],
  rows: [
    [0.84, [0.05, 0.04, 0.03, 0.03]],
    [1.05, [0.06, 0.04, 0.03, 0.03]],
    [1.315, [0.07, 0.05, 0.04, 0.03, 0.03]],
    [1.9, [0.09, 0.06, 0.04, 0.04, 0.03]],
    [2.375, [0.11, 0.07, 0.05, 0.04, 0.04]],
    [2.875, [0.13, 0.08, 0.06, 0.05, 0.04]],
    [3.5, [0.16, 0.09, 0.07, 0.05, 0.05]],
    [4, [0.18, 0.1, 0.07, 0.06, 0.05, 0.05]],
    [4.5, [0.2, 0.11, 0.08, 0.06, 0.06, 0.05, 0.04]],
    [6.625, [0.28, 0.15, 0.11, 0.09, 0.07, 0.06, 0.05]],
    [8.625, [0.35, 0.19, 0.13, 0.1, 0.09, 0.08, 0.06]],
    [10.75, [0.44, 0.23, 0.16, 0.13, 0.1, 0.09, 0.07]],
    [12.75, [0.51, 0.27, 0.19, 0.14, 0.12, 0.1, 0.08]],
    [14, [0.56, 0.29, 0.2, 0.16, 0.13, 0.11, 0.09]],
    [16, [0.64, 0.33, 0.23, 0.18, 0.15, 0.12, 0.1]],
    [18, [0.71, 0.37, 0.25, 0.2, 0.16, 0.14, 0.11]],
    [20, [0.79, 0.41, 0.28, 0.21, 0.18, 0.15, 0.12]],
    [24, [0.94, 0.48, 0.33, 0.25, 0.21, 0.18, 0.14]],
  ],
};

/** W/°F */
const valves: LossTable = {
  thicknessesIn: [0.5, 1, 1.5, 2, 3, 4],
  rows: [
    [0.84, [0.3, 0.16, 0.11, 0.09, 0.07, 0.04]],
    [1.05, [0.31, 0.16, 0.12, 0.1, 0.07, 0.05]],
    [1.315, [0.35, 0.18, 0.13, 0.1, 0.08, 0.05]],
    [1.9, [0.44, 0.23, 0.16, 0.13, 0.1, 0.06]],
    [2.375, [0.49, 0.26, 0.18, 0.14, 0.11, 0.07]],
    [2.875, [0.56, 0.29, 0.21, 0.16, 0.12, 0.08]],
    [3.5, [0.64, 0.34, 0.24, 0.19, 0.14, 0.09]],
    [4, [0.71, 0.37, 0.26, 0.21, 0.16, 0.1]],
    [4.5, [0.77, 0.41, 0.29, 0.23, 0.17, 0.11]],
    [6.625, [1.06, 0.56, 0.4, 0.31, 0.23, 0.16]],
    [8.625, [1.33, 0.71, 0.5, 0.4, 0.29, 0.19]],
    [10.75, [1.67, 0.88, 0.62, 0.49, 0.37, 0.24]],
    [12.75, [2.07, 1.09, 0.77, 0.61, 0.46, 0.3]],
    [14, [2.32, 1.23, 0.86, 0.69, 0.51, 0.34]],
    [16, [2.61, 1.44, 1.01, 0.8, 0.6, 0.4]],
    [18, [2.99, 1.65, 1.16, 0.92, 0.69, 0.46]],
    [20, [3.24, 1.86, 1.31, 1.04, 0.78, 0.51]],
    [24, [3.98, 2.28, 1.61, 1.28, 0.96, 0.63]],
  ],
};

const GLASS_FIBER_W_PER_MK = convert(0.021, 'BTU/(h·ft·°F)', 'W/(m·K)');
const INDOOR_FACTOR = 0.9;
export const NON_METAL_FACTOR = 0.7;

/** Outer diameters in whole millimetres are up to this much larger than the guide's. */
const ROUNDING_IN = 0.03;

export interface UsConditions {
  outerDiameterM: number;
  insulation: Insulation;
  differenceK: number;
  indoors: boolean;
}

/** The next larger size's row, read between its columns. Past the table's edges it is scaled. */
function lookUp(table: LossTable, outerDiameterM: number, insulation: Insulation): number {
  const diameterIn = convert(outerDiameterM, 'm', 'in');
  const row = table.rows.find(([rowIn]) => rowIn + ROUNDING_IN >= diameterIn);
  const [rowIn, cells] = row ?? table.rows.at(-1) ?? [diameterIn, []];
  const points = cells.map((loss, column) => ({
    thicknessM: convert(table.thicknessesIn[column] ?? 0, 'in', 'm'),
    loss,
  }));
  const loss = interpolate(
    points,
    insulation.thicknessM,
    (point) => point.thicknessM,
    (point) => point.loss,
  );
  const thicknessM = Math.max(insulation.thicknessM, points[0]?.thicknessM ?? 0);
  const thinner =
    cylinderConductanceWPerMK(outerDiameterM, insulation) /
    cylinderConductanceWPerMK(outerDiameterM, { ...insulation, thicknessM });
  return loss * thinner * (row ? 1 : diameterIn / rowIn);
}

function tableLoss(table: LossTable, conditions: UsConditions): number {
  const { outerDiameterM, insulation, differenceK, indoors } = conditions;
  const conductivityRatio = insulation.conductivityWPerMK / GLASS_FIBER_W_PER_MK;
  const perDegree = lookUp(table, outerDiameterM, insulation) * (indoors ? INDOOR_FACTOR : 1);
  return convert(differenceK, 'K', 'Δ°F') * conductivityRatio * perDegree;
}

export function usPipeLossWPerM(conditions: UsConditions): number {
  return convert(tableLoss(pipes, conditions), 'W/ft', 'W/m');
}

export function usValveLossW(conditions: UsConditions): number {
  return tableLoss(valves, conditions);
}
