// The groups of rules that applications name, and the checks that run them.
import { applicationOf, type RuleGroup } from '../applications/index.js';
import { round } from './arithmetic.js';
import { describeCables } from './describe-cables.js';
import { installedPowerW, requiredFloorOutputWPerM2 } from './floors.js';
import { loadOf, measuredLengthM, statedCurrentA, statedPowerW, type Paperwork } from './load.js';
import { hasOneCable, type CircuitDesign, type Finding, type Installation } from './model.js';
import { heatLossWPerM } from './pipes/demand.js';
import { applicationKeys } from './rules/application-keys.js';
import * as cable from './rules/cable.js';
import * as control from './rules/control.js';
import * as deIcing from './rules/de-icing.js';
import * as doors from './rules/doors.js';
import * as electrical from './rules/electrical.js';
import * as floor from './rules/floor.js';
import * as hotWater from './rules/hot-water.js';
import { checkAsKnown, checkZoneAsKnown } from './rules/partly-known.js';
import { heatLossNeeds, pipeCoverage, pipeLines, pipeOutput } from './rules/pipe-cable.js';
import { pipeBranches, pipeInsulation } from './rules/pipe-layout.js';
import * as medium from './rules/pipe-medium.js';
import { reserveRules } from './rules/reserve.js';
import { Review, sortFindings, type CheckOptions, type CircuitRule } from './rules/review.js';

const commonRules: CircuitRule[] = [
  applicationKeys,
  cable.cableApplication,
  cable.cableVoltage,
  cable.cableSoldLength,
  cable.cableStartTemperature,
  cable.cableUv,
  electrical.cableMaxLength,
  electrical.breakerLoad,
  electrical.breakerCurve,
  electrical.rcdRequired,
  control.thermostatRequired,
  control.thermostatSensor,
  control.thermostatRange,
  control.thermostatLoad,
  control.thermostatVoltage,
];

const pipeRules: CircuitRule[] = [
  pipeOutput,
  pipeCoverage,
  pipeLines,
  pipeBranches,
  cable.cableTemperature,
  medium.pipePlastic,
  medium.pipeInside,
  medium.pipeDrinkingWater,
  medium.pipeSteam,
];

/** A drain's cable is chosen by its rating, but an insulated drain can be calculated too. */
const drainHeatLoss: CircuitRule = (design, review) => {
  if (heatLossNeeds(design).length === 0) pipeOutput(design, review);
};

const ruleGroups: Record<RuleGroup, CircuitRule[]> = {
  pipe: pipeRules,
  'water-pipe': [pipeInsulation, medium.pipeSprinkler],
  'hot-water': [
    hotWater.hotWaterGrade,
    hotWater.hotWaterSpiral,
    hotWater.hotWaterInsulation,
    hotWater.hotWaterTemperature,
    hotWater.hotWaterLegionella,
    hotWater.hotWaterTapDistance,
  ],
  drain: [medium.drainOutput, drainHeatLoss, pipeCoverage, medium.pipePlastic],
  'cold-store-floor': [floor.floorThermostat],
  doorway: [doors.doorwayOutput, doors.doorwayLayout],
  frame: [doors.frameOutput, doors.frameCoverage],
  'de-icing': [deIcing.deIcingControl, deIcing.deIcingScope],
  gutter: [deIcing.gutterOutput, deIcing.wetLoad],
  pavement: [deIcing.pavementOutput],
  setpoint: [control.setpointRange],
};

const zoneRules: floor.ZoneRule[] = [
  floor.zoneTemperatures,
  floor.zoneApplication,
  floor.zoneOutput,
  floor.zoneSpacing,
  floor.zoneEdges,
  reserveRules,
];

export interface CircuitCheck {
  /** W/m at the setpoint, of the segment that loses most, safety factor included. */
  heatLoss: number | null;
  /** The same at the disinfection temperature, if there is one. */
  disinfectionHeatLoss?: number;
  /** A and W, at the design voltage and the setpoint. Null if the description does not say. */
  expectedCurrent: number | null;
  expectedPower: number | null;
  /** The cable in words, and what the two figures above rest on. */
  cable: string;
  paperwork: Paperwork;
  findings: Finding[];
}

