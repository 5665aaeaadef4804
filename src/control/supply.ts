// Shares the supply among the circuits that want heat: one start at a time, within the limit.
import { MINUTE_MS } from '../time/durations.js';
import type { Loop, Step } from './loop.js';
import type { SitePlan } from './plan.js';
import { beginSoftStart, pulse } from './soft-start.js';

/** A waiting circuit must be this much colder than a running one to take its place. */
const RUNNING_ADVANTAGE_K = 1;
/** Without a sensor, a circuit is taken to cool while it waits and to warm while it heats. */
const UNMEASURED = { startC: 3, swingK: 2.5, msPerK: 10 * MINUTE_MS };
const LAST_IN_LINE_C = 1000;
const HOT_WATER_C = 50;

function isRunning(loop: Loop): boolean {
  return loop.energised === true || loop.mayStart || loop.softStart !== undefined;
}

/** Lower is nearer to freezing. */
export function rankC(loop: Loop, nowMs: number): number {
  if (loop.reason === 'self-test') return LAST_IN_LINE_C;
  const running = isRunning(loop);
  const measuredC = loop.temperature.value;
  if (measuredC !== undefined) return measuredC - (running ? RUNNING_ADVANTAGE_K : 0);
  if (loop.plan.mode === 'hot-water') return HOT_WATER_C;
  const sinceMs = nowMs - (running ? loop.onAtMs : loop.offAtMs);
  const driftK = Math.min(sinceMs / UNMEASURED.msPerK, 2 * UNMEASURED.swingK);
  return running
    ? UNMEASURED.startC - UNMEASURED.swingK + driftK
    : UNMEASURED.startC - Math.min(driftK, UNMEASURED.swingK);
}

/** The circuits that fit within `limitA`, served in their order. Any one circuit fits alone. */
export function fitting(inOrder: readonly Loop[], limitA: number, takenA = 0): Set<Loop> {
  const served = new Set<Loop>();
  let loadA = takenA;
  for (const loop of inOrder) {
    if (loadA > 0 && loadA + loop.plan.currentA > limitA) continue;
    served.add(loop);
    loadA += loop.plan.currentA;
  }
  return served;
}

export function coldestFirst(loops: Loop[], nowMs: number): Loop[] {
  return loops.sort((a, b) => rankC(a, nowMs) - rankC(b, nowMs));
}

/** Turns the wish into the decision. */
export function settle(loop: Loop, step: Step): void {
  if (loop.wanted) {
    loop.on = true;
    loop.commanded = pulse(loop, step);
  } else if (loop.wanted === false) {
    switchOff(loop, step.monotonicMs);
  }
}

export function switchOff(loop: Loop, nowMs: number): void {
  if (loop.on !== false && isRunning(loop)) loop.offAtMs = nowMs;
  loop.on = loop.commanded = loop.mayStart = false;
  loop.softStart = undefined;
}

export class Supply {
  private startsInHand = 1;

  constructor(private readonly site: SitePlan) {}

  /** Takes back the wishes that cannot be met now. */
  share(loops: readonly Loop[], step: Step): void {
    const isLimited = this.site.currentLimitA < Infinity;
    const asking: Loop[] = [];
    let loadA = 0;
    let fixedA = 0;
    for (const loop of loops) {
      // An output that was lost, or out of reach, has to queue again like any other start.
      if (loop.energised !== false) loop.mayStart = false;
      if (loop.energised !== null) loop.drawing = isRunning(loop);
      else loop.softStart = undefined;
      if (loop.drawing) loadA += loop.plan.currentA;

      if (loop.wanted && loop.energised !== null) {
        if (isLimited || !isRunning(loop)) asking.push(loop);
      } else if (loop.drawing && this.staysOn(loop, step)) {
        fixedA += loop.plan.currentA;
      }
    }
    coldestFirst(asking, step.monotonicMs);
    if (isLimited) this.shed(asking, fixedA, step);
    this.start(asking, loadA, step);
  }

  /** Out of reach, undecided, or still on well after it was switched off. */
  private staysOn({ energised, wanted, on, offAtMs, plan }: Loop, step: Step): boolean {
    if (energised === null || wanted === null) return true;
    return !on && step.monotonicMs - offAtMs > plan.graceMs;
  }

  private shed(asking: readonly Loop[], fixedA: number, step: Step): void {
    const served = fitting(asking, this.site.currentLimitA, fixedA);
    for (const loop of asking) {
      if (served.has(loop)) continue;
      const isOwedTime = step.monotonicMs - loop.onAtMs < loop.plan.minOnMs;
      if (!isRunning(loop) || !isOwedTime) loop.want(false, 'load-shed');
    }
  }

  private start(asking: readonly Loop[], drawnA: number, step: Step): void {
    const { staggerMs, pollMs, currentLimitA } = this.site;
    this.startsInHand =
      staggerMs === 0
        ? Infinity
        : Math.min(this.startsInHand + step.elapsedMs / staggerMs, Math.ceil(pollMs / staggerMs));
    let loadA = drawnA;
    for (const loop of asking) {
      if (!loop.wanted || isRunning(loop)) continue;
      // A shed circuit counts until its output is read back as off.
      if (loadA > 0 && loadA + loop.plan.currentA > currentLimitA) {
        loop.want(false, 'load-shed');
      } else if (this.startsInHand < 1) {
        loop.want(false, 'staggered');
      } else {
        this.startsInHand--;
        loadA += loop.plan.currentA;
        beginSoftStart(loop, step);
        loop.mayStart = loop.drawing = true;
        loop.onAtMs = step.monotonicMs;
      }
    }
  }
}
