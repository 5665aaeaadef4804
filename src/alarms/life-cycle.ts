// The ISA-18.2 states of one alarm, and the steps between them.
import { alarmSubjects, outranks, type Condition, type Priority } from '../readings/conditions.js';
import type { Site } from '../site/model.js';
import { isoTime } from '../time/durations.js';
import {
  isStanding,
  type Alarm,
  type AlarmAction,
  type AlarmChange,
  type AlarmEvent,
  type AlarmState,
  type Signature,
} from './alarm.js';
import { kindDefaults, ruleFor } from './kinds.js';
import { subjectName } from './subjects.js';
import type { Shelf, Track } from './track.js';

type Telling = Pick<AlarmEvent, 'event' | 'reason' | 'replacedBy'>;

export interface LifeCycleOptions {
  site: Site;
  newId: () => string;
  isOutOfService: (circuit: string) => boolean;
  record: (change: AlarmChange) => void;
}

export class LifeCycle {
  constructor(private readonly options: LifeCycleOptions) {}

  /**
   * Brings a track's alarm in line with its claims, at no lower a priority than `least` unless the
   * site file fixes one. Gives whether anything about it changed.
   */
  follow(track: Track, timeMs: number, least?: Priority): boolean {
    const before = track.alarm;
    let condition = this.leadingCondition(track);
    if (condition && least && outranks(least, this.priority(track, condition)))
      condition = { ...condition, priority: least };
    if (!condition) this.clear(track, timeMs);
    else if (before?.active) this.update(track, before, condition, timeMs);
    else this.raise(track, condition, timeMs);
    return track.alarm !== before;
  }

  acknowledge(track: Track, signature: Signature, timeMs: number): void {
    if (!track.alarm || track.alarm.acknowledged) return;
    const alarm = { ...track.alarm, acknowledged: true, acknowledgement: signature };
    const telling = track.told ? ({ event: 'acknowledged' } as const) : undefined;
    this.step(track, 'acknowledged', this.stated(track, alarm), timeMs, telling, signature);
  }

  setShelf(track: Track, shelf: Shelf | null, timeMs: number, signature?: Signature): void {
    track.shelf = shelf;
    this.restate(track, shelf ? 'shelved' : 'unshelved', timeMs, signature);
  }

  /** After something that sets the alarm aside or brings it back. One that is back is told anew. */
  restate(track: Track, action: AlarmAction, timeMs: number, signature?: Signature): void {
    if (!track.alarm) return;
    let alarm = this.stated(track, track.alarm);
    let telling: Telling | undefined;
    if (isStanding(alarm) && !isStanding(track.alarm)) {
      alarm = this.stated(track, { ...alarm, acknowledged: false, acknowledgement: null });
      const reason = action === 'in-service' || action === 'unsuppressed' ? action : 'unshelved';
      telling = { event: 'raised', reason };
    }
    this.step(track, action, alarm, timeMs, telling, signature);
  }

  /** Ends an alarm in favour of `heir`'s, whose end is then owed to those who knew this one. */
  replace(track: Track, heir: Track | undefined, timeMs: number): void {
    // A shelf from an earlier fault would silence one that people are still being called for.
    if (heir?.shelf && track.alarm && isStanding(track.alarm)) this.setShelf(heir, null, timeMs);
    if (heir) heir.told ||= track.told;
    this.end(track, 'replaced', timeMs, heir?.alarm?.id);
  }

  /** Ends an alarm whose fault may still be there. */
  end(track: Track, reason: 'removed' | 'replaced', timeMs: number, replacedBy?: string): void {
    if (!track.alarm) return;
    const { active, clearedAt } = track.alarm;
    const alarm: Alarm = {
      ...track.alarm,
      state: 'normal',
      active: false,
      clearedAt: clearedAt ?? isoTime(timeMs),
    };
    const telling = { event: 'cleared', reason, ...(replacedBy && { replacedBy }) } as const;
    this.step(track, reason, alarm, timeMs, active && track.told ? telling : undefined);
  }

  private leadingCondition(track: Track): Condition | undefined {
    if (!track.claims.some(({ held }) => held)) return undefined;
    const isNew = !track.alarm?.active;
    let leading: Condition | undefined;
    for (const { held, delay, condition } of track.claims) {
      // A second source that sees the same fault would otherwise escalate it a moment later.
      if (!held && (!isNew || delay?.paused)) continue;
      if (!leading || this.saysMore(track, condition, leading)) leading = condition;
    }
    return leading;
  }

