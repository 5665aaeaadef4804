import { randomUUID } from 'node:crypto';
import type { Alarm, AlarmEvent } from '../../alarms/alarm.js';
import { alarmSubjects, type AssessmentBatch, type Condition } from '../../readings/conditions.js';
import { isoTime, MINUTE_MS } from '../../time/durations.js';
import type { Part, ServiceContext } from '../context.js';
import type { SiteService } from '../site-service.js';

export class AlarmService implements Part {
  private readonly standing = new Map<string, Alarm>();
  private readonly changingSinceMs = new Map<string, number>();

  constructor(
    private readonly context: ServiceContext,
    readonly parts: Pick<SiteService, 'poller'>,
  ) {}

  start(): void {
    this.standing.clear();
  }

  stop(): void {
    this.changingSinceMs.clear();
  }

  process(batch: AssessmentBatch): void {
    for (const { subject, present, absent } of batch.assessments) {
      for (const condition of present) {
        const key = `${condition.kind} ${subject}`;
        if (this.hasLasted(key, !this.standing.has(key), batch))
          this.raise(key, subject, condition, batch);
      }
      for (const kind of absent) {
        const key = `${kind} ${subject}`;
        const alarm = this.standing.get(key);
        if (!this.hasLasted(key, alarm !== undefined, batch) || !alarm) continue;
        this.standing.delete(key);
        this.announce('cleared', { ...alarm, active: false, state: 'normal' });
      }
    }
  }

  /** The alarms that are not yet back to normal, most urgent first. */
  list(): Alarm[] {
    return [...this.standing.values()];
  }

  /** Whether a condition is present on this circuit but has not yet outlasted its delay. */
  isSuspect(circuitId: string): boolean {
    const pending = [...this.changingSinceMs.keys()].filter((key) => !this.standing.has(key));
    return pending.some((key) => key.endsWith(` ${circuitId}`));
  }

  isOutOfService(circuitId: string): boolean {
    return this.list().some(
      ({ subject, state }) => subject === circuitId && state === 'out-of-service',
    );
  }

  private hasLasted(key: string, differs: boolean, { monotonicMs }: AssessmentBatch): boolean {
    const sinceMs = this.changingSinceMs.get(key) ?? monotonicMs;
    const lasted =
      differs && monotonicMs - sinceMs >= (this.context.site.alarms.delayMs ?? MINUTE_MS);
    if (differs && !lasted) this.changingSinceMs.set(key, sinceMs);
    else this.changingSinceMs.delete(key);
    return lasted;
  }

  private raise(key: string, subject: string, condition: Condition, batch: AssessmentBatch): void {
    const alarm: Alarm = {
      id: randomUUID(),
      subject,
      subjectType: alarmSubjects[condition.kind],
      subjectName: this.context.site.circuits.get(subject)?.name ?? subject,
      priority: 'high',
      state: 'unacknowledged',
      active: true,
      acknowledged: false,
      raisedAt: isoTime(batch.timeMs),
      evidence: {},
      ...condition,
    };
    this.standing.set(key, alarm);
    this.announce('raised', alarm);
  }

  private announce(event: AlarmEvent['event'], alarm: Alarm): void {
    this.context.events.emit('alarm', { event, site: this.context.site.id, alarm });
    this.context.events.emit('alarmsChanged');
  }
}
