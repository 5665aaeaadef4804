import type { Alarm, CircuitView, ControlView } from '../../api/types.js';
import type { Look } from '../../ui/badge.js';
import { alarmLook } from '../alarms/alarm-words.js';

/** A circuit's status, where idle is kept for one that will heat when it gets cold. */
export type Standing = CircuitView['status'] | 'unproven';

const holdLabels: Partial<Record<ControlView['reason'], string>> = {
  tripped: 'Tripped',
  'locked-out': 'Locked out',
  'manual-off': 'Off by hand',
  'not-before': 'Not yet in use',
};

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

export function circuitLook(circuit: CircuitView, worstAlarm: Alarm | undefined): Look {
  const standing = standingOf(circuit);
  if (standing === 'alarm' && worstAlarm) return alarmLook(worstAlarm);
  const look = standingLooks[standing];
  const hold = standing === 'held-off' && circuit.control && holdLabels[circuit.control.reason];
  if (hold) return { ...look, label: hold };
  const standsBy = standing === 'idle' && circuit.zone?.duty === 'reserve';
  return standsBy ? { ...look, label: 'Standing by' } : look;
}
