import type { Alarm, CircuitView } from '../../api/types.js';
import type { Look } from '../../ui/badge.js';
import { alarmLook } from '../alarms/alarm-words.js';

/** A circuit's status, where idle is kept for one that will heat when it gets cold. */
export type Standing = CircuitView['status'] | 'unproven';

export const standingLooks: Record<Standing, Look> = {
  alarm: { label: 'Alarm', tone: 'critical', icon: 'critical' },
  suspect: { label: 'Being checked', tone: 'medium', icon: 'clock' },
  unknown: { label: 'Unknown', tone: 'unknown', icon: 'unknown' },
  'held-off': { label: 'Held off', tone: 'medium', icon: 'lock' },
  'out-of-service': { label: 'Out of service', tone: 'unknown', icon: 'blocked' },
  unproven: { label: 'Unproven', tone: 'low', icon: 'unknown' },
  heating: { label: 'Heating', tone: 'normal', icon: 'heating' },
  idle: { label: 'Idle', tone: 'normal', icon: 'idle' },
};

export const onByHandLook: Look = { label: 'On by hand', tone: 'low', icon: 'user' };

export function standingOf({ status, diagnosis, zone }: CircuitView): Standing {
  const longIdle = zone?.duty === 'reserve' && diagnosis?.reserve?.state === 'unproven';
  return status === 'idle' && (!diagnosis?.lastProvenAt || longIdle) ? 'unproven' : status;
}

/** The most urgent active alarm of each circuit, or of each zone. `alarms` is in order of urgency. */
export function worstAlarms(
  alarms: readonly Alarm[],
  type: 'circuit' | 'zone',
): Map<string, Alarm> {
  const active = alarms.filter((alarm) => alarm.active && alarm.subjectType === type);
  return new Map(active.reverse().map((alarm) => [alarm.subject, alarm]));
}

/** Why control keeps it off, however cold it gets. It needs no reading to be known. */
export function holdOf({ control }: CircuitView): string | undefined {
  if (!control || control.dryRun) return undefined;
  if (control.lockOut) return 'Locked out';
  if (control.trip) return 'Tripped';
  if (control.reason === 'not-before') return 'Not yet in use';
  return control.override?.on === false ? 'Off by hand' : undefined;
}

export function isOnByHand({ control }: CircuitView): boolean {
  return control?.override?.on === true && !control.dryRun;
}

function statusLook(circuit: CircuitView, worstAlarm: Alarm | undefined): Look | undefined {
  const standing = standingOf(circuit);
  if (standing === 'alarm' && worstAlarm) return alarmLook(worstAlarm);
  if (standing === 'held-off' && holdOf(circuit)) return undefined;
  const standsBy = standing === 'idle' && circuit.zone?.duty === 'reserve';
  return { ...standingLooks[standing], ...(standsBy && { label: 'Standing by' }) };
}

/** Its status, and beside it what a person has done to it, which no alarm or lost reading hides. */
export function circuitLooks(circuit: CircuitView, worstAlarm: Alarm | undefined): Look[] {
  const hold = holdOf(circuit);
  const looks: (Look | undefined | false)[] = [
    statusLook(circuit, worstAlarm),
    hold !== undefined && { ...standingLooks['held-off'], label: hold },
    !hold && isOnByHand(circuit) && onByHandLook,
  ];
  return looks.filter((look) => look !== undefined && look !== false);
}
