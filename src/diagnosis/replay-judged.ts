// How much of a log's time a circuit could be judged. Silence over the rest says nothing.
import type { Sample } from '../readings/poll.js';
import type { Role } from '../readings/roles.js';
import type { Circuit } from '../site/model.js';
import { HOUR_MS, isoTime } from '../time/durations.js';

export interface Judged {
  /** From 0 to 1, of the time from the log's first row to its last. */
  judgedShare: number;
  /** The longest stretch that could not be judged. */
  longestGap: { from: string; to: string } | null;
}

/** A value speaks until its next one is half an interval late. */
export const FRESH_INTERVALS = 1.5;
/** However seldom a log has a row, one says nothing of the time beyond this. Assumed. */
const LONGEST_VOUCHED_MS = HOUR_MS;

/** The readings that its checks rest on. Energy or air alone can show no fault. */
function decidingRoles({ points }: Circuit): Role[] {
  const logged = (...some: Role[]): Role[] => some.filter((role) => points[role]);
  const load = logged('current', 'power').slice(0, 1);
  const call = load.length > 0 ? logged('demand', 'output', 'follow') : [];
  if (load.length > 0 && call.length === 0 && points.moisture)
    call.push(...logged('moisture', 'ambient'));
  const main = [...load, ...call, ...logged('temperature', 'leakage', 'trip', 'controllerAlarm')];
  return main.length > 0 ? main : logged('voltage', 'insulationResistance');
}

export class JudgedTime {
  private readonly roles: Role[];
  private judgedMs = 0;
  /** The time of the latest sample, if that could be judged. */
  private goodAtMs: number | undefined;
  private judgedUntilMs: number;
  private gap = { fromMs: 0, toMs: 0 };

  constructor(
    circuit: Circuit,
    private readonly intervalMs: number,
    private readonly startMs: number,
  ) {
    this.roles = decidingRoles(circuit);
    this.judgedUntilMs = startMs;
  }

  take({ readings }: Sample, timeMs: number): void {
    this.advance(timeMs);
    const isGood = this.roles.every((role) => readings[role]?.quality === 'good');
    this.goodAtMs = isGood && this.roles.length > 0 ? timeMs : undefined;
  }

  until(endMs: number): Judged {
    this.advance(endMs);
    const { fromMs, toMs } = this.gap;
    const share = endMs > this.startMs ? this.judgedMs / (endMs - this.startMs) : 0;
    return {
      judgedShare: roundedDown(share),
      longestGap: toMs > fromMs ? { from: isoTime(fromMs), to: isoTime(toMs) } : null,
    };
  }

  private advance(timeMs: number): void {
    const { goodAtMs, intervalMs, gap } = this;
    if (goodAtMs !== undefined) {
      const isInStep = (spanMs: number, usualMs: number): boolean =>
        spanMs <= FRESH_INTERVALS * usualMs;
      const usualMs = Math.min(intervalMs, LONGEST_VOUCHED_MS);
      const vouchedMs = isInStep(timeMs - goodAtMs, usualMs) ? timeMs - goodAtMs : usualMs;
      this.judgedMs += vouchedMs;
      this.judgedUntilMs = goodAtMs + vouchedMs;
    }
    if (timeMs - this.judgedUntilMs > gap.toMs - gap.fromMs) {
      this.gap = { fromMs: this.judgedUntilMs, toMs: timeMs };
    }
  }
}

/** So that only the whole of the time is 1, and only none of it 0. */
export function roundedDown(share: number): number {
  return share < 1e-4 ? share : Math.floor(share * 1e4 + 1e-9) / 1e4;
}
