// Tells whether the flow still carries polls through control to a write node.
import type { Clock, Instant } from '../../time/clock.js';

/** One long pause of the whole process, as in a backup, is not a broken flow. */
const LOST_POLLS_IN_A_STALL = 3;

export class FlowWatch {
  hasCarried = false;
  private lostPolls = 0;
  private firstLostAtMs = 0;

  constructor(
    private readonly clock: Clock,
    private readonly stallMs: () => number,
  ) {}

  /** A poll counts as lost until commands arrive. */
  notePoll(): void {
    if (this.lostPolls++ === 0) this.firstLostAtMs = this.clock.now().monotonicMs;
  }

  noteCommands(): void {
    this.lostPolls = 0;
    this.hasCarried = true;
  }

  isStalled(): boolean {
    const lostForMs = this.clock.now().monotonicMs - this.firstLostAtMs;
    return this.lostPolls > LOST_POLLS_IN_A_STALL && lostForMs > this.stallMs();
  }

  /** Whether a message is new enough to act on. */
  isRecent({ monotonicMs }: Instant): boolean {
    return Math.abs(this.clock.now().monotonicMs - monotonicMs) <= this.stallMs();
  }
}
