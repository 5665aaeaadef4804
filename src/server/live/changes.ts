import type { Alarm } from '../../alarms/alarm.js';
import { sameData } from '../../service/same-data.js';
import type { Changes } from './views.js';

export function alarmChanges(
  before: readonly Alarm[],
  after: readonly Alarm[],
): Pick<Changes, 'alarms' | 'removedAlarms'> {
  const earlier = new Map(before.map((alarm) => [alarm.id, alarm]));
  const remaining = new Set(after.map((alarm) => alarm.id));
  return {
    alarms: after.filter((alarm) => !sameData(earlier.get(alarm.id), alarm)),
    removedAlarms: [...earlier.keys()].filter((id) => !remaining.has(id)),
  };
}
