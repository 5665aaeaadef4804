// What a person can ask of a circuit. An order is checked first, and then carried out.
import type { Instant } from '../time/clock.js';
import { formatDuration } from '../time/durations.js';
import type { UnitSystem } from '../units/format.js';
import { heldOff, interlock } from './circuit.js';
import type { Kept, Loop } from './loop.js';
import type { ControlReason } from './model.js';
import { explain } from './reasons.js';
import { groundFault, isBlind } from './senses.js';
import { switchOff } from './supply.js';

export type Order = { by: string; comment?: string } & (
  | { action: 'override-set'; on: boolean; durationMs: number }
  | {
      action:
        | 'override-ended'
        | 'locked-out'
        | 'lock-out-ended'
        | 'trip-reset'
        | 'self-test-requested'
        | 'disinfection-requested'
        | 'disinfection-stopped';
    }
);

/** The circuit's state does not allow the order. */
export class Refusal extends Error {}

/** Reasons that an order can make untrue before the next poll gives a new one. */
const liftedReasons = new Set<ControlReason>(['tripped', 'locked-out', 'manual-on', 'manual-off']);

function refuseIf(condition: unknown, message: string): void {
  if (condition) throw new Refusal(message);
}

/** What is in the way of each kind of heat that a person can ask for. Pages offer by the same rule. */
export function heatObstacle(
  loop: Loop,
  heat: 'manual-on' | 'self-test' | 'disinfection',
): ControlReason | undefined {
  if (heat === 'manual-on') return interlock(loop);
  const needsSight = heat === 'disinfection' || !loop.on;
  return heldOff(loop) ?? (needsSight && isBlind(loop) ? 'sensor-lost' : undefined);
}

export function refusalOf(
  loop: Loop,
  reason: ControlReason | undefined,
  units: UnitSystem,
): string | null {
  if (!reason) return null;
  return `This circuit may not heat now. ${explain(reason, false, loop.plan, units)}`;
}

export function refuseHeat(loop: Loop, reason: ControlReason | undefined, units: UnitSystem): void {
  const refusal = refusalOf(loop, reason, units);
  if (refusal !== null) throw new Refusal(refusal);
}

/** The other orders switch off, or hand the circuit back to its mode. */
export function asksForHeat(order: Order): boolean {
  if (order.action === 'override-set') return order.on;
  return order.action === 'self-test-requested' || order.action === 'disinfection-requested';
}

/** The changes to what is kept. Throws a Refusal, and changes nothing itself. */
export function checkOrder(loop: Loop, order: Order, sinceMs: number, units: UnitSystem): Kept {
  const { kept, plan } = loop;
  const { by, comment = '' } = order;
  switch (order.action) {
    case 'override-set':
      if (order.on) refuseHeat(loop, heatObstacle(loop, 'manual-on'), units);
      return {
        override: { on: order.on, sinceMs, untilMs: sinceMs + order.durationMs, by, comment },
      };
    case 'override-ended':
      refuseIf(!kept.override, 'This circuit is not switched by hand.');
      return { override: undefined };
    case 'locked-out':
      refuseIf(kept.lockOut, `This circuit is already locked out, by ${kept.lockOut?.by ?? ''}.`);
      // Lifting the lock-out must not bring back a "manual on" from before the work.
      return {
        lockOut: { sinceMs, by, comment },
        ...(kept.override?.on && { override: undefined }),
      };
    case 'lock-out-ended':
      refuseIf(!kept.lockOut, 'This circuit is not locked out.');
      return { lockOut: undefined };
    case 'trip-reset':
      refuseIf(!kept.trip, 'This circuit has not tripped.');
      refuseIf(groundFault(loop), 'The ground fault still shows. Have it repaired first.');
      return { trip: undefined };
    case 'self-test-requested':
      refuseIf(!plan.selfTest, 'A self-test needs a current or power point of this circuit alone.');
      refuseHeat(loop, heatObstacle(loop, 'self-test'), units);
      return { testRequestedBy: by };
    case 'disinfection-requested':
      refuseIf(!plan.disinfection, 'This needs mode hot-water and a disinfectionTemperature.');
      refuseIf(loop.disinfection, 'A disinfection is already running.');
      refuseHeat(loop, heatObstacle(loop, 'disinfection'), units);
      return { disinfectionRequest: { sinceMs, by } };
    case 'disinfection-stopped':
      refuseIf(!loop.disinfection && !kept.disinfectionRequest, 'No disinfection is running.');
      return { disinfectionRequest: undefined };
  }
}

/** Whatever switches off does so at once. The rest takes effect with the next poll. */
export function carryOut(loop: Loop, order: Order, changes: Kept, now: Instant): void {
  loop.keep(changes);
  if ('override' in changes) {
    loop.overrideEndsAtMs =
      order.action === 'override-set' ? now.monotonicMs + order.durationMs : undefined;
  }
  if (order.action === 'disinfection-stopped' && loop.disinfection) {
    loop.disinfection.stopped = true;
  }
  const obstacle = heldOff(loop);
  if (obstacle) {
    loop.want(false, obstacle);
    switchOff(loop, now.monotonicMs);
  } else if (liftedReasons.has(loop.reason)) {
    loop.reason = 'starting';
  }
}

/** For the audit log. */
export function describeOrder(order: Order): string {
  const what =
    order.action === 'override-set'
      ? `${order.on ? 'On' : 'Off'} for ${formatDuration(order.durationMs)}`
      : undefined;
  return [what, order.comment].filter(Boolean).join(': ');
}
