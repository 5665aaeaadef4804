import { randomUUID } from 'node:crypto';
import type { Alarm, AlarmChange, OutOfService, Signature } from '../../alarms/alarm.js';
import { AlarmEngine } from '../../alarms/engine.js';
import { errorMessage, InputError } from '../../input/problems.js';
import type { AssessmentBatch } from '../../readings/conditions.js';
import { loggedAlarm } from '../../store/alarm-log.js';
import { alarmStates } from '../../store/alarm-state.js';
import type { CancelTimer, Instant } from '../../time/clock.js';
import { formatDuration, isoTime, SECOND_MS } from '../../time/durations.js';
import type { Part, ServiceContext } from '../context.js';
import type { SiteService } from '../site-service.js';
import { Recorder } from './recorder.js';

/** Who acts, and what they have to say. */
export interface Operator {
  name: string;
  comment?: string;
}

interface Action {
  /** Its code in the audit trail. */
  name: string;
  subject: string;
  detail?: string;
  apply: (signature: Signature, now: Instant) => AlarmChange[];
}

/** The site's alarms: the engine, kept on disk and announced to the rest of the service. */
export class AlarmService implements Part {
  private readonly engine: AlarmEngine;
  private readonly recorder: Recorder;
  private announcedRevision = 0;
  private stopped = false;
  private cancelTicks: CancelTimer | undefined;

  constructor(
    private readonly context: ServiceContext,
    readonly parts: Pick<SiteService, 'poller' | 'watchdog'>,
  ) {
    this.engine = new AlarmEngine(context.site, randomUUID);
    this.recorder = new Recorder(context, this.engine);
  }

  start(): void {
    const { store, clock } = this.context;
    this.commit(this.engine.restore(alarmStates(store).all(), clock.now()));
    this.cancelTicks = clock.every(SECOND_MS, () => this.commit(this.engine.tick(clock.now())));
  }

  stop(): void {
    this.stopped = true;
    this.cancelTicks?.();
    for (const { subject } of this.list()) this.engine.touched.add(subject);
    this.recorder.trySave([]);
  }

  /** Takes its time from the batch, so that a past season can be played through it. */
  process(batch: AssessmentBatch): void {
    // During a reload, the next service owns the saved state.
    if (this.stopped) return;
    const changes = this.engine.process(batch);
    if (this.engine.revision !== this.announcedRevision) this.commit(changes);
  }

  /** The alarms that are not yet back to normal, most urgent first. Do not change the list. */
  list(): Alarm[] {
    return this.engine.list();
  }

  /** A present or past alarm. */
  find(id: string): Alarm | undefined {
    return this.engine.find(id) ?? loggedAlarm(this.context.store, id);
  }

  /** Whether a condition is present on this circuit but has not yet outlasted its delay. */
  isSuspect(circuitId: string): boolean {
    return this.engine.isSuspect(circuitId);
  }

  isOutOfService(circuitId: string): boolean {
    return this.engine.isOutOfService(circuitId);
  }

  outOfService(): OutOfService[] {
    return this.engine.outOfService();
  }

  /** Acknowledging again changes nothing. `now` is given only to play through the past. */
  acknowledge({ id, subject, kind }: Alarm, operator: Operator, now?: Instant): void {
    const apply: Action['apply'] = (signature, at) => this.engine.acknowledge(id, signature, at);
    this.act({ name: 'alarm-acknowledged', subject, detail: kind, apply }, operator, now);
  }

  shelve({ id, subject, kind }: Alarm, durationMs: number, operator: Operator): void {
    if (!this.engine.find(id)) throw new InputError('This alarm is already back to normal.');
    const detail = `${kind} for ${formatDuration(durationMs)}`;
    const apply: Action['apply'] = (signature, now) =>
      this.engine.shelve(id, durationMs, signature, now);
    this.act({ name: 'alarm-shelved', subject, detail, apply }, operator);
  }

  unshelve({ id, subject, kind }: Alarm, operator: Operator): void {
    const apply: Action['apply'] = (signature, now) => this.engine.unshelve(id, signature, now);
    this.act({ name: 'alarm-unshelved', subject, detail: kind, apply }, operator);
  }

  setOutOfService(circuitId: string, out: boolean, operator: Operator): void {
    const name = out ? 'circuit-out-of-service' : 'circuit-in-service';
    const apply: Action['apply'] = (signature, now) =>
      this.engine.setOutOfService(circuitId, out, signature, now);
    this.act({ name, subject: circuitId, apply }, operator);
  }

  /** A person's action counts only once it is on the disk. */
  private act(action: Action, operator: Operator, now = this.context.clock.now()): void {
    if (this.stopped) throw new InputError('The site file is being reloaded. Try again.');
    const { name: by, comment = '' } = operator;
    const { subject } = action;
    const before = structuredClone(this.engine.stateOf(subject));
    const { revision } = this.engine;
    const changes = action.apply({ by, at: isoTime(now.timeMs), comment }, now);
    if (this.engine.revision === revision) return;

    const detail = [action.detail, comment].filter(Boolean).join(': ');
    const audit = { timeMs: now.timeMs, actor: by, action: action.name, subject, detail };
    try {
      this.recorder.save(changes, audit);
    } catch (error) {
      this.engine.revert(subject, before);
      throw error;
    }
    this.announce(changes);
  }

  private commit(changes: AlarmChange[]): void {
    this.recorder.trySave(changes);
    this.announce(changes);
  }

  private announce(changes: AlarmChange[]): void {
    const { events, log } = this.context;
    const listChanged = this.engine.revision !== this.announcedRevision;
    this.announcedRevision = this.engine.revision;
    for (const { event } of changes) {
      if (!event) continue;
      const { kind, subject, message } = event.alarm;
      log.info(`Alarm ${event.event}: ${kind} on ${subject}. ${message}`);
      try {
        events.emit('alarm', event);
      } catch (error) {
        // One listener's failure must not cost the events that follow.
        log.error(`An alarm event could not be passed on: ${errorMessage(error)}`);
      }
    }
    if (listChanged) events.emit('alarmsChanged');
  }
}
