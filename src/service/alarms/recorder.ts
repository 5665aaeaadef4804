import type { Alarm, AlarmChange } from '../../alarms/alarm.js';
import type { AlarmEngine } from '../../alarms/engine.js';
import type { SubjectState } from '../../alarms/track.js';
import { beginHandover } from '../../store/alarm-handover.js';
import { logChange } from '../../store/alarm-log.js';
import { alarmStates } from '../../store/alarm-state.js';
import { addAudit, type AuditEntry } from '../../store/audit.js';
import { queueEvent, type EventPoint } from '../../store/influx-queue.js';
import type { Store } from '../../store/store.js';
import type { ServiceContext } from '../context.js';

/** While the disk takes nothing, this many steps wait in memory. The oldest go first. */
const MOST_UNSAVED_STEPS = 50_000;

interface Unsaved {
  states: Map<string, SubjectState | undefined>;
  steps: AlarmChange[];
  audit: AuditEntry[];
}

/** What a full disk has not taken, on its way from one version of the site file to the next. */
const unsavedAtStop = new WeakMap<Store, Unsaved>();

/** Saves the engine's state, the log and the points for InfluxDB, all in one transaction. */
export class Recorder {
  private unsaved: AlarmChange[] = [];
  private unsavedAudit: AuditEntry[] = [];
  private indexed: { steps: AlarmChange[]; alarms: Map<string, Alarm> } | undefined;
  private lastPoint = { timeMs: NaN, usedMs: new Map<string, number>() };

  constructor(
    private readonly context: ServiceContext,
    private readonly engine: AlarmEngine,
  ) {}

  /** The states to go on from. */
  open(): Map<string, SubjectState> {
    const { store } = this.context;
    const states = alarmStates(store).all();
    const left = unsavedAtStop.get(store);
    unsavedAtStop.delete(store);
    this.unsaved = left?.steps ?? [];
    this.unsavedAudit = left?.audit ?? [];
    for (const [subject, state] of left?.states ?? []) {
      if (state) states.set(subject, state);
      else states.delete(subject);
      this.engine.touched.add(subject);
    }
    return states;
  }

  close(): void {
    const { engine } = this;
    // Their wording follows the readings, and is not saved with every poll.
    for (const { subject } of engine.list()) engine.touched.add(subject);
    this.trySave([]);
    const states = new Map([...engine.touched].map((id) => [id, engine.stateOf(id)]));
    unsavedAtStop.set(this.context.store, {
      states,
      steps: this.unsaved,
      audit: this.unsavedAudit,
    });
  }

  /** What the disk does not take is tried again with the next call. */
  trySave(changes: AlarmChange[], audit: AuditEntry[] = []): void {
    const waiting = this.unsaved.concat(changes);
    if (waiting.length === 0 && this.engine.touched.size === 0) return;
    const entries = this.unsavedAudit.concat(audit);
    if (this.context.store.tryWrite(() => this.write(waiting, entries))) {
      this.markSaved();
      return;
    }
    this.unsaved = waiting.slice(-MOST_UNSAVED_STEPS);
    this.unsavedAudit = entries.slice(-MOST_UNSAVED_STEPS);
  }

  /** Throws a StorageError, and then keeps nothing of what it was given. */
  save(changes: AlarmChange[], audit: AuditEntry[]): void {
    const entries = this.unsavedAudit.concat(audit);
    this.context.store.write(() => this.write(this.unsaved.concat(changes), entries));
    this.markSaved();
  }

  /** The alarm as of its latest step, if that step still waits for the disk. */
  waiting(id: string): Alarm | undefined {
    if (this.indexed?.steps !== this.unsaved) {
      const alarms = new Map(this.unsaved.map(({ alarm }) => [alarm.id, alarm]));
      this.indexed = { steps: this.unsaved, alarms };
    }
    return this.indexed.alarms.get(id);
  }

  private markSaved(): void {
    this.unsaved = [];
    this.unsavedAudit = [];
    this.engine.touched.clear();
  }

  private write(changes: AlarmChange[], audit: AuditEntry[]): void {
    const { store, site } = this.context;
    const states = alarmStates(store);
    for (const subject of this.engine.touched) {
      const state = this.engine.stateOf(subject);
      if (state) states.set(subject, state);
      else states.delete(subject);
    }
    for (const change of changes) {
      logChange(store, change);
      queueEvent(store, this.point(change));
      if (change.event && site.notifications.channels.size > 0) beginHandover(store, change.event);
    }
    for (const entry of audit) addAudit(store, entry);
  }

  private point({ action, timeMs, alarm, signature }: AlarmChange): EventPoint {
    const { id, kind, subject, subjectType, priority, state, active, message } = alarm;
    return {
      measurement: 'alarm',
      timeMs: this.freeTime(`${action} ${kind} ${subject}`, Math.round(timeMs)),
      tags: { event: action, kind, subject, subject_type: subjectType, priority },
      fields: { id, state, active, message, by: signature?.by, comment: signature?.comment },
    };
  }

  /** InfluxDB keeps one point for each series and time, so a twin moves on by a millisecond. */
  private freeTime(series: string, timeMs: number): number {
    if (this.lastPoint.timeMs !== timeMs) this.lastPoint = { timeMs, usedMs: new Map() };
    const freeMs = (this.lastPoint.usedMs.get(series) ?? timeMs - 1) + 1;
    this.lastPoint.usedMs.set(series, freeMs);
    return freeMs;
  }
}
