// How long still water in an unheated pipe takes to reach 0 °C. The ranges are assumptions.
import { LONGEST_FREEZE_HOURS, type FreezeEstimate } from '../findings/finding.js';
import { HOUR_MS, SECOND_MS } from '../time/durations.js';
import { measuredLossWPerMK } from './heat-loss-fit.js';
import type { Scene } from './scene.js';
import { rounded } from './rounded.js';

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
  return rounded(Math.min(LONGEST_FREEZE_HOURS, Math.max(0, hours)), hours < 10 ? 1 : 0);
}

type Start = Pick<FreezeEstimate, 'water' | 'waterC' | 'readAtMs'> & {
  airC: number | undefined;
  goneMs: number;
};

/** The latest that is known of the water, and how long it has cooled since. */
function startOf(scene: Scene, unheatedMs: number): Start {
  const { temperatureC, ambientC: airC, timeMs, memory, circuit } = scene;
  if (temperatureC !== undefined)
    return { water: 'measured', waterC: temperatureC, airC, goneMs: 0 };
  const last = memory.lastWater;
  if (!last) {
    const waterC = circuit.design.setpointC ?? USUAL_SETPOINT_C;
    return { water: 'setpoint', waterC, airC, goneMs: unheatedMs };
  }
  return {
    water: 'last-read',
    waterC: last.temperatureC,
    readAtMs: last.timeMs,
    airC: airC ?? last.ambientC,
    goneMs: Math.max(0, timeMs - last.timeMs),
  };
}

/**
 * Null where the pipe is not described. `unheatedMs` counts only without a pipe temperature.
 * A `min` of `LONGEST_FREEZE_HOURS` means that the present air cannot freeze it.
 */
export function estimateFreezing(scene: Scene, unheatedMs: number): FreezeEstimate | null {
  const { pipe, memory } = scene;
  const { minAmbientC = WITHOUT_AMBIENT.coldC } = scene.circuit.design;
  if (!scene.application.canBurst || !pipe?.timeConstantS || !pipe.lossWPerMK) return null;

  const measuredLoss = measuredLossWPerMK(memory.heatLoss);
  const rates = measuredLoss === undefined ? RATES.design : RATES.measured;
  const timeConstantS = (pipe.timeConstantS * pipe.lossWPerMK) / (measuredLoss ?? pipe.lossWPerMK);
  const { airC, goneMs, ...start } = startOf(scene, unheatedMs);
  const coldAirC = airC === undefined ? minAmbientC : airC - AIR_FALLS_K;
  const mildAirC =
    airC === undefined ? Math.max(coldAirC, WITHOUT_AMBIENT.mildC) : airC + AIR_RISES_K;
  const doubtK = start.water === 'setpoint' ? 2 * SENSOR_DOUBT_K : SENSOR_DOUBT_K;
  const left = (rate: number, waterC: number, coolingC: number): number =>
    friendly(hoursToFreeze(timeConstantS / rate, waterC, coolingC) - goneMs / HOUR_MS);
  return {
    ...start,
    min: left(rates.fast, start.waterC - doubtK, coldAirC),
    max: left(rates.slow, start.waterC + doubtK, mildAirC),
    coldAirC,
    mildAirC,
    airMeasured: airC !== undefined,
    lossMeasured: measuredLoss !== undefined,
  };
}
