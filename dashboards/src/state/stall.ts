import type { Alarm } from '../api/types.js';
import type { Live } from './live-model.js';

/** The alarm that says why polls are not judged. Unlike the last poll's time, it outlasts a restart. */
export function stallOf({ health, alarms }: Live): Alarm | undefined {
  if (health.ok) return undefined;
  return alarms.find(
    ({ kind, active, evidence: { stages } }) =>
      active &&
      kind === 'monitoring-stalled' &&
      (stages?.some((stage) => stage === 'diagnose' || stage === 'alarms') ?? true),
  );
}

export function stallHeadline(live: Live): string {
  const isPartial = stallOf(live)?.evidence.cause === 'circuits-dropped';
  return isPartial ? 'Some circuits are not being watched' : 'Monitoring has stopped';
}
