import type { Condition } from '../readings/conditions.js';
import type { CancelTimer } from '../time/clock.js';
import { formatDuration, SECOND_MS } from '../time/durations.js';
import type { Part, ServiceContext } from './context.js';
import type { SiteService } from './site-service.js';

const SHORTEST_STALL_MS = 10 * SECOND_MS;
const MISSED_POLLS_IN_A_STALL = 3;

/** The steps of the flow without which a fault would pass unseen. */
export type FlowStage = 'diagnose' | 'alarms';

/** Anyone can break the flow in the editor, so this watches from outside it that polls get through. */
export class Watchdog implements Part {
  private readonly passedAtMs = new Map<FlowStage, number>();
  private startedAtMs = 0;
  private cancelChecks: CancelTimer | undefined;

  constructor(
    private readonly context: ServiceContext,
    private readonly parts: Pick<SiteService, 'alarms'>,
  ) {}

  start(): void {
    this.startedAtMs = this.context.clock.now().monotonicMs;
    this.cancelChecks = this.context.clock.every(SECOND_MS, () => this.check());
  }

  stop(): void {
    this.cancelChecks?.();
  }

  /** Called by a node when a poll has passed through it. */
  passed(stage: FlowStage): void {
    this.passedAtMs.set(stage, this.context.clock.now().monotonicMs);
  }

  /** Whether polls are being diagnosed and reach the alarms. */
  isHealthy(): boolean {
    return this.passedAtMs.size === 2 && this.stalledStage() === undefined;
  }

  /** How long a poll may be missing before it counts as a stall. */
  get stallMs(): number {
    return Math.max(SHORTEST_STALL_MS, MISSED_POLLS_IN_A_STALL * this.context.site.pollMs);
  }

  private stalledStage(): FlowStage | undefined {
    const { monotonicMs } = this.context.clock.now();
    return (['diagnose', 'alarms'] as const).find(
      (stage) => monotonicMs - (this.passedAtMs.get(stage) ?? this.startedAtMs) > this.stallMs,
    );
  }

  private check(): void {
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
