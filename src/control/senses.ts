// From a poll's readings to what a circuit knows, and the limits that follow from it.
import { hottestValue } from '../readings/parts.js';
import { goodValue, type Reading } from '../readings/poll.js';
import { sensedRoles } from '../site/sections/control-mistakes.js';
import { MINUTE_MS } from '../time/durations.js';
import { formatQuantity } from '../units/format.js';
import type { Loop, Sensed, Step } from './loop.js';

const HIGH_LIMIT_RELEASE_K = 2;
const LONGEST_FIRST_READ_MS = 2 * MINUTE_MS;

function update(
  sensed: Sensed,
  reading: Reading | undefined,
  nowMs: number,
  graceMs: number,
): void {
  const value = goodValue(reading);
  if (value !== undefined) {
    sensed.value = value;
    sensed.goodAtMs = nowMs;
  } else if (nowMs - sensed.goodAtMs > graceMs) {
    sensed.value = undefined;
  }
}

/** Why the readings show a ground fault right now, if they do. */
export function groundFault({ readings, plan }: Loop): string | undefined {
  if (goodValue(readings.trip)) return 'The ground-fault device tripped.';
  const leakageMa = goodValue(readings.leakage) ?? 0;
  if (leakageMa < plan.tripLeakageMa) return undefined;
  const [leakage, limit] = [leakageMa, plan.tripLeakageMa].map((mA) => formatQuantity(mA, 'mA'));
  return `The leakage reached ${leakage}, and the limit is ${limit}.`;
}

function latchTrip(loop: Loop, step: Step): void {
  const message = loop.kept.trip ? undefined : groundFault(loop);
  if (message === undefined) return;
  loop.keep({ trip: { sinceMs: step.timeMs, message } });
  step.events.push({ type: 'tripped', circuit: loop.plan.id, detail: message });
}

/** Its device answers, so it can be written to, but does not give its state. */
export function isUnreadable(output: Reading | undefined): boolean {
  return output?.quality === 'bad' && output.cause !== 'no-reply' && output.cause !== 'not-read';
}

export function isTooEarly({ plan }: Loop, localMs: number): boolean {
  return localMs < (plan.notBefore?.localMs ?? -Infinity);
}

export function sense(loop: Loop, step: Step): void {
  const { plan, readings } = loop;
  const role = sensedRoles[plan.mode];
  update(loop.temperature, readings.temperature, step.monotonicMs, plan.graceMs);
  if (role) update(loop.input, readings[role], step.monotonicMs, plan.graceMs);
  if (plan.deIcing) {
    update(loop.weather.air, readings.ambient, step.monotonicMs, plan.graceMs);
    update(loop.weather.moisture, readings.moisture, step.monotonicMs, plan.graceMs);
  }

  const coil = readings.output?.value ?? null;
  loop.output = coil === null ? null : (coil !== 0) !== plan.inverted;
  if (loop.output === loop.unconfirmed) loop.unconfirmed = undefined;
  const isAssumed = step.openLoop || isUnreadable(readings.output);
  loop.energised = isAssumed ? loop.commanded === true : loop.output;

  const releaseK = loop.tooHot ? HIGH_LIMIT_RELEASE_K : 0;
  loop.hottestC = hottestValue(readings.temperature) ?? loop.hottestC;
  loop.tooHot = loop.temperature.value !== undefined && loop.hottestC >= plan.highLimitC - releaseK;
  loop.tooEarly = isTooEarly(loop, step.localMs);
  latchTrip(loop, step);
}

/** The circuit has a temperature sensor, and cannot tell whether it is too hot. */
export function isBlind(loop: Loop): boolean {
  return loop.readings.temperature !== undefined && loop.temperature.value === undefined;
}

/** Just after a start, a missing reading is still on its way, and not yet a lost sensor. */
export function awaitsFirstReadings({ isNew, plan, readings }: Loop, step: Step): boolean {
  if (!isNew) return false;
  const role = sensedRoles[plan.mode];
  const needed = [readings.temperature, readings.trip, role && readings[role]];
  if (plan.tripLeakageMa < Infinity) needed.push(readings.leakage);
  if (plan.deIcing) needed.push(readings.ambient, readings.moisture);
  return needed.some((reading) => {
    if (!reading || reading.quality === 'good') return false;
    const patienceMs = reading.cause === 'not-read' ? LONGEST_FIRST_READ_MS : 0;
    return step.sinceStartMs <= Math.max(patienceMs, plan.graceMs);
  });
}
