// Rules about what switches the circuit.
import { applicationOf } from '../../applications/index.js';
import { exceeds } from '../arithmetic.js';
import {
  lengthLimit,
  startTemperatureC,
  THERMOSTAT_SUPPLY_V,
  thermostatRatingA,
} from '../limits.js';
import type { CircuitDesign, Severity } from '../model.js';
import { totalLengthM } from '../output.js';
import { leastCurrentA } from './electrical.js';
import { listed, type CircuitRule, type Review } from './review.js';

const LONGEST_WITHOUT_THERMOSTAT_M = 3;
const FROST_SETPOINT_C = { min: 3, max: 6 };

type Sensing = 'none' | 'air' | 'contact' | 'somewhere' | 'unknown';

/** A thermostat on site in series with Heatwarden's relay still holds the temperature. */
function sensing({ thermostat }: CircuitDesign, { controlMode }: Review): Sensing {
  if (controlMode === 'thermostat' || controlMode === 'hot-water') return 'contact';
  const sensor = thermostat?.fitted ? thermostat.sensor : undefined;
  if (sensor === 'pipe' || sensor === 'floor') return 'contact';
  if (sensor === 'air' || controlMode === 'ambient') return 'air';
  if (thermostat?.fitted) return 'somewhere';
  return thermostat || controlMode === 'always-on' ? 'none' : 'unknown';
}

/** What in this circuit makes the manuals demand a sensor on the heated thing itself. */
function needsContactSensor(design: CircuitDesign): string | undefined {
  const { cable, pipe } = design;
  const { heats, canBurst } = applicationOf(design);
  if (heats === 'floor') return 'A heated floor';
  if (!canBurst) return undefined;
  if (cable.type.technology === 'constant-wattage') return 'A constant-wattage cable';
  return pipe.some((segment) => segment.material === 'plastic') ? 'A plastic pipe' : undefined;
}

function sensorPlace(design: CircuitDesign): string {
  const floor = applicationOf(design).heats === 'floor';
  return floor ? 'in the floor' : 'on the pipe, under the insulation';
}

function caseForThermostat(design: CircuitDesign): [Severity, string] | undefined {
  const subject = needsContactSensor(design);
  if (subject)
    return ['error', `${subject} needs one: fit one with its sensor ${sensorPlace(design)}`];
  const { switchedBy } = applicationOf(design);
  if (switchedBy === 'nothing') return ['info', 'One would lower its running cost'];
  if (switchedBy !== 'thermostat') return undefined;
  if (totalLengthM(design.cable) <= LONGEST_WITHOUT_THERMOSTAT_M) return undefined;
  return [
    'warning',
    'A self-limiting cable never turns itself off: fit one to save energy and wear',
  ];
}

export const thermostatRequired: CircuitRule = (design, review) => {
  const [severity, reason] = caseForThermostat(design) ?? [];
  const found = sensing(design, review);
  if (!severity) return;
  if (found === 'none') {
    review.add(severity, 'thermostat-required', `The circuit has no thermostat. ${reason}.`);
  } else if (found === 'unknown' && severity !== 'info') {
    review.notChecked('thermostat-required', ['thermostat']);
  }
};

export const thermostatSensor: CircuitRule = (design, review) => {
  const found = sensing(design, review);
  if (found === 'contact' || found === 'none') return;
  const { holdsHotWater, canBurst } = applicationOf(design);
  const subject = holdsHotWater ? 'Hot water' : needsContactSensor(design);
  const materialUnknown =
    canBurst && (design.pipe.length === 0 || design.pipe.some((segment) => !segment.material));
  if (subject && found === 'air') {
    const change = review.controlMode === 'ambient' ? ', and use control mode thermostat' : '';
    const message = `${subject} must not be switched by air temperature alone: put a sensor ${sensorPlace(design)}${change}.`;
    review.error('thermostat-sensor', message);
  } else if (subject) {
    review.notChecked('thermostat-sensor', ['thermostat.sensor']);
  } else if (materialUnknown) {
    review.notChecked('thermostat-sensor', ['pipe.material']);
  }
};

