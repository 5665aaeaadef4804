import { groupBy } from '../../../../src/lists/group-by.js';
import type { Alarm } from '../../api/types.js';

/** One alarm, or those of one dead supply with the most urgent first. */
export type Problem = [lead: Alarm, ...others: Alarm[]];

export function causeOf({ id, active, evidence }: Alarm): string {
  return evidence.supply === undefined ? id : `${evidence.supply} ${String(active)}`;
}

/** The alarms keep their order. */
export function problemsOf(alarms: readonly Alarm[]): Problem[] {
  return [...groupBy(alarms, causeOf).values()] as Problem[];
}

/** "4 circuits on meter.voltage-l1" */
export function outageName(problem: Problem): string {
  return `${problem.length} circuits on ${problem[0].evidence.supply ?? ''}`;
}
