import { hasRunOut, newDelay, pause, sight, type Delay } from '../alarms/delay.js';
import { ruleFor } from '../alarms/kinds.js';
import {
  alarmKinds,
  type AlarmKind,
  type Assessment,
  type Condition,
} from '../readings/conditions.js';
import type { Site } from '../site/model.js';
import type { Instant } from '../time/clock.js';
import type { Standing } from './memory.js';

const bits = new Map(alarmKinds.map((kind, index) => [kind, 1 << index]));
const bitOf = (kind: AlarmKind): number => bits.get(kind) ?? 0;
const NONE: readonly Condition[] = [];

/** Healthy circuits share a handful of lists, so a poll makes no new ones. */
const listsByMask = new Map<number, readonly AlarmKind[]>();

function kindsIn(mask: number): readonly AlarmKind[] {
  let kinds = listsByMask.get(mask);
  if (!kinds) listsByMask.set(mask, (kinds = alarmKinds.filter((kind) => mask & bitOf(kind))));
  return kinds;
}

/**
 * Collects what one poll shows of one subject. A kind that is neither raised nor cleared is
 * unknown. It also keeps which kinds stand, by the alarms' own delays, so that a consequence is
 * only ever left unsaid for a cause that people are told about.
 */
export class Verdicts {
  /** Set when `standing` changes. Whoever saves it resets this. */
  changed = false;
  private present = NONE;
  private absentMask = 0;
  private standingMask = 0;
  private readonly pending = new Map<AlarmKind, Delay>();
  private quiet: Assessment | undefined;

  constructor(
    private readonly site: Site,
    private readonly subject: string,
    private readonly standing: Standing,
  ) {
    for (const kind of Object.keys(standing)) this.standingMask |= bitOf(kind as AlarmKind);
  }

  raise(condition: Condition): void {
    this.present = [...this.present, condition];
  }

  clear(kind: AlarmKind): void {
    this.absentMask |= bitOf(kind);
  }

  /** Whether it has outlasted its delay, and has not been seen to end. */
  stands(kind: AlarmKind): boolean {
    return (this.standingMask & ~this.absentMask & bitOf(kind)) !== 0;
  }

  /** Whether it stands, or is present in this poll. */
  holds(kind: AlarmKind): boolean {
    return this.stands(kind) || this.isPresent(kind);
  }

  isPresent(kind: AlarmKind): boolean {
    return this.present !== NONE && this.present.some((condition) => condition.kind === kind);
  }

  /** Whether the site file keeps this kind from everyone, so that it can speak for no other. */
  isSuppressed(kind: AlarmKind): boolean {
    return ruleFor(this.site, this.subject, kind).suppress;
  }

  /** Ends the poll. */
  finish(now: Instant): Assessment {
    const { subject, present } = this;
    const absent = kindsIn(this.absentMask);
    if (present !== NONE || this.pending.size > 0 || (this.standingMask & this.absentMask) !== 0) {
      this.follow(absent, now);
    }
    this.present = NONE;
    this.absentMask = 0;
    if (present !== NONE) return { subject, present, absent };
    if (this.quiet?.absent !== absent) this.quiet = { subject, present, absent };
    return this.quiet;
  }

  private follow(absent: readonly AlarmKind[], { timeMs, monotonicMs }: Instant): void {
    for (const [kind, delay] of this.pending) {
      if (absent.includes(kind)) this.pending.delete(kind);
      else if (!this.holds(kind)) pause(delay, monotonicMs);
    }
    for (const kind of kindsIn(this.standingMask & this.absentMask)) this.end(kind);
    for (const { kind } of this.present) {
      if (this.stands(kind)) continue;
      const delay = this.pending.get(kind) ?? newDelay(monotonicMs);
      this.pending.set(kind, delay);
      const seenMs = sight(delay, monotonicMs, this.site.pollMs);
      const { onDelayMs } = ruleFor(this.site, this.subject, kind);
      if (!hasRunOut(seenMs, onDelayMs, this.site.pollMs)) continue;
      this.pending.delete(kind);
      this.standing[kind] = timeMs - seenMs;
      this.standingMask |= bitOf(kind);
      this.changed = true;
    }
    for (const { kind, replaces } of this.present) {
      if (!replaces || !this.stands(kind) || this.isSuppressed(kind)) continue;
      for (const earlier of replaces) if (this.stands(earlier)) this.end(earlier);
    }
  }

  private end(kind: AlarmKind): void {
    Reflect.deleteProperty(this.standing, kind);
    this.standingMask &= ~bitOf(kind);
    this.changed = true;
  }
}
