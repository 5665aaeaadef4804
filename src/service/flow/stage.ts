// When each circuit last got through one stage of the flow. All times are monotonic.

export const flowStages = ['diagnose', 'alarms', 'notify', 'history', 'control', 'write'] as const;
export type FlowStage = (typeof flowStages)[number];

/** What does not get through: anything at all, or these circuits. */
export type Gap = 'all' | string[];

/** One long pause of the whole process, as in a backup, is not a broken flow. */
const LOST_POLLS_IN_A_STALL = 4;

export class Stage {
  private readonly indexes: Map<string, number>;
  private readonly passedAtMs: Float64Array;
  private latestAtMs = -Infinity;

  constructor(private readonly circuits: readonly string[]) {
    this.indexes = new Map(circuits.map((id, index) => [id, index]));
    this.passedAtMs = new Float64Array(circuits.length).fill(-Infinity);
  }

  get hasPassed(): boolean {
    return this.latestAtMs > -Infinity;
  }

  pass(atMs: number, circuits: readonly string[] = this.circuits): void {
    this.latestAtMs = Math.max(this.latestAtMs, atMs);
    for (const id of circuits) {
      const index = this.indexes.get(id);
      if (index !== undefined && atMs > (this.passedAtMs[index] ?? 0))
        this.passedAtMs[index] = atMs;
    }
  }

  gapSince(sinceMs: number): Gap | undefined {
    if (this.latestAtMs < sinceMs) return 'all';
    const left = this.circuits.filter((_, index) => (this.passedAtMs[index] ?? 0) < sinceMs);
    return left.length > 0 ? left : undefined;
  }
}

/** The polls that were sent towards a stage. It cannot be late for what was never sent. */
export class SentPolls {
  private readonly latestMs: number[] = [];
  private firstMs = Infinity;

  note(atMs: number): void {
    this.firstMs = Math.min(this.firstMs, atMs);
    if (this.latestMs.push(atMs) > LOST_POLLS_IN_A_STALL) this.latestMs.shift();
  }

  /** Moves `sinceMs` back until several polls were sent after it. */
  widen(sinceMs: number): number {
    return Math.min(sinceMs, this.latestMs[0] ?? -Infinity);
  }

  beganBefore(atMs: number): boolean {
    return this.latestMs.length === LOST_POLLS_IN_A_STALL && this.firstMs < atMs;
  }
}
