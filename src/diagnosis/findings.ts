import type { Finding } from '../findings/finding.js';
import { inWords } from '../findings/words/index.js';
import type { AlarmKind } from '../readings/alarm-kinds.js';
import type { Assessment, Condition } from '../readings/conditions.js';
import type { Site } from '../site/model.js';

/** The alarms do all the waiting, so only they know which faults have lasted. */
export interface StandingAlarms {
  /** When the fault began, if it has outlasted its delay and has not been seen to end. */
  standingSince(subject: string, kind: AlarmKind): number | undefined;
}

const NONE: readonly never[] = [];

/** What one poll shows of one subject. A kind that is neither reported nor cleared is unknown. */
export class Findings {
  /** Set when a fault begins or ends to show. Whoever saves the subject's memory resets it. */
  changed = false;
  private present: readonly Finding[] = NONE;
  private absent: readonly AlarmKind[] = NONE;
  /** How much of `absent` is this poll's. The rest is the last poll's, which is usually the same. */
  private absentCount = 0;
  private last: Assessment;

  constructor(
    private readonly site: Site,
    private readonly subject: string,
    private readonly alarms: StandingAlarms,
  ) {
    this.last = { subject, present: NONE, absent: NONE };
  }

  report(finding: Finding): void {
    this.present = [...this.present, finding];
  }

  clear(kind: AlarmKind): void {
    if (this.absent[this.absentCount] !== kind)
      this.absent = [...this.absent.slice(0, this.absentCount), kind];
    this.absentCount += 1;
  }

  since(kind: AlarmKind): number | undefined {
    const sinceMs = this.alarms.standingSince(this.subject, kind);
    return sinceMs === undefined || this.isCleared(kind) ? undefined : sinceMs;
  }

  /** Whether it has outlasted its delay, and has not been seen to end. */
  stands(kind: AlarmKind): boolean {
    return this.since(kind) !== undefined;
  }

  /** Whether it stands, or is present in this poll. */
  holds(kind: AlarmKind): boolean {
    return this.isReported(kind) || this.stands(kind);
  }

  isReported(kind: AlarmKind): boolean {
    return this.present.some((finding) => finding.kind === kind);
  }

  /** Whether its alarm stands, whatever this poll shows. */
  isRaised(kind: AlarmKind): boolean {
    return this.alarms.standingSince(this.subject, kind) !== undefined;
  }

  /** Takes back this poll's `clear`, for a check that sees more. */
  withdraw(kind: AlarmKind): void {
    if (!this.isCleared(kind)) return;
    this.absent = this.absent.slice(0, this.absentCount).filter((other) => other !== kind);
    this.absentCount = this.absent.length;
  }

  /** Call it before each poll. Until then, the last poll's findings hold. */
  begin(): void {
    this.present = NONE;
    this.absentCount = 0;
  }

  /** A healthy subject gives the same object from poll to poll. */
  assessment(): Assessment {
    const { subject, site, last } = this;
    if (this.absent.length > this.absentCount) this.absent = this.absent.slice(0, this.absentCount);
    const { absent } = this;
    if (this.present === NONE && last.present === NONE && last.absent === absent) return last;
    const present = this.present === NONE ? NONE : this.present.map((one) => inWords(one, site));
    this.changed ||= kindsOf(present) !== kindsOf(last.present);
    this.last = { subject, present, absent };
    return this.last;
  }

  private isCleared(kind: AlarmKind): boolean {
    const index = this.absent.indexOf(kind);
    return index >= 0 && index < this.absentCount;
  }
}

function kindsOf(conditions: readonly Condition[]): string {
  return conditions.map(({ kind }) => kind).join();
}
