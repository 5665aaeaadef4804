// What the light, the sounder and the all-well relay should do.
import { outranks, type Priority } from '../readings/conditions.js';
import type { Signal } from '../site/sections/alarms.js';
import { isStanding, needsAttention, type Alarm } from './alarm.js';

/** The outputs ignore their own fault, or a stuck relay would raise and clear it by turns. */
export const OUTPUT_FAULT_CAUSE = 'alarm-output';

/** Alarms less urgent than `least` do not count. */
export function wantedSignals(alarms: readonly Alarm[], least: Priority): Record<Signal, boolean> {
  const faults = alarms.filter(
    ({ active, priority, evidence }) =>
      active && !outranks(least, priority) && evidence.cause !== OUTPUT_FAULT_CAUSE,
  );
  return {
    light: faults.some((alarm) => isStanding(alarm) || alarm.state === 'shelved'),
    sounder: faults.some(needsAttention),
    // Shelving frees the relay, so that it can pass on the next alarm.
    healthyRelay: !faults.some(isStanding),
  };
}
