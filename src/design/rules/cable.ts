// Rules about the cable itself, whatever it heats.
import { applicationOf } from '../../applications/index.js';
import { exceeds } from '../arithmetic.js';
import type { CableType } from '../catalogue/cable-type.js';
import { cableVoltageV } from '../connection.js';
import { startTemperatureC, voltageRangeV } from '../limits.js';
import { soldLength, voltageFactor } from '../output.js';
import { listed, type CircuitRule } from './review.js';
import { useInstead } from './swap.js';

const LOWEST_PUBLISHED_LIMIT_C = 65;

export const cableApplication: CircuitRule = (design, review) => {
  const { application } = design;
  const { type } = design.cable;
  const { technology: suitable, unofferedCable } = applicationOf(design).design;
  const technology = suitable?.only ?? type.technology;
  const wrongTechnology = technology !== type.technology;
  if (!wrongTechnology && (type.applications?.includes(application) ?? true)) return;
  const severity = suitable && wrongTechnology ? suitable.otherIs : unofferedCable;
  const problem = wrongTechnology
    ? `${type.name} is a ${type.technology} cable, and ${application} needs a ${technology} one`
    : `${type.name} is not offered for ${application}`;
  const advice = useInstead(
    design,
    review,
    (other) => other.applications?.includes(application) ?? false,
  );
  review.add(severity, 'cable-application', `${problem}: ${advice}.`);
};

export const cableVoltage: CircuitRule = (design, review) => {
  const { type } = design.cable;
  const voltageV = cableVoltageV(design, design.voltageV);
  const { min, max } = voltageRangeV(type);
  if (voltageV >= min && !exceeds(voltageV, max)) return;
  const values = { voltage: voltageV, ratedVoltage: type.ratedVoltageV };
  const problem = `${type.name} is rated for ${type.ratedVoltageV} V and runs at ${review.show(voltageV, 'V')}`;
  const advice = "correct the circuit's voltage, or use a cable made for it";
  if (voltageV > max) {
    review.error('cable-voltage', `${problem}, which overheats it: ${advice}.`, values);
  } else if (type.technology === 'self-limiting') {
    review.warning('cable-voltage', `${problem}, where its output is unknown: ${advice}.`, values);
  } else {
    const output = review.show(type.ratedOutputWPerM * voltageFactor(type, voltageV), 'W/m');
    review.info('cable-voltage', `${problem}, so it gives ${output}.`, values);
  }
};

export const cableSoldLength: CircuitRule = ({ cable }, review) => {
  const { type, lengthM } = cable;
  const { minLengthM = 0, maxLengthM = Infinity } = type;
  const show = (metres: number): string => review.show(metres, 'm');
  const resistive = type.technology === 'constant-wattage';
  const unsold = `${type.name} is not sold in ${show(lengthM)}${resistive ? ' and must never be cut' : ''}`;
  if (resistive && type.lengths) {
    if (soldLength(cable)) return;
    const longer = type.lengths.find((sold) => sold.lengthM > lengthM);
    const shorter = type.lengths.findLast((sold) => sold.lengthM < lengthM);
    const nearest = [shorter, longer].flatMap((sold) => (sold ? show(sold.lengthM) : []));
    const advice = longer ? '' : ' For several cables on one feed, give cable.count.';
    const message = `${unsold}: check its label, or use ${listed(nearest, 'or')}.${advice}`;
    review.error('cable-sold-length', message, { length: lengthM });
  } else if (exceeds(minLengthM, lengthM)) {
    const message = `${unsold}: use at least ${show(minLengthM)}.`;
    review.error('cable-sold-length', message, { length: lengthM, limit: minLengthM });
  } else if (resistive && exceeds(lengthM, maxLengthM)) {
    const message = `${unsold}: use cables of at most ${show(maxLengthM)}.`;
    review.error('cable-sold-length', message, { length: lengthM, limit: maxLengthM });
  } else if (resistive) {
    const remark = 'Use a length that its maker sells, and never cut it.';
    review.notChecked('cable-sold-length', [`cables.${type.name}.lengths`], remark);
  }
};

export const cableTemperature: CircuitRule = (design, review) => {
  const { type } = design.cable;
  const heldC = design.disinfectionTemperatureC ?? design.setpointC;
  const mediumC = design.mediumTemperatureC;
  const exposureOf = (cable: CableType): number | undefined =>
    cable.maxExposureC ?? cable.maxTemperatureC;
  const cases = [
    {
      what: 'is held at',
      temperatureC: heldC,
      limitOf: (cable: CableType) => cable.maxTemperatureC,
    },
    { what: 'reaches', temperatureC: mediumC, limitOf: exposureOf },
  ];
  for (const { what, temperatureC, limitOf } of cases) {
    const limitC = limitOf(type);
    if (temperatureC === undefined || limitC === undefined) continue;
    if (!exceeds(temperatureC, limitC)) continue;
    const advice = useInstead(
      design,
      review,
      (other) => (limitOf(other) ?? -Infinity) >= temperatureC,
    );
    const [reached, limit] = review.showBoth(temperatureC, limitC, '°C');
    const message = `The pipe ${what} ${reached}, and ${type.name} is made for ${limit}: ${advice}.`;
    review.error('cable-temperature', message, { temperature: temperatureC, limit: limitC });
    return;
  }
  const hottestC = applicationOf(design).holdsHotWater ? (mediumC ?? heldC) : mediumC;
  if (hottestC === undefined) {
    review.notChecked('cable-temperature', ['mediumTemperature']);
  } else if (exposureOf(type) === undefined) {
    const hot = hottestC > LOWEST_PUBLISHED_LIMIT_C;
    const remark = hot
      ? `Ask its maker whether it bears ${review.show(hottestC, '°C')}.`
      : undefined;
    const needs = [`cables.${type.name}.maxTemperature`];
    review.notChecked('cable-temperature', needs, remark, hot ? 'warning' : 'info');
  }
};

export const cableStartTemperature: CircuitRule = (design, review) => {
  const { name, minStartC } = design.cable.type;
  const startC = startTemperatureC(design);
  if (minStartC === undefined) return;
  if (startC === undefined) {
    review.notChecked('cable-start-temperature', ['minAmbient']);
    return;
  }
  if (startC >= minStartC) return;
  const [start, limit] = review.showBoth(startC, minStartC, '°C');
  const message = `${name} may be started down to ${limit}, and would be at ${start}: keep the pipe warmer, or use another cable.`;
  review.error('cable-start-temperature', message, { temperature: startC, limit: minStartC });
};

export const cableUv: CircuitRule = (design, review) => {
  const { sunExposed } = design;
  const { type } = design.cable;
  if (type.uvStable) return;
  if (sunExposed) {
    const advice = useInstead(design, review, (other) => other.uvStable === true);
    const message = `${type.name} lies in the sun and is not known to be UV-stable: cover it with UV-stable shrink tube, or ${advice}.`;
    review.warning('cable-uv', message);
  } else if (sunExposed === undefined && applicationOf(design).design.mayLieInSun) {
    review.notChecked('cable-uv', ['sunExposed']);
  }
};
