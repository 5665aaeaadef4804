// Run hours, switch cycles and energy.
import { expectedPowerW } from '../design/index.js';
import { goodValue } from '../readings/poll.js';
import { HOUR_MS } from '../time/durations.js';
import type { Scene } from './scene.js';

/** A counter that gains more than this many times the design's power, and one step, has jumped. */
const MOST_POWER_FACTOR = 4;
const COARSEST_STEP_KWH = 1;

export function count(scene: Scene): void {
  const { counters } = scene.memory;
  counters.sinceMs ??= scene.timeMs;
  if (scene.heating) counters.runMs += scene.spanMs;
  if (scene.started) counters.switchCycles += 1;

  const estimateKwh = ((scene.powerW ?? 0) / 1000) * (scene.spanMs / HOUR_MS);
  counters.energyKwh += estimateKwh;
  counters.estimatedKwh += estimateKwh;
  const meterKwh = goodValue(scene.readings.energy);
  if (meterKwh !== undefined) readMeter(scene, meterKwh);
}

/** The meter's gain replaces the estimate, unless it was reset, rolled over or replaced. */
function readMeter({ memory, circuit, timeMs }: Scene, meterKwh: number): void {
  const { counters } = memory;
  const meter = (counters.meter ??= { kwh: meterKwh, timeMs });
  const gainKwh = meterKwh - meter.kwh;
  let countedKwh = 0;
  if (gainKwh !== 0) {
    const hours = Math.max(0, timeMs - meter.timeMs) / HOUR_MS;
    const mostKw = (MOST_POWER_FACTOR * expectedPowerW(circuit.design)) / 1000;
    const mostKwh = COARSEST_STEP_KWH + mostKw * hours;
    const sinceZeroKwh = gainKwh < 0 && meterKwh <= mostKwh && meterKwh < -gainKwh ? meterKwh : 0;
    const believable = gainKwh > 0 && gainKwh <= mostKwh;
    countedKwh = believable ? gainKwh : Math.max(counters.estimatedKwh, sinceZeroKwh);
  }
  counters.energyKwh += countedKwh - counters.estimatedKwh;
  counters.estimatedKwh = 0;
  meter.kwh = meterKwh;
  meter.timeMs = timeMs;
}
