// One circuit's wish: everything that has a say, in its order of precedence.
import { MINUTE_MS } from '../time/durations.js';
import { stepDisinfection } from './disinfection.js';
import type { Loop, Step } from './loop.js';
import type { ControlReason } from './model.js';
import { chooseTarget, inDuty, wantByMode } from './modes.js';
import { stepSelfTest } from './self-test.js';
import { awaitsFirstReadings, isBlind, sense } from './senses.js';

const CLOCK_STEP_MS = MINUTE_MS;

/** What forbids heat, whoever asks for it. */
export function interlock({ kept, tooEarly, tooHot }: Loop): ControlReason | undefined {
  if (kept.trip) return 'tripped';
  if (kept.lockOut) return 'locked-out';
  if (tooEarly) return 'not-before';
  return tooHot ? 'high-limit' : undefined;
}

/** What keeps the circuit off even for a self-test. */
export function heldOff(loop: Loop): ControlReason | undefined {
  return interlock(loop) ?? (loop.kept.override?.on === false ? 'manual-off' : undefined);
}

function expireOrders(loop: Loop, step: Step): void {
  if (loop.flowCommand && step.monotonicMs >= loop.flowCommand.endsAtMs) {
    loop.flowCommand = undefined;
  }
  const { override } = loop.kept;
  if (!override) return;
  // After a restart only the wall clock knows, and it may have been set back.
  const leftMs = override.untilMs - Math.max(step.timeMs, override.sinceMs);
  loop.overrideEndsAtMs ??= step.monotonicMs + leftMs;
  if (step.monotonicMs < loop.overrideEndsAtMs) {
    // Its dates move with a clock that is corrected, or a restart would cut it short.
    const stepMs = step.timeMs + loop.overrideEndsAtMs - step.monotonicMs - override.untilMs;
    if (Math.abs(stepMs) <= CLOCK_STEP_MS) return;
    const [sinceMs, untilMs] = [override.sinceMs + stepMs, override.untilMs + stepMs];
    loop.keep({ override: { ...override, sinceMs, untilMs } });
    return;
  }
  loop.keep({ override: undefined });
  loop.overrideEndsAtMs = undefined;
  const detail = `Manual ${override.on ? 'on' : 'off'} by ${override.by}`;
  step.events.push({ type: 'override-expired', circuit: loop.plan.id, detail });
}

/** A limited duty protects the pipe while its sensor is lost, so it binds people and flows too. */
function wantByOrder(loop: Loop, reason: ControlReason, step: Step): void {
  const duty = loop.plan.sensorLossDuty;
  const mustPause = duty > 0 && isBlind(loop) && !inDuty(loop, duty, step);
  loop.want(!mustPause, mustPause ? 'sensor-lost' : reason);
}

function keepMinimumTimes(loop: Loop, before: ControlReason, { monotonicMs }: Step): void {
  const { on, wanted, reason, plan } = loop;
  if (on && !wanted) {
    const isBlindStop = reason === 'sensor-lost' && plan.sensorLossDuty === 0;
    const isUrgent = isBlindStop || before === 'self-test' || !loop.energised;
    if (!isUrgent && monotonicMs - loop.onAtMs < plan.minOnMs) loop.want(true, 'min-on');
  } else if (!on && wanted && monotonicMs - loop.offAtMs < plan.minOffMs) {
    loop.want(false, before === 'load-shed' ? before : 'min-off');
  }
}

/** Sets `wanted` and `reason` from the readings that the loop was given. */
export function wish(loop: Loop, step: Step): void {
  const before = loop.reason;
  if (loop.on) loop.heatedInCycleMs += step.elapsedMs;
  sense(loop, step);
  expireOrders(loop, step);
  stepDisinfection(loop, step);
  chooseTarget(loop, step);

  const obstacle = heldOff(loop);
  if (!obstacle && awaitsFirstReadings(loop, step)) {
    loop.want(null, 'starting');
    return;
  }
  wantByMode(loop, step);
  const { flowCommand } = loop;
  if (obstacle) loop.want(false, obstacle);
  else if (loop.kept.override) wantByOrder(loop, 'manual-on', step);
  else if (flowCommand?.on) wantByOrder(loop, 'flow-on', step);
  else if (flowCommand) loop.want(false, 'flow-off');

  stepSelfTest(loop, obstacle, step);
  if (obstacle) return;
  if (loop.test && !loop.wanted) loop.want(true, 'self-test');
  if (loop.reason !== 'manual-on') keepMinimumTimes(loop, before, step);
}
