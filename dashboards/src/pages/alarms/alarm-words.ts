import type { Alarm, AlarmKind, Priority } from '../../api/types.js';
import type { Look } from '../../ui/badge.js';

/** What is wrong, in words that fit a heading or a badge. */
export const alarmTitles: Record<AlarmKind, string> = {
  'circuit-failed': 'Not heating',
  'supply-lost': 'No power',
  'current-low': 'Heating too weakly',
  'current-high': 'Current too high',
  'stuck-on': 'Will not switch off',
  'ground-fault': 'Leaking to ground',
  'temperature-low': 'Too cold',
  'temperature-high': 'Too hot',
  'sensor-fault': 'Sensor fault',
  'heat-loss-high': 'Losing heat fast',
  'insulation-resistance-low': 'Cable insulation low',
  'insulation-resistance-drift': 'Cable insulation falling',
  'self-test-failed': 'Failed its self-test',
  'disinfection-missed': 'Disinfection missed',
  'legionella-range': 'Legionella risk',
  'controller-alarm': 'Controller alarm',
  'reserve-active': 'Running on reserve',
  'zone-unprotected': 'Floor unprotected',
  'device-offline': 'Device not answering',
  'bus-offline': 'Connection down',
  'monitoring-stalled': 'Monitoring stopped',
  'storage-fault': 'Cannot save data',
  'notification-failed': 'Messages not delivered',
};

export const priorityLooks: Record<Priority, Look> = {
  critical: { label: 'Critical', tone: 'critical', icon: 'critical' },
  high: { label: 'High', tone: 'high', icon: 'warning' },
  medium: { label: 'Medium', tone: 'medium', icon: 'notice' },
  low: { label: 'Low', tone: 'low', icon: 'info' },
};

export function alarmLook(alarm: Alarm): Look {
  return { ...priorityLooks[alarm.priority], label: alarmTitles[alarm.kind] };
}

export function awaitsAcknowledgement({ state }: Alarm): boolean {
  return state === 'unacknowledged' || state === 'returned-unacknowledged';
}

/** The fault is there, and nobody has put its alarm aside. */
export function isStanding({ state }: Alarm): boolean {
  return state === 'unacknowledged' || state === 'acknowledged';
}
