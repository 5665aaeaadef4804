import type { Condition } from '../readings/conditions.js';
import type { CancelTimer } from '../time/clock.js';
import { formatDuration, SECOND_MS } from '../time/durations.js';
import type { AlarmService } from './alarms/alarm-service.js';
import type { Part, ServiceContext } from './context.js';

const SHORTEST_STALL_MS = 10 * SECOND_MS;
const MISSED_POLLS_IN_A_STALL = 3;
/** Node-RED takes a while to load on a small box. */
const LONGEST_START_MS = 30 * SECOND_MS;
/** A check that comes later than this shows that the whole process was held up, flow and all. */
const LATE_CHECK_MS = 3 * SECOND_MS;

/** The steps of the flow without which a fault would pass unseen. */
export type FlowStage = 'diagnose' | 'alarms';

/** Anyone can break the flow in the editor, so this watches from outside it that polls get through. */
export class Watchdog implements Part {
  private readonly passedAtMs = new Map<FlowStage, number>();
  private watchedSinceMs = 0;
  private checkedAtMs = 0;
  private awaitingFlow = true;
  private excused = false;
  private cancelChecks: CancelTimer | undefined;

  constructor(
    private readonly context: ServiceContext,
    private readonly parts: { alarms: Pick<AlarmService, 'process'> },
  ) {}

  start(): void {
    this.watchedSinceMs = this.checkedAtMs = this.context.clock.now().monotonicMs;
    this.awaitingFlow = !this.context.nextSite();
    this.context.events.on('poll', this.notePoll);
    this.cancelChecks = this.context.clock.every(SECOND_MS, () => this.check());
  }

  stop(): void {
    this.cancelChecks?.();
    this.context.events.off('poll', this.notePoll);
  }

  /** Called by a node when a poll has passed through it. */
  passed(stage: FlowStage): void {
    this.notePoll();
    this.passedAtMs.set(stage, this.context.clock.now().monotonicMs);
  }

  /** Whether polls are being diagnosed and reach the alarms. */
  isHealthy(): boolean {
    return this.lateStage(-Infinity, this.stallMs) === undefined;
  }

  /** Whether `monitoring-stalled` is due. While the flow starts, it is neither this nor healthy. */
  isStalled(): boolean {
    return this.stalledStage() !== undefined;
  }

  /** How long a poll may be missing before it counts as a stall. */
  get stallMs(): number {
    return Math.max(SHORTEST_STALL_MS, MISSED_POLLS_IN_A_STALL * this.context.site.pollMs);
  }

  private readonly notePoll = (): void => {
    if (!this.awaitingFlow) return;
    this.watchedSinceMs = this.context.clock.now().monotonicMs;
    this.awaitingFlow = false;
  };

  /** The first stage that no poll has passed within the limit, counted from `sinceMs` at most. */
  private lateStage(sinceMs: number, limitMs: number): FlowStage | undefined {
    const { monotonicMs } = this.context.clock.now();
    return (['diagnose', 'alarms'] as const).find(
      (stage) => monotonicMs - Math.max(this.passedAtMs.get(stage) ?? sinceMs, sinceMs) > limitMs,
    );
  }

  private stalledStage(): FlowStage | undefined {
    const limitMs = this.awaitingFlow ? Math.max(LONGEST_START_MS, this.stallMs) : this.stallMs;
    return this.lateStage(this.watchedSinceMs, limitMs);
  }

  private check(): void {
    const { monotonicMs } = this.context.clock.now();
    const heldUp = monotonicMs - this.checkedAtMs > LATE_CHECK_MS;
    this.checkedAtMs = monotonicMs;
    // The poll that was held up with this check gets its chance first, but only once in a row.
    this.excused = heldUp && !this.excused;
    if (this.excused) return;

    const stage = this.stalledStage();
    const present = stage ? [this.stallCondition(stage)] : [];
    const absent = this.isHealthy() ? (['monitoring-stalled'] as const) : [];
    this.parts.alarms.process({
      ...this.context.clock.now(),
      source: 'watchdog',
      assessments: [{ subject: this.context.site.id, present, absent }],
    });
  }

  private stallCondition(stage: FlowStage): Condition {
    return {
      kind: 'monitoring-stalled',
      message: `No circuit is being watched: no poll has reached the flow's ${stage} node for over ${formatDuration(this.stallMs)}.`,
      advice:
        'Open the flow editor and restore the wires from read to diagnose to alarms, then deploy.',
    };
  }
}