  /** Of two that are as urgent, the one that says how long is left leads. */
  private saysMore(track: Track, condition: Condition, other: Condition): boolean {
    const [own, others] = [this.priority(track, condition), this.priority(track, other)];
    if (own !== others) return outranks(own, others);
    return Boolean(condition.evidence?.timeToFreeze) && !other.evidence?.timeToFreeze;
  }

  private priority({ subject, kind }: Track, condition: Condition): Priority {
    const { fixedPriority } = ruleFor(this.options.site, subject, kind);
    return fixedPriority ?? condition.priority ?? kindDefaults[kind].priority;
  }

  private raise(track: Track, condition: Condition, timeMs: number): void {
    const priority = this.priority(track, condition);
    if (priority === 'critical' && track.alarm?.priority !== 'critical') track.shelf = null;
    if (track.alarm) this.step(track, 'superseded', { ...track.alarm, state: 'normal' }, timeMs);
    const { subject, kind } = track;
    const alarm = this.stated(track, {
      id: this.options.newId(),
      kind,
      title: kindDefaults[kind].title,
      subject,
      subjectType: alarmSubjects[kind],
      subjectName: subjectName(this.options.site, kind, subject) ?? subject,
      priority,
      state: 'unacknowledged',
      active: true,
      acknowledged: false,
      raisedAt: isoTime(timeMs),
      clearedAt: null,
      acknowledgement: null,
      shelf: null,
      ...wording(condition),
    });
    track.told = false;
    this.step(track, 'raised', alarm, timeMs, isStanding(alarm) ? { event: 'raised' } : undefined);
  }

  /** The priority only ever rises, so one that wavers is told once. */
  private update(track: Track, before: Alarm, condition: Condition, timeMs: number): void {
    const priority = this.priority(track, condition);
    if (!outranks(priority, before.priority)) {
      if (condition.message !== before.message || condition.advice !== before.advice)
        track.alarm = { ...before, ...wording(condition) };
      return;
    }
    // Whoever shelved or acknowledged it had a smaller problem in mind.
    if (priority === 'critical') track.shelf = null;
    const unseen = { priority, acknowledged: false, acknowledgement: null };
    const alarm = this.stated(track, { ...before, ...wording(condition), ...unseen });
    const telling: Telling = track.told
      ? { event: 'escalated', reason: 'priority' }
      : { event: 'raised' };
    this.step(track, 'escalated', alarm, timeMs, isStanding(alarm) ? telling : undefined);
  }

  private clear(track: Track, timeMs: number): void {
    if (!track.alarm?.active) return;
    const alarm = this.stated(track, { ...track.alarm, active: false, clearedAt: isoTime(timeMs) });
    this.step(track, 'cleared', alarm, timeMs, track.told ? { event: 'cleared' } : undefined);
  }

  private stated(track: Track, alarm: Alarm): Alarm {
    const shelf = track.shelf && { ...track.shelf.signature, until: isoTime(track.shelf.untilMs) };
    return { ...alarm, shelf, state: this.stateOf(track, alarm) };
  }

  private stateOf(track: Track, { active, acknowledged, subjectType, state }: Alarm): AlarmState {
    const { site, isOutOfService } = this.options;
    if (ruleFor(site, track.subject, track.kind).suppress) return active ? 'suppressed' : 'normal';
    const outOfService = subjectType === 'circuit' && isOutOfService(track.subject);
    if (active && outOfService) return 'out-of-service';
    // Also once the fault has gone: a shelf that nobody sees would hide its return.
    if (track.shelf) return 'shelved';
    if (active) return acknowledged ? 'acknowledged' : 'unacknowledged';
    const needsNobody = acknowledged || outOfService || state === 'shelved';
    return needsNobody ? 'normal' : 'returned-unacknowledged';
  }

  private step(
    track: Track,
    action: AlarmAction,
    alarm: Alarm,
    timeMs: number,
    telling?: Telling,
    signature?: Signature,
  ): void {
    const { site, newId, record } = this.options;
    track.alarm = alarm.state === 'normal' ? null : alarm;
    if (telling) track.told = true;
    const event = telling && {
      id: newId(),
      ...telling,
      time: isoTime(timeMs),
      site: site.id,
      alarm,
    };
    record({ action, timeMs, alarm, signature, event });
  }
}

function wording(condition: Condition): Pick<Alarm, 'message' | 'advice' | 'evidence'> {
  const { message, advice, evidence = {} } = condition;
  return { message, advice, evidence };
}
