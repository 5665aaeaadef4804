// How long still water in an unheated pipe takes to reach 0 °C. The ranges are assumptions.
import { HOUR_MS, SECOND_MS } from '../time/durations.js';
import { measuredLossWPerMK } from './heat-loss-fit.js';
import type { TimeToFreeze } from './model.js';
import type { Scene } from './scene.js';
import { rounded } from './wording.js';

/** It stands for "a week or never". */
export const LONGEST_HOURS = 168;

/** How the real cooling rate may compare with the design's, and with a measured one. */
const RATES = { design: { fast: 1.4, slow: 0.7 }, measured: { fast: 1.25, slow: 0.8 } };
const AIR_FALLS_K = 3;
const AIR_RISES_K = 2;
const WITHOUT_AMBIENT = { coldC: -20, mildC: -5 };
const SENSOR_DOUBT_K = 0.5;
const USUAL_SETPOINT_C = 5;

/** Newton's law of cooling. */
export function hoursToFreeze(timeConstantS: number, waterC: number, airC: number): number {
  if (waterC <= 0) return 0;
  if (airC >= 0) return Infinity;
  return ((timeConstantS * SECOND_MS) / HOUR_MS) * Math.log((waterC - airC) / -airC);
}

function friendly(hours: number): number {
  return rounded(Math.min(LONGEST_HOURS, Math.max(0, hours)), hours < 10 ? 1 : 0);
}

/**
 * Null where the pipe is not described. `unheatedMs` counts only without a pipe sensor.
 * A `min` of `LONGEST_HOURS` means that the present air cannot freeze it.
 */
export function timeToFreeze(scene: Scene, unheatedMs: number): TimeToFreeze | null {
  const { pipe, temperatureC, ambientC, memory } = scene;
  const { application, setpointC = USUAL_SETPOINT_C, minAmbientC } = scene.circuit.design;
  if (application !== 'pipe-frost' || !pipe?.timeConstantS || !pipe.lossWPerMK) return null;

  const measuredLoss = measuredLossWPerMK(memory.heatLoss);
  const rates = measuredLoss === undefined ? RATES.design : RATES.measured;
  const timeConstantS = (pipe.timeConstantS * pipe.lossWPerMK) / (measuredLoss ?? pipe.lossWPerMK);
  const coldC =
    ambientC === undefined ? (minAmbientC ?? WITHOUT_AMBIENT.coldC) : ambientC - AIR_FALLS_K;
  const mildC =
    ambientC === undefined ? Math.max(coldC, WITHOUT_AMBIENT.mildC) : ambientC + AIR_RISES_K;
  const waterC = temperatureC ?? setpointC;
  const doubtK = temperatureC === undefined ? 2 * SENSOR_DOUBT_K : SENSOR_DOUBT_K;
  const goneHours = temperatureC === undefined ? unheatedMs / HOUR_MS : 0;

  const degrees = (valueC: number, decimals = 0): string => scene.show(valueC, '°C', decimals);
  const water =
    temperatureC === undefined
      ? `that was at ${degrees(waterC)} when the heat failed`
      : `at ${degrees(waterC, 1)}`;
  const air = `${degrees(coldC)} to ${degrees(mildC)}${ambientC === undefined ? ' (not measured)' : ''}`;
  const loss = measuredLoss === undefined ? 'dry insulation as designed' : 'the measured heat loss';
  return {
    min: friendly(hoursToFreeze(timeConstantS / rates.fast, waterC - doubtK, coldC) - goneHours),
    max: friendly(hoursToFreeze(timeConstantS / rates.slow, waterC + doubtK, mildC) - goneHours),
    assumptions: `This assumes still water ${water}, air from ${air}, and ${loss}.`,
  };
}
