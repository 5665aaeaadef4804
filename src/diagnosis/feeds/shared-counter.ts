// Splits a kWh counter into one for each of its circuits. Together they gain what it gains.
import { energySinceKwh } from '../../readings/energy-counter.js';
import { goodValue } from '../../readings/poll.js';
import { HOUR_MS } from '../../time/durations.js';
import type { SplitCounter } from '../memory.js';
import { give, readingOf, type Use } from './member.js';

/** While nothing shows what a circuit draws, it is taken to heat for this share of the time. */
const UNSEEN_DUTY = 0.5;

function newCounter(timeMs: number): SplitCounter {
  return { trail: null, seenMs: timeMs, estimatedKwh: 0, owedKwh: 0, circuits: {} };
}

function advance(counter: SplitCounter, uses: readonly Use[], kwh: number, timeMs: number): void {
  const trail = (counter.trail ??= { kwh, timeMs });
  if (kwh !== trail.kwh) {
    const designW = uses.reduce((sum, { member }) => sum + member.plausibleW, 0);
    const gainKwh = energySinceKwh(trail, kwh, timeMs, designW, counter.estimatedKwh);
    // What a wild reading made it count too much is taken off later, so that no counter falls.
    const dueKwh = Math.max(0, gainKwh - counter.owedKwh);
    counter.owedKwh += dueKwh - gainKwh;
    counter.estimatedKwh = 0;
    const owns = uses.flatMap(({ member }) => counter.circuits[member.id] ?? []);
    const weights = owns.reduce((sum, { weight }) => sum + weight, 0);
    for (const own of owns) {
      own.kwh += dueKwh * (weights > 0 ? own.weight / weights : 1 / owns.length);
      // A counter that is slow to show a gain still gives it to those who were drawing.
      own.weight /= 1000;
    }
  }
  trail.kwh = kwh;
  trail.timeMs = timeMs;
}

/** The state is kept whole in the first circuit's memory, so that it is saved in one piece. */
export function splitCounter(point: string, uses: readonly Use[], timeMs: number): void {
  const keeper = uses[0]?.member.watch.scene;
  if (!keeper) return;
  const counter = (keeper.memory.splitCounters[point] ??= newCounter(timeMs));
  const elapsedMs = Math.max(0, timeMs - counter.seenMs);
  const kwhPerW = elapsedMs / HOUR_MS / 1000;
  counter.seenMs = timeMs;
  for (const { member, part } of uses) {
    const seenW = elapsedMs <= keeper.limits.longestSpanMs ? member.powerW : undefined;
    const share = part === undefined ? 1 : 1 / 3;
    if (!Object.hasOwn(counter.circuits, member.id))
      counter.circuits[member.id] = { kwh: 0, weight: 0 };
    const own = counter.circuits[member.id];
    if (own) own.weight += share * kwhPerW * (seenW ?? UNSEEN_DUTY * member.expectedW);
    counter.estimatedKwh += share * kwhPerW * (seenW ?? 0);
  }
  const reading = readingOf(uses);
  const kwh = goodValue(reading);
  if (kwh !== undefined) advance(counter, uses, kwh, timeMs);
  if (!reading || reading.value === null) return;
  for (const use of uses) give(use, reading, counter.circuits[use.member.id]?.kwh, true);
}
