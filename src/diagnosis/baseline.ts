// What a healthy circuit really draws. It is learned once and then frozen, so that a slow decline
// moves away from it instead of taking it along.
import { HOUR_MS, MINUTE_MS } from '../time/durations.js';
import type { Baseline, Bounds } from './memory.js';

const USABLE = { samples: 10, heatedMs: 10 * MINUTE_MS };
const COMPLETE = { samples: 30, heatedMs: 3 * HOUR_MS };
/** A bound moves by this share of the way to each reading beyond it, so that no lone one sets it. */
const BOUND_STEP = 0.2;

export interface Lesson {
  ratio: number;
  voltageV: number;
  temperatureC: number;
  spanMs: number;
  timeMs: number;
  /** Whether the paperwork does not allow for this reading. */
  disagrees: boolean;
}

/** One on trial was learned while it was called a fault, and counts only once it is complete. */
export function isUsable({ samples, heatedMs, onTrial, learnedMs }: Baseline): boolean {
  if (onTrial) return learnedMs !== null;
  return samples >= USABLE.samples && heatedMs >= USABLE.heatedMs;
}

export function progressOf({ samples, heatedMs }: Baseline): number {
  return Math.min(1, samples / COMPLETE.samples, heatedMs / COMPLETE.heatedMs);
}

export function learn(baseline: Baseline, lesson: Lesson): void {
  if (baseline.samples === 0) baseline.sinceMs = lesson.timeMs;
  baseline.samples += 1;
  baseline.heatedMs += lesson.spanMs;
  baseline.ratio += (lesson.ratio - baseline.ratio) / baseline.samples;
  baseline.voltageV += (lesson.voltageV - baseline.voltageV) / baseline.samples;
  baseline.temperatureC += (lesson.temperatureC - baseline.temperatureC) / baseline.samples;
  if (lesson.disagrees) baseline.disagreed = (baseline.disagreed ?? 0) + 1;
  if (progressOf(baseline) === 1) baseline.learnedMs = lesson.timeMs;
}

/**
 * Where the cable's temperature is unknown, a reading only bounds the load's size: it is at least
 * what would draw this much when coldest, and at most what would when warmest. These two only
 * close in, so no fault is ever learned. `lowest` follows a cable that warms.
 */
export function narrow(bounds: Bounds, least: number, most: number, ratio: number): void {
  const isFirst = bounds.samples === 0;
  const step = (bound: number, to: number): number =>
    isFirst ? to : bound + BOUND_STEP * (to - bound);
  if (isFirst || least > bounds.least) bounds.least = step(bounds.least, least);
  if (isFirst || most < bounds.most) bounds.most = step(bounds.most, most);
  if (isFirst || ratio < bounds.lowest)
    bounds.lowest = isFirst ? ratio : (bounds.lowest + ratio) / 2;
}
