// What a healthy circuit really draws. It is learned once and then frozen, so that a slow decline
// moves away from it instead of taking it along.
import { HOUR_MS, MINUTE_MS } from '../time/durations.js';
import type { Baseline } from './memory.js';

const USABLE = { samples: 10, heatedMs: 10 * MINUTE_MS };
const COMPLETE = { samples: 30, heatedMs: 3 * HOUR_MS };

export interface Lesson {
  ratio: number;
  voltageV: number;
  temperatureC: number;
  spanMs: number;
  timeMs: number;
}

export function isUsable({ samples, heatedMs }: Baseline): boolean {
  return samples >= USABLE.samples && heatedMs >= USABLE.heatedMs;
}

export function progressOf({ samples, heatedMs }: Baseline): number {
  return Math.min(1, samples / COMPLETE.samples, heatedMs / COMPLETE.heatedMs);
}

export function learn(baseline: Baseline, lesson: Lesson): void {
  baseline.samples += 1;
  baseline.heatedMs += lesson.spanMs;
  baseline.ratio += (lesson.ratio - baseline.ratio) / baseline.samples;
  baseline.voltageV += (lesson.voltageV - baseline.voltageV) / baseline.samples;
  baseline.temperatureC += (lesson.temperatureC - baseline.temperatureC) / baseline.samples;
  if (progressOf(baseline) === 1) baseline.learnedMs = lesson.timeMs;
}
