// Rules for what is kept free of snow and ice. No manual on gutters was at hand, so what rests on
// an assumed figure is a warning at most.
import { exceeds } from '../arithmetic.js';
import { wattsPerAmp } from '../connection.js';
import { expectedPowerW } from '../load.js';
import type { CircuitDesign } from '../model.js';
import { wetFactor } from '../wet-output.js';
import type { CircuitRule } from './review.js';

/** For each metre of gutter and downpipe under a cold roof. Assumed. */
const LEAST_GUTTER_W_PER_M = 30;

/** Danfoss's "Cold Store Protection Systems" gives 250 to 350 W/m² as typical for melting snow. */
const LEAST_PAVEMENT_W_PER_M2 = 250;

function wetPowerW(design: CircuitDesign): number {
  return wetFactor(design, design.cable.type) * expectedPowerW(design, { temperatureC: 0 });
}

export const deIcingControl: CircuitRule = ({ thermostat }, review) => {
  const { controlMode } = review;
  const isUnswitched =
    controlMode === 'always-on'
      ? !thermostat?.fitted
      : controlMode === 'external' && thermostat?.fitted === false;
  if (!isUnswitched) return;
  const message =
    'Nothing switches it by the weather, so it heats through every dry day: fit an ice and snow controller, or use control mode de-icing.';
  review.warning('de-icing-control', message);
};

export const deIcingScope: CircuitRule = (_design, review) => {
  const message =
    'Not checked: whether the output suits the local snowfall and wind, where the melt water goes, how the cable is laid, and where the sensors lie.';
  review.info('de-icing-scope', message);
};

export const gutterOutput: CircuitRule = (design, review) => {
  if (design.gutterLengthM === undefined) {
    review.notChecked('gutter-output', ['gutterLength']);
    return;
  }
  const installed = wetPowerW(design) / design.gutterLengthM;
  if (!exceeds(LEAST_GUTTER_W_PER_M, installed)) return;
  const [gives, needs] = review.showBoth(installed, LEAST_GUTTER_W_PER_M, 'W/m');
  const message = `In ice water the cable gives the gutter about ${gives}, and ${needs} is usual: lay a second line, or use a stronger cable.`;
  review.warning('gutter-output', message, { required: LEAST_GUTTER_W_PER_M, installed });
};

export const pavementOutput: CircuitRule = (design, review) => {
  if (design.areaM2 === undefined) {
    review.notChecked('pavement-output', ['area']);
    return;
  }
  const installed = wetPowerW(design) / design.areaM2;
  if (!exceeds(LEAST_PAVEMENT_W_PER_M2, installed)) return;
  const [gives, needs] = review.showBoth(installed, LEAST_PAVEMENT_W_PER_M2, 'W/m²');
  const message = `The cable gives ${gives}, and melting snow usually takes ${needs} or more: heat a smaller area, such as the wheel tracks, or add cable.`;
  review.warning('pavement-output', message, { required: LEAST_PAVEMENT_W_PER_M2, installed });
};

export const wetLoad: CircuitRule = (design, review) => {
  const { breakerA = Infinity, voltageV } = design;
  const currentA = wetPowerW(design) / wattsPerAmp(design, voltageV);
  if (wetFactor(design, design.cable.type) === 1 || !exceeds(currentA, breakerA)) return;
  const [current, rating] = review.showBoth(currentA, breakerA, 'A');
  const message = `In ice water the cable may draw about ${current} on a ${rating} breaker, which would trip in a thaw: split the circuit, or use a larger breaker if the wiring allows.`;
  review.warning('gutter-wet-load', message, { current: currentA, limit: breakerA });
};
