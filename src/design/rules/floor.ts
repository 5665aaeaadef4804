// Rules for a cold-store floor and the circuits under it.
import { applicationOf } from '../../applications/index.js';
import { exceeds } from '../arithmetic.js';
import {
  edgeCableM,
  installedPowerW,
  LEAST_FLOOR_OUTPUT_W_PER_M2,
  linearOutputWPerM,
  MOST_FLOOR_SPACING_M,
  requiredFloorOutputWPerM2,
} from '../floors.js';
import type { CircuitDesign, ZoneDesign } from '../model.js';
import { totalLengthM } from '../output.js';
import { listed, missing, type CircuitRule, type Review } from './review.js';

export interface ZoneCircuit<Design = CircuitDesign> {
  id: string;
  design: Design;
  /** What each point is read from, to tell whether main and reserve share one. */
  points?: Partial<Record<'temperature' | 'current' | 'power' | 'demand' | 'output', string>>;
}

export interface Zone<Design = CircuitDesign> {
  design: ZoneDesign;
  main: ZoneCircuit<Design>;
  reserve?: ZoneCircuit<Design>;
}

export type ZoneRule = (zone: Zone, review: Review) => void;

function circuitsOf({ main, reserve }: Zone): ZoneCircuit[] {
  return reserve ? [main, reserve] : [main];
}

export const floorThermostat: CircuitRule = ({ cable: { count } }, review) => {
  if (count === 1) return;
  const message = `${count} cables share one thermostat: give each its own, and make each a zone.`;
  review.warning('floor-thermostat', message, { cables: count });
};

export const zoneTemperatures: ZoneRule = ({ design }, review) => {
  const { roomTemperatureC: roomC, groundTemperatureC: groundC } = design;
  const show = (celsius: number): string => review.show(celsius, '°C');
  if (groundC <= 0) {
    const message = `Ground at ${show(groundC)} is frozen: give the temperature that it is to be kept at, usually ${show(5)}.`;
    review.error('zone-temperatures', message, { ground: groundC });
  } else if (roomC !== undefined && roomC > groundC) {
    const message = `The room, at ${show(roomC)}, is warmer than the ground at ${show(groundC)}, so no frost can reach it: check the sign of roomTemperature.`;
    review.error('zone-temperatures', message, { room: roomC, ground: groundC });
  }
};

export const zoneApplication: ZoneRule = (zone, review) => {
  for (const { id, design } of circuitsOf(zone)) {
    if (applicationOf(design).design.needsZone) continue;
    const message = `${id} is a ${design.application} circuit: a zone's circuits are frost-heave.`;
    review.warning('zone-application', message);
  }
};

/** Each circuit must protect the floor alone, since the reserve runs when the main has failed. */
export const zoneOutput: ZoneRule = (zone, review) => {
  const { areaM2, roomTemperatureC, insulation } = zone.design;
  const needs = missing({ area: areaM2, roomTemperature: roomTemperatureC, insulation });
  if (needs.length > 0) review.notChecked('zone-output', needs);
  if (areaM2 === undefined) return;
  const required = requiredFloorOutputWPerM2(zone.design) ?? LEAST_FLOOR_OUTPUT_W_PER_M2;
  for (const { id, design } of circuitsOf(zone)) {
    const installed = installedPowerW(design) / areaM2;
    if (!exceeds(required, installed)) continue;
    const [needed, given] = review.showBoth(required, installed, 'W/m²');
    const cable = review.show((required * areaM2) / linearOutputWPerM(design), 'm');
    const message = `The floor needs ${needed}, and ${id} gives ${given}: use ${cable} of this cable, or a stronger one.`;
    review.error('zone-output', message, { required, installed });
  }
};

export const zoneSpacing: ZoneRule = (zone, review) => {
  const { areaM2 } = zone.design;
  for (const { id, design } of circuitsOf(zone)) {
    if (areaM2 === undefined && design.spacingM === undefined) {
      review.notChecked('zone-spacing', ['area']);
      return;
    }
    const spacingM = Math.max((areaM2 ?? 0) / totalLengthM(design.cable), design.spacingM ?? 0);
    if (!exceeds(spacingM, MOST_FLOOR_SPACING_M)) continue;
    const [spacing, limit] = review.showBoth(spacingM * 100, MOST_FLOOR_SPACING_M * 100, 'cm');
    const cable = areaM2 ? `, which takes ${review.show(areaM2 / MOST_FLOOR_SPACING_M, 'm')}` : '';
    const message = `${id} lies ${spacing} apart, and frost gets through between its lines: lay it at most ${limit} apart${cable}.`;
    review.error('zone-spacing', message, { spacing: spacingM, limit: MOST_FLOOR_SPACING_M });
  }
};

export const zoneEdges: ZoneRule = ({ design: zone, main }, review) => {
  const { areaM2, columns, perimeterM } = zone;
  const requiredWPerM2 = requiredFloorOutputWPerM2(zone);
  if (!columns && perimeterM === undefined) {
    review.notChecked('zone-edges', ['columns', 'perimeter']);
    return;
  }
  if (areaM2 === undefined || requiredWPerM2 === undefined) {
    const { roomTemperatureC: roomTemperature, insulation } = zone;
    review.notChecked('zone-edges', missing({ area: areaM2, roomTemperature, insulation }));
    return;
  }
  const outputWPerM = linearOutputWPerM(main.design);
  const fieldM = areaM2 * Math.max(1 / MOST_FLOOR_SPACING_M, requiredWPerM2 / outputWPerM);
  const edgesM = edgeCableM(zone, outputWPerM);
  const lengthM = totalLengthM(main.design.cable);
  if (edgesM === 0 || !exceeds(fieldM + edgesM, lengthM)) return;
  const edges = [columns?.count && 'columns', perimeterM && 'outside walls'].filter(
    (what) => typeof what === 'string',
  );
  const [required, length] = review.showBoth(fieldM + edgesM, lengthM, 'm');
  const message = `With ${review.show(edgesM, 'm')} for its ${listed(edges)}, the zone takes ${required} of cable and has ${length}: use a longer cable, or heat them with their own.`;
  review.warning('zone-edges', message, { required: fieldM + edgesM, length: lengthM });
};
