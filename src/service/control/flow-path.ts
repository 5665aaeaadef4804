// Control's view of the flow's path from read through control to write.
import type { Loop } from '../../control/loop.js';
import type { CommandBatch } from '../../control/model.js';
import type { Poll } from '../../readings/poll.js';
import type { Clock, Instant } from '../../time/clock.js';
import type { Watchdog } from '../watchdog.js';

export type PathWatchdog = Pick<
  Watchdog,
  'stallMs' | 'passed' | 'passedSamples' | 'hasPassed' | 'isCutOff' | 'noteOwnCommands'
>;

export class FlowPath {
  private decided: CommandBatch | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly watchdog: PathWatchdog,
    private readonly loops: readonly Loop[],
  ) {}

  noteDecided(poll: Poll, batch: CommandBatch): void {
    if (this.loops.length === 0) return;
    this.watchdog.passedSamples('control', poll);
    this.decided = { ...batch, commands: [...batch.commands] };
  }

  /** A circuit has got through unless its command was taken out on the way. */
  noteCommands(batch: CommandBatch): void {
    const sent = this.decided?.monotonicMs === batch.monotonicMs ? this.decided.commands : [];
    const lost = new Map(sent.map(({ circuit, on }) => [circuit, on]));
    for (const { circuit, on } of batch.commands)
      if (lost.get(circuit) === on) lost.delete(circuit);
    const circuits = this.loops.map(({ plan }) => plan.id).filter((id) => !lost.has(id));
    this.watchdog.passed('write', batch, circuits);
  }

  /** Whether control must decide and write without the flow. Call it at each poll. */
  needsStandIn(): boolean {
    this.watchdog.noteOwnCommands(this.loops.every(({ flowCommand }) => flowCommand));
    const isWriteNodeAlone =
      !this.watchdog.hasPassed('write') && this.loops.some(({ flowCommand }) => flowCommand);
    return isWriteNodeAlone || this.isStalled();
  }

  isStalled(): boolean {
    return this.watchdog.isCutOff('write');
  }

  /** Whether a message is new enough to act on. */
  isRecent({ monotonicMs }: Instant): boolean {
    return Math.abs(this.clock.now().monotonicMs - monotonicMs) <= this.watchdog.stallMs;
  }
}
