import { isDeepStrictEqual } from 'node:util';
import type { Alarm } from '../../alarms/alarm.js';
import type { Role } from '../../readings/roles.js';
import type { CircuitView, ReadingView } from '../../service/live-state.js';
import type { Changes, CircuitChange } from './views.js';

/** A reading that was only read again has not changed. `health.polledAt` gives its time. */
function sameReading(before: ReadingView | undefined, after: ReadingView): boolean {
  return (
    before?.value === after.value &&
    before.quality === after.quality &&
    before.cause === after.cause &&
    before.bound === after.bound
  );
}

function circuitChange(before: CircuitView, after: CircuitView): CircuitChange | undefined {
  const { readings, ...rest } = after;
  const changed = Object.entries(rest).filter(
    ([key, value]) => !isDeepStrictEqual(before[key as keyof CircuitView], value),
  ) as [string, unknown][];
  const changedReadings = Object.entries(readings).filter(
    ([role, reading]) => !sameReading(before.readings[role as Role], reading),
  );
  if (changedReadings.length > 0) changed.push(['readings', Object.fromEntries(changedReadings)]);
  return changed.length > 0 ? { id: after.id, ...Object.fromEntries(changed) } : undefined;
}

/** Both lists are of the same site, in the same order. */
export function circuitChanges(before: CircuitView[], after: CircuitView[]): CircuitChange[] {
  return after.flatMap((circuit, index) => {
    const earlier = before[index];
    return (earlier ? circuitChange(earlier, circuit) : circuit) ?? [];
  });
}

export function alarmChanges(
  before: Alarm[],
  after: Alarm[],
): Pick<Changes, 'alarms' | 'removedAlarms'> {
  const earlier = new Map(before.map((alarm) => [alarm.id, alarm]));
  const remaining = new Set(after.map((alarm) => alarm.id));
  return {
    alarms: after.filter((alarm) => !isDeepStrictEqual(earlier.get(alarm.id), alarm)),
    removedAlarms: [...earlier.keys()].filter((id) => !remaining.has(id)),
  };
}