export interface ZoneCheck {
  /** W/m², safety factor and minimum included. */
  requiredOutput: number | null;
  /** W/m² from the main circuit alone. */
  installedOutput: number | null;
  findings: Finding[];
}

export interface CircuitOptions extends CheckOptions {
  /** All the cable on this circuit's RCD, if it shares one. */
  rcdCableM?: number;
  /** Whether a zone holds this frost-heave circuit, and so checks its floor. */
  inZone?: boolean;
  /** The name of the circuit's energy point, if that has no unit. */
  unitlessCounter?: string;
}

export function roundOrNull(value: number | undefined): number | null {
  return value === undefined ? null : round(value);
}

function applyRules(design: CircuitDesign, review: Review): Review {
  for (const group of applicationOf(design).design.rules) {
    for (const rule of ruleGroups[group]) rule(design, review);
  }
  for (const rule of commonRules) rule(design, review);
  return review;
}

/** A change may leave an error that was there, which has its own advice, but may add none. */
function acceptsChange(design: CircuitDesign, options: CheckOptions): Review['accepts'] {
  const errorsOf = (tried: CircuitDesign): string[] =>
    applyRules(tried, new Review(options))
      .findings.filter(({ severity }) => severity === 'error')
      .map(({ rule }) => rule);
  let known: string[] | undefined;
  return (changed) =>
    errorsOf(changed).every((rule) => (known ??= errorsOf(design)).includes(rule));
}

export function checkCircuit(design: Installation, options: CircuitOptions = {}): CircuitCheck {
  const load = loadOf(design);
  const review = new Review(options);
  checkAsKnown(
    design,
    review,
    (whole) => applyRules(whole, new Review(options, acceptsChange(whole, options))).findings,
  );
  electrical.checkRcdLength(design, options.rcdCableM ?? measuredLengthM(design), review);
  if (applicationOf(design).design.needsZone && !options.inZone) {
    const remark = 'Every cold-store floor needs a main and a reserve circuit.';
    review.notChecked('floor-zone', ['a zone that names this circuit'], remark, 'warning');
  }
  if (options.unitlessCounter !== undefined) {
    const remark = 'Its counts are taken for kWh, and many meters count Wh.';
    review.notChecked('energy-unit', [`the unit of ${options.unitlessCounter}`], remark, 'warning');
  }
  const powerW = statedPowerW(load);
  const disinfectionC = design.disinfectionTemperatureC;
  const hottest = disinfectionC === undefined ? undefined : heatLossWPerM(design, disinfectionC);
  return {
    heatLoss: roundOrNull(heatLossWPerM(design)),
    ...(hottest !== undefined && { disinfectionHeatLoss: round(hottest) }),
    expectedCurrent: roundOrNull(statedCurrentA(load)),
    expectedPower: powerW === undefined ? null : round(powerW, 1),
    cable: describeCables(design, review.units),
    paperwork: load.paperwork,
    findings: sortFindings(review.findings),
  };
}

export function checkZone(zone: floor.Zone<Installation>, options: CheckOptions = {}): ZoneCheck {
  const review = new Review(options);
  checkZoneAsKnown(zone, review, (whole) => {
    const found = new Review(options);
    for (const rule of zoneRules) rule(whole, found);
    return found.findings;
  });
  const main = zone.main.design;
  const powerW = hasOneCable(main) ? installedPowerW(main) : statedPowerW(loadOf(main));
  const { areaM2 } = zone.design;
  return {
    requiredOutput: roundOrNull(requiredFloorOutputWPerM2(zone.design)),
    installedOutput: roundOrNull(areaM2 && powerW && powerW / areaM2),
    findings: sortFindings(review.findings),
  };
}

export function hasErrors(findings: readonly Pick<Finding, 'severity' | 'waived'>[]): boolean {
  return findings.some(({ severity, waived }) => severity === 'error' && waived === undefined);
}
