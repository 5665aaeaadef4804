// What a circuit's meter shows of that circuit. On a shared one, it is the step when it switched on.
import { goodValue, type Reading, type Readings } from '../readings/poll.js';
import { MINUTE_MS } from '../time/durations.js';
import { judgeDraw, type Verdict } from './draw.js';
import type { SelfTestPlan } from './plan.js';

/** How far the other circuits' steady current may move during a test. Assumed. */
const OTHERS_DRIFT = 0.015;
const INRUSH_MS = 5 * MINUTE_MS;

export function inconclusive(message: string): Verdict {
  return { outcome: 'inconclusive', message, current: null, expectedCurrent: null };
}

/** The reading, less `factor` times an earlier one. */
function less(reading: Reading, earlier: Reading | undefined, factor: number): Reading {
  const parts = reading.parts?.map((part, line) => less(part, earlier?.parts?.[line], factor));
  const value = reading.value && Math.max(0, reading.value - factor * (earlier?.value ?? 0));
  return { ...reading, value, ...(parts && { parts }) };
}

export class TestMeter {
  /** Whether each of the others is switched on. Undefined where no point says so. */
  private states: (boolean | undefined)[] | undefined;
  private changedAtMs = -Infinity;
  private surgeEndsAtMs = -Infinity;
  private otherTestAtMs = -Infinity;
  /** The last readings before it switched on. */
  private idle: { readings: Readings; atMs: number } | undefined;

  constructor(
    private readonly plan: SelfTestPlan,
    private readonly graceMs: number,
  ) {}

  /** Call it in each step, for a shared meter. */
  follow(
    own: { readings: Readings; isOff: boolean },
    others: (id: string) => { readings: Readings | undefined; isTested: boolean },
    nowMs: number,
  ): void {
    this.states = this.plan.others.map(({ id, signal, inverted, hasInrush }, index) => {
      const { readings, isTested } = others(id);
      if (isTested) this.otherTestAtMs = nowMs;
      const value = signal && goodValue(readings?.[signal]);
      const isOn = value === undefined ? undefined : (value !== 0) !== inverted;
      if (this.states && isOn !== this.states[index]) this.changedAtMs = nowMs;
      if (hasInrush && isOn && !this.states?.[index]) this.surgeEndsAtMs = nowMs + INRUSH_MS;
      return isOn;
    });
    const isRead = goodValue(own.readings[this.plan.meter]) !== undefined;
    if (own.isOff && isRead) this.idle = { readings: own.readings, atMs: nowMs };
  }

  /** Two tests on one meter would spoil each other. */
  isFree(nowMs: number): boolean {
    return nowMs - this.otherTestAtMs > this.graceMs;
  }

  isQuiet(nowMs: number): boolean {
    return (
      this.isFree(nowMs) && nowMs - this.changedAtMs > this.graceMs && nowMs >= this.surgeEndsAtMs
    );
  }

  /** Undefined unless the readings are good, and were taken after `closedMs`. */
  judge(readings: Readings, closedMs: number): Verdict | undefined {
    const { plan, states = [], idle } = this;
    const meter = readings[plan.meter];
    const judged = (reading: Reading | undefined): Verdict | undefined =>
      judgeDraw(plan, { ...readings, current: undefined, [plan.meter]: reading }, closedMs);
    const whole = judged(meter);
    if (!whole || !meter || states.every((isOn) => isOn === false)) return whole;
    const isTooLittle = (whole.current ?? 0) <= (whole.expectedCurrent ?? Infinity);
    if (whole.outcome !== 'passed' && isTooLittle) return whole;
    if (!idle || this.changedAtMs >= idle.atMs || this.surgeEndsAtMs > idle.atMs) {
      return inconclusive('Another circuit on its meter switched at about the same time.');
    }
    const rise = (goodValue(readings.voltage) ?? NaN) / (goodValue(idle.readings.voltage) ?? NaN);
    const factor = Number.isFinite(rise) ? rise ** (plan.meter === 'power' ? 2 : 1) : 1;
    const [step, ...bounds] = [1, 1 - OTHERS_DRIFT, 1 + OTHERS_DRIFT].map((drift) =>
      judged(less(meter, idle.readings[plan.meter], factor * drift)),
    );
    if (bounds.some((bound) => bound?.outcome !== step?.outcome)) {
      return inconclusive(
        'The other circuits on its meter draw too much for its own step to be judged.',
      );
    }
    // One that we cannot see may have stopped, or started, just then.
    const mayBeAnother = step?.outcome === 'failed' && states.includes(undefined);
    return mayBeAnother
      ? inconclusive(`${step.message} But another circuit on its meter may have switched.`)
      : step;
  }
}
