// What each mode asks for by itself.
import { DISINFECTION_MARGIN_K } from '../site/sections/control-defaults.js';
import type { EconomyPeriod } from '../site/sections/control.js';
import type { DeIcingSettings } from '../site/sections/de-icing.js';
import { DAY_MS, MINUTE_MS } from '../time/durations.js';
import { deIcingWish } from './de-icing.js';
import type { Loop, Step } from './loop.js';
import { isBlind } from './senses.js';

/**
 * Whether to heat now, for `duty` of each cycle. It counts the time really heated, so a late start
 * is made up for. Near full duty, a pause too short for the contactor is left out.
 */
export function inDuty(loop: Loop, duty: number, step: Step): boolean {
  const { cycleMs, minOffMs } = loop.plan;
  if (duty <= 0) return false;
  if (duty >= 1 || (duty > 0.9 && (1 - duty) * cycleMs < minOffMs)) return true;
  if (step.monotonicMs - loop.cycleAtMs >= cycleMs) {
    loop.cycleAtMs = step.monotonicMs;
    loop.heatedInCycleMs = 0;
  }
  // A duty that creeps up after the pulse has ended does not earn a second one.
  const hasPulsed = loop.offAtMs > loop.cycleAtMs && loop.on === false;
  const owedMs = duty * cycleMs - loop.heatedInCycleMs;
  return owedMs > (hasPulsed ? cycleMs / 10 : 0);
}

/** On below the target, and off from one hysteresis above it. In between, as before. */
function callsForHeat(loop: Loop, valueC: number, targetC: number): boolean {
  if (valueC < targetC) loop.calling = true;
  else if (valueC >= targetC + loop.plan.hysteresisK) loop.calling = false;
  return (loop.calling ??= loop.energised === true);
}

function isWithin({ fromMinute, toMinute }: EconomyPeriod, localMs: number): boolean {
  const minute = (localMs % DAY_MS) / MINUTE_MS;
  return fromMinute < toMinute
    ? minute >= fromMinute && minute < toMinute
    : minute >= fromMinute || minute < toMinute;
}

/** Sets the pipe or floor temperature to hold, if there is one. */
export function chooseTarget(loop: Loop, step: Step): void {
  const { mode, economy, disinfection, setpointC } = loop.plan;
  const before = loop.targetC;
  loop.inEconomy = !loop.disinfection && economy !== undefined && isWithin(economy, step.localMs);
  if (mode !== 'thermostat' && mode !== 'hot-water') loop.targetC = null;
  else if (loop.disinfection && disinfection) loop.targetC = disinfection.targetC;
  else loop.targetC = loop.inEconomy ? (economy?.setpointC ?? null) : setpointC;
  if (before !== null && loop.targetC !== before) loop.calling = false;
}

function holdTemperature(loop: Loop, valueC: number, targetC: number): void {
  const marginK = loop.disinfection ? DISINFECTION_MARGIN_K : 0;
  const heats = callsForHeat(loop, valueC, targetC + marginK);
  if (loop.disinfection) loop.want(heats, 'disinfection');
  else if (loop.inEconomy) loop.want(heats, 'economy');
  else loop.want(heats, heats ? 'below-setpoint' : 'at-setpoint');
}

function followAir(loop: Loop, airC: number, step: Step): void {
  const { setpointC, fullDutyAtC } = loop.plan;
  if (fullDutyAtC === undefined) {
    const heats = callsForHeat(loop, airC, setpointC);
    loop.want(heats, heats ? 'cold-air' : 'mild-air');
  } else if (airC >= setpointC) {
    loop.want(false, 'mild-air');
  } else {
    const duty = airC <= fullDutyAtC ? 1 : (setpointC - airC) / (setpointC - fullDutyAtC);
    loop.want(inDuty(loop, duty, step), duty === 1 ? 'cold-air' : 'duty-cycle');
  }
}

function followInput(loop: Loop, isOn: boolean, { monotonicMs }: Step): void {
  if (isOn) loop.inputOnAtMs = monotonicMs;
  const runsOn = monotonicMs - loop.inputOnAtMs < loop.plan.runOnMs;
  loop.want(isOn || runsOn, isOn ? 'input-on' : runsOn ? 'run-on' : 'input-off');
}

function deIce(loop: Loop, settings: DeIcingSettings, step: Step): void {
  const { on, reason, isGuess } = deIcingWish(loop, settings, step);
  loop.want(isGuess ? inDuty(loop, loop.plan.sensorLossDuty, step) : on, reason);
}

export function wantByMode(loop: Loop, step: Step): void {
  const { mode, sensorLossDuty, deIcing } = loop.plan;
  const { value } = loop.input;
  if (loop.inEconomy && loop.targetC === null) loop.want(false, 'off-period');
  else if (step.stalled) loop.want(inDuty(loop, sensorLossDuty, step), 'flow-stalled');
  else if (mode === 'always-on') loop.want(true, 'always-on');
  else if (deIcing) deIce(loop, deIcing, step);
  else if (value === undefined) loop.want(inDuty(loop, sensorLossDuty, step), 'sensor-lost');
  else if (loop.targetC !== null) holdTemperature(loop, value, loop.targetC);
  else if (mode === 'ambient') followAir(loop, value, step);
  else followInput(loop, value !== 0, step);

  // In a mode that does not decide on the temperature, losing it still blinds the high limit.
  if (loop.wanted && !step.stalled && isBlind(loop) && !inDuty(loop, sensorLossDuty, step)) {
    loop.want(false, 'sensor-lost');
  }
}
