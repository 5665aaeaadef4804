// Watches a monitor's readings for a sharp step, which daily medians would show only days later.
import { DAY_MS } from '../time/durations.js';
import type { Level } from './drift.js';

/** On both the measured and the corrected value. It is wider than the step between inspections. */
const STEP = Math.log(4);
const RECOVERED = Math.log(2);
const LEAST_READINGS = 3;
/** How slowly the baseline follows. By the time it has met a lasting step, the trend has too. */
const FOLLOW_MS = 7 * DAY_MS;

export interface StepState {
  /** The baseline, as in `Level`. */
  level: number;
  raw: number;
  readings: number;
  /** The measured MΩ before and after, while a step stands. */
  step: { fromMohm: number; toMohm: number } | null;
}

export class StepWatch {
  private lastMs: number | undefined;
  private changingForMs = 0;

  constructor(
    private readonly holdMs: number,
    readonly state: StepState = { level: 0, raw: 0, readings: 0, step: null },
  ) {}

  /** A watch that starts from a known level, such as yesterday's. */
  static from({ level, raw }: Level, holdMs: number): StepWatch {
    return new StepWatch(holdMs, { level, raw, readings: 1000, step: null });
  }

  /** Time without a reading does not count towards the hold. */
  skip(): void {
    this.lastMs = undefined;
  }

  /** Gives true when a step has just begun or ended. */
  add({ level, raw }: Level, monotonicMs: number): boolean {
    const { state } = this;
    const elapsedMs = monotonicMs - (this.lastMs ?? monotonicMs);
    this.lastMs = monotonicMs;
    const fall = Math.min(state.level - level, state.raw - raw);
    const changing = state.step
      ? fall < RECOVERED
      : fall >= STEP && state.readings >= LEAST_READINGS;

    if (!changing) {
      this.changingForMs = 0;
      const slowShare = Math.min(elapsedMs / FOLLOW_MS, 1);
      const share = state.step ? slowShare : Math.max(1 / ++state.readings, slowShare);
      state.level += (level - state.level) * share;
      state.raw += (raw - state.raw) * share;
      return false;
    }
    this.changingForMs += elapsedMs;
    if (this.changingForMs < this.holdMs) return false;
    this.changingForMs = 0;
    state.step = state.step ? null : { fromMohm: Math.exp(state.raw), toMohm: Math.exp(raw) };
    return true;
  }
}
