// A fault that changes its form stays one alarm: the new kind takes over from the old one.
import { outranks, type Condition, type Priority } from '../readings/conditions.js';
import type { Site } from '../site/model.js';
import { moreUrgent } from './common-cause.js';
import { kindDefaults, ruleFor } from './kinds.js';
import type { Track } from './track.js';

/** The present condition that takes over from this alarm. One that nobody would see cannot. */
export function successorOf(
  { subject, kind, alarm }: Track,
  present: readonly Condition[],
  site: Site,
): Condition | undefined {
  if (!alarm?.active) return undefined;
  return present.find(
    (condition) =>
      condition.replaces?.includes(kind) && !ruleFor(site, subject, condition.kind).suppress,
  );
}

/** A fault that gets worse must not reach fewer people than it did before. */
export function inheritedPriority(
  { kind, replaces }: Condition,
  tracks: readonly Track[],
): Priority | undefined {
  let inherited: Priority | undefined;
  for (const { kind: earlier, alarm } of tracks) {
    if (!alarm?.active || !replaces?.includes(earlier)) continue;
    const isWorse = outranks(kindDefaults[kind].priority, kindDefaults[earlier].priority);
    if (isWorse) inherited = moreUrgent(alarm.priority, inherited);
  }
  return inherited;
}
