// What a set of circuits draws together. Circuits that never heat alone have no other yardstick of
// their own, and the sum of their designs' bands can hide a small one.
import { HOUR_MS, MINUTE_MS } from '../../time/durations.js';
import type { UsualTotal } from '../memory.js';
import { has, sizeOf, sumOver, type Moment } from './accounts.js';
import type { Member } from './member.js';

const USABLE = { samples: 10, heatedMs: 10 * MINUTE_MS };
const COMPLETE = { samples: 30, heatedMs: 3 * HOUR_MS };
const MOST_SETS = 32;
/** How far under its usual total a healthy set may lie. Assumed. */
const MARGINS = { constant: 0.06, selfLimiting: 0.25, unmeasuredVoltage: 0.1 };

export class UsualTotals {
  /** `totals` is kept in a circuit's memory. `modelA` is what a member's design alone predicts. */
  constructor(
    private readonly members: readonly Member[],
    private readonly totals: Record<number, UsualTotal>,
    private readonly modelA: (member: Member) => number,
    private readonly fromPower: boolean,
  ) {}

  /** `isFaulty`: a circuit is held to be dead, so that the usual total shows its repair. */
  bandOf(on: number, isFaulty: boolean): ReturnType<Moment['usual']> {
    const usual = this.totals[on];
    if (!usual || usual.samples < USABLE.samples || usual.heatedMs < USABLE.heatedMs)
      return undefined;
    const set = this.members.filter((_, index) => has(on, index));
    if (set.some(({ watch }) => watch.scene.memory.wrongLoad)) return undefined;
    const isMeasured = set.every(({ watch }) => watch.scene.voltageSource === 'measured');
    const isConstant = set.every((member) => member.isConstant);
    const isSharp = set.every(({ watch }) => watch.load.expected.sharp);
    // Where the cable's temperature is a guess, the circuits' own bands say how far it may be out.
    const widest = Math.max(...set.map(({ watch }) => looseness(watch.load.expected)));
    const margin =
      Math.max(isConstant ? MARGINS.constant : MARGINS.selfLimiting, isSharp ? 0 : widest) +
      (isMeasured ? 0 : (this.fromPower ? 2 : 1) * MARGINS.unmeasuredVoltage);
    const valueA = usual.ratio * sumOver(this.members, on, this.modelA);
    const clearlyAllA = usual.isProven || isFaulty ? valueA * (1 - margin / 3) : Infinity;
    return { minA: valueA * (1 - margin), clearlyAllA };
  }

  /** `isProven`: each of the set is known to draw. A total is learned once, and then frozen. */
  learn(on: number, totalA: number, spanMs: number, isProven: boolean): void {
    const { totals } = this;
    if (sizeOf(on) < 2 || (!totals[on] && Object.keys(totals).length >= MOST_SETS)) return;
    const usual = (totals[on] ??= { ratio: 0, samples: 0, heatedMs: 0, isProven });
    if (usual.samples >= COMPLETE.samples && usual.heatedMs >= COMPLETE.heatedMs) return;
    usual.samples += 1;
    usual.heatedMs += spanMs;
    usual.isProven &&= isProven;
    usual.ratio += (totalA / sumOver(this.members, on, this.modelA) - usual.ratio) / usual.samples;
  }
}

function looseness({ minA, valueA }: { minA: number; valueA: number }): number {
  return minA > 0 ? 1 - minA / valueA : 0;
}
