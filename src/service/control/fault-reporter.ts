// Hands the alarms what only control can know.
import { isStanding } from '../../alarms/alarm.js';
import { inhibitionOf } from '../../alarms/inhibitions.js';
import { allClear, assess, type CircuitFacts } from '../../control/conditions.js';
import type { Loop } from '../../control/loop.js';
import type { Assessment } from '../../readings/conditions.js';
import type { Instant } from '../../time/clock.js';
import type { AlarmService } from '../alarms/alarm-service.js';
import type { ServiceContext } from '../context.js';

const source = 'control';

interface FaultSource {
  fault(loop: Loop): string | undefined;
}

export class FaultReporter {
  private readonly clear: Map<Loop, Assessment>;

  constructor(
    private readonly context: ServiceContext,
    private readonly parts: { alarms: Pick<AlarmService, 'list' | 'process' | 'replace'> },
    loops: readonly Loop[],
    private readonly sources: { writer: FaultSource; watchdogs: FaultSource },
  ) {
    this.clear = new Map(loops.map((loop) => [loop, allClear(loop.plan.id)]));
  }

  /** A circuit that an earlier site file switched may have left an alarm that nothing would end. */
  withdrawFromWatched(): void {
    const { site, clock } = this.context;
    const watched = [...site.circuits.values()].filter(
      ({ control }) => control.mode === 'external',
    );
    const assessments = watched.map(({ id }) => allClear(id));
    // A store of format 1 may hold this from control, where it now comes from the watchdog.
    assessments.push({ subject: site.id, present: [], absent: ['monitoring-stalled'] });
    this.parts.alarms.process({ ...clock.now(), source, immediate: true, assessments });
  }

  report(now: Instant): void {
    const { site } = this.context;
    const { writer, watchdogs } = this.sources;
    const facts: CircuitFacts = {
      reader: site,
      writeFault: undefined,
      watchdogFault: undefined,
    };
    const assessments: Assessment[] = [];
    for (const [loop, clear] of this.clear) {
      if (loop.kept.testFailure) this.handOver(loop, now);
      facts.writeFault = writer.fault(loop);
      facts.watchdogFault = watchdogs.fault(loop);
      assessments.push(assess(loop, facts) ?? clear);
    }
    this.parts.alarms.process({ ...now, source, assessments });
  }

  /** A failed self-test gives way to an alarm that names the cable's fault. */
  private handOver(loop: Loop, now: Instant): void {
    const { alarms } = this.parts;
    const { id } = loop.plan;
    const own = alarms.list().filter(({ active, subject }) => active && subject === id);
    const isRaised = own.some(({ kind }) => kind === 'self-test-failed');
    const heir = own.find((alarm) => {
      const how = inhibitionOf(alarm, { kind: 'self-test-failed' });
      if (!isRaised) return how !== undefined;
      // A supply that is cut at rest, as for the repair, comes back without proving the cable.
      const isIsolated = alarm.kind === 'supply-lost' && loop.wanted !== true;
      return how === 'replaces' && isStanding(alarm) && !isIsolated;
    });
    if (!heir) return;
    loop.keep({ testFailure: undefined });
    alarms.replace(id, 'self-test-failed', now, heir.kind);
  }
}
