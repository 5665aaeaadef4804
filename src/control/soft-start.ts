// Cold self-limiting cable draws several times its current. Pulses keep the average down.
import { MINUTE_MS } from '../time/durations.js';
import type { Loop, Step } from './loop.js';

const FIRST_DUTY = 0.2;
/** After a shorter pause, the cable is still warm. */
const COLD_AFTER_MS = 15 * MINUTE_MS;

export function beginSoftStart(loop: Loop, { monotonicMs }: Step): void {
  const isCold = monotonicMs - loop.offAtMs >= COLD_AFTER_MS;
  if (loop.plan.softStartMs > 0 && isCold && loop.reason !== 'self-test') {
    loop.softStart = { beganAtMs: monotonicMs, owed: 1 - FIRST_DUTY };
  }
}

/** Whether a circuit that is on is closed for this poll. The share of such polls rises evenly. */
export function pulse(loop: Loop, { monotonicMs }: Step): boolean {
  const { softStart, plan } = loop;
  if (!softStart) return true;
  const progress = (monotonicMs - softStart.beganAtMs) / plan.softStartMs;
  if (progress >= 1) {
    loop.softStart = undefined;
    return true;
  }
  loop.reason = 'soft-start';
  softStart.owed += FIRST_DUTY + (1 - FIRST_DUTY) * progress;
  if (softStart.owed < 1) return false;
  softStart.owed -= 1;
  return true;
}
