// Heats while it is wet and near freezing, and for a while after.
import type { DeIcingSettings } from '../site/sections/de-icing.js';
import type { Loop, Step } from './loop.js';
import type { ControlReason } from './model.js';

interface Wish {
  on: boolean;
  reason: ControlReason;
  /** It rests on a sensor that is lost, so that the duty for a lost sensor applies. */
  isGuess: boolean;
}

const off = (reason: ControlReason): Wish => ({ on: false, reason, isGuess: false });

/** Gives why the temperature rules heat out, if it does. Each end has its hysteresis. */
function outsideWindow(loop: Loop, settings: DeIcingSettings): ControlReason | undefined {
  const { weather, temperature, plan } = loop;
  const airC = weather.air.value ?? temperature.value;
  const decidingC = settings.goesBy === 'temperature' ? (temperature.value ?? airC) : airC;
  if (airC === undefined || decidingC === undefined) return undefined;

  weather.isTooCold = airC < settings.fromC + (weather.isTooCold ? plan.hysteresisK : 0);
  const wasCalling = loop.calling ?? loop.energised === true;
  loop.calling = decidingC < settings.toC + (wasCalling ? plan.hysteresisK : 0);
  if (!loop.calling) return 'too-warm-for-ice';
  return weather.isTooCold ? 'too-cold-to-melt' : undefined;
}

/** Each sensor that still answers can rule heat out. One that is lost never does. */
export function deIcingWish(loop: Loop, settings: DeIcingSettings, step: Step): Wish {
  const { weather, temperature, readings } = loop;
  const moisture = weather.moisture.value;
  if (moisture) weather.wetAtMs = step.monotonicMs;
  const obstacle = outsideWindow(loop, settings);
  if (obstacle) return off(obstacle);
  const runsOn = step.monotonicMs - weather.wetAtMs < settings.afterRunMs;
  if (moisture === 0 && !runsOn) return off('dry');

  if ((weather.air.value ?? temperature.value) === undefined) {
    const reason = moisture === undefined ? 'sensor-lost' : 'temperature-lost';
    return { on: true, reason, isGuess: true };
  }
  if (!readings.moisture) return { on: true, reason: 'icing-weather', isGuess: false };
  if (moisture === undefined) return { on: true, reason: 'moisture-lost', isGuess: true };
  return { on: true, reason: moisture ? 'cold-and-wet' : 'after-run', isGuess: false };
}
