import { groupBy } from '../../../../src/lists/group-by.js';
import { priorities } from '../../../../src/readings/alarm-kinds.js';
import type { Alarm } from '../../api/types.js';

/** One alarm, or those of one dead supply with the most urgent first. */
export type Problem = [lead: Alarm, ...others: Alarm[]];

export function causeOf({ id, active, evidence }: Alarm): string {
  return evidence.supply === undefined ? id : `${evidence.supply} ${String(active)}`;
}

function byTimeLeft(a: Alarm, b: Alarm): number {
  const hours = ({ evidence }: Alarm): number =>
    evidence.timeToFreeze?.min ?? Number.MAX_SAFE_INTEGER;
  return priorities.indexOf(a.priority) - priorities.indexOf(b.priority) || hours(a) - hours(b);
}

/** The problems keep the order of their first alarms. */
export function problemsOf(alarms: readonly Alarm[]): Problem[] {
  return [...groupBy(alarms, causeOf).values()].map((group) =>
    group.toSorted(byTimeLeft),
  ) as Problem[];
}

/** "4 circuits on meter.voltage-l1" */
export function outageName(problem: Problem): string {
  return `${problem.length} circuits on ${problem[0].evidence.supply ?? ''}`;
}
