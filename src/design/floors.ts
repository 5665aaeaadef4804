// The output and the cable that cold-store floors need.
import { floorConductanceWPerM2K } from './heat-loss.js';
import type { CircuitDesign, ZoneDesign } from './model.js';
import { creditedOutputWPerM, totalLengthM } from './output.js';

const SAFETY_FACTOR = 1.3;

export const LEAST_FLOOR_OUTPUT_W_PER_M2 = 15;
export const MOST_FLOOR_SPACING_M = 0.5;
export const MAIN_SETPOINT_C = 5;
const PERIMETER_LINES = 2;

export const DOORWAY_OUTPUT_W_PER_M2 = { min: 240, max: 300 };
export const DOORWAY_DEPTH_M = 2;
export const DOOR_SEAL_OUTPUT_W_PER_M = { min: 15, max: 20 };

/** The manual lays 13 m of cable in a square metre for a spacing of 7.5 cm, which takes 13.3 m. */
export const DOORWAY_ROUNDING = 0.97;

/** The heat that a floor draws out of the ground, safety factor included. */
export function floorLossWPerM2(zone: ZoneDesign): number | undefined {
  const { insulation, roomTemperatureC, groundTemperatureC } = zone;
  if (!insulation || roomTemperatureC === undefined) return undefined;
  const differenceK = Math.max(groundTemperatureC - roomTemperatureC, 0);
  return differenceK * floorConductanceWPerM2K(insulation) * SAFETY_FACTOR;
}

export function requiredFloorOutputWPerM2(zone: ZoneDesign): number | undefined {
  const loss = floorLossWPerM2(zone);
  return loss === undefined ? undefined : Math.max(loss, LEAST_FLOOR_OUTPUT_W_PER_M2);
}

/** Each column is a patch of floor with the column's material in place of the insulation. */
export function columnLossW(zone: ZoneDesign): number {
  const { columns, insulation } = zone;
  if (!columns || !insulation) return 0;
  const bridge = { ...insulation, conductivityWPerMK: columns.conductivityWPerMK };
  return columns.count * columns.areaM2 * (floorLossWPerM2({ ...zone, insulation: bridge }) ?? 0);
}

/** The cable that the columns and the outside walls take. */
export function edgeCableM(zone: ZoneDesign, outputWPerM: number): number {
  return columnLossW(zone) / outputWPerM + PERIMETER_LINES * (zone.perimeterM ?? 0);
}

export function linearOutputWPerM(design: CircuitDesign): number {
  return creditedOutputWPerM(design.cable, design.voltageV, design.setpointC);
}

export function installedPowerW(design: CircuitDesign): number {
  return linearOutputWPerM(design) * totalLengthM(design.cable);
}