/** Whether a thermostat that the design says nothing about may be doing the switching. */
function switchedOnSite(design: CircuitDesign, review: Review): boolean {
  if (design.thermostat) return design.thermostat.fitted;
  const usual = applicationOf(design).switchedBy === 'thermostat';
  return usual && review.controlMode === 'external';
}

export const thermostatRange: CircuitRule = (design, review) => {
  const { setpointC, disinfectionTemperatureC } = design;
  const type = design.thermostat?.type;
  if (!switchedOnSite(design, review)) return;
  if (!type) {
    review.notChecked('thermostat-range', ['thermostat.type']);
    return;
  }
  if (setpointC === undefined) {
    review.notChecked('thermostat-range', ['setpoint']);
    return;
  }
  const highestC = disinfectionTemperatureC ?? setpointC;
  if (type.versions.some(({ minC, maxC }) => minC <= setpointC && highestC <= maxC)) return;
  const show = (celsius: number): string => review.show(celsius, '°C');
  const ranges = type.versions.map(({ minC, maxC }) => `${show(minC)} to ${show(maxC)}`);
  const wanted = listed([...new Set([setpointC, highestC])].map(show));
  const message = `${type.name} can be set from ${listed(ranges, 'or')}: use a thermostat that covers ${wanted}.`;
  review.error('thermostat-range', message, { setpoint: setpointC, highest: highestC });
};

export const thermostatLoad: CircuitRule = (design, review) => {
  if (!switchedOnSite(design, review) || design.thermostat?.contactor) return;
  const ratedA = thermostatRatingA(design);
  if (ratedA === undefined) {
    review.notChecked('thermostat-load', ['thermostat.type']);
    return;
  }
  const advice = 'let it switch a contactor, or split the circuit';
  const currentA = leastCurrentA(design);
  const lengthM = totalLengthM(design.cable);
  const cell = lengthLimit(design.cable.type, startTemperatureC(design), ratedA);
  if (exceeds(currentA, ratedA)) {
    const [current, rating] = review.showBoth(currentA, ratedA, 'A');
    const message = `The circuit draws ${current} through a thermostat rated ${rating}: ${advice}.`;
    review.error('thermostat-load', message, { current: currentA, limit: ratedA });
  } else if (cell && ratedA < (design.breakerA ?? Infinity) && exceeds(lengthM, cell.lengthM)) {
    const [length, limit] = review.showBoth(lengthM, cell.lengthM, 'm');
    const message = `A ${ratedA} A thermostat can start ${limit} of ${design.cable.type.name}, not ${length}: ${advice}.`;
    review.error('thermostat-load', message, { length: lengthM, limit: cell.lengthM });
  }
};

export const thermostatVoltage: CircuitRule = ({ thermostat, voltageV }, review) => {
  const { min, max } = THERMOSTAT_SUPPLY_V;
  if (!thermostat?.type || thermostat.contactor || (min <= voltageV && voltageV <= max)) return;
  const message = `${thermostat.type.name} works on ${min} to ${max} V, and the circuit has ${review.show(voltageV, 'V')}: give it its own supply and a contactor.`;
  review.error('thermostat-voltage', message, { voltage: voltageV });
};

export const setpointRange: CircuitRule = (design, review) => {
  const { setpointC } = design;
  const application = applicationOf(design);
  const { leastSetpointC } = application.design;
  if (setpointC === undefined) {
    review.notChecked('setpoint-range', ['setpoint']);
    return;
  }
  const show = (celsius: number): string => review.show(celsius, '°C');
  const { min, max } = FROST_SETPOINT_C;
  const add = (severity: Severity, text: string): void =>
    review.add(severity, 'setpoint-range', `A setpoint of ${show(setpointC)} ${text}.`, {
      setpoint: setpointC,
    });
  const usual = `${show(min)} to ${show(max)}`;
  if (leastSetpointC !== null) {
    if (setpointC >= leastSetpointC) return;
    add('error', `lets the floor ice over: set at least ${show(leastSetpointC)}`);
  } else if (setpointC <= 0) {
    add('error', `does not prevent freezing: set ${usual}`);
  } else if (setpointC < min) {
    add('warning', `leaves little margin to freezing: set ${usual}`);
  } else if (setpointC > max && application.canBurst) {
    add('info', `uses more energy than frost protection needs: ${usual} is recommended`);
  }
};
