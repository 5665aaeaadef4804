// What a circuit's current is held against, from its paperwork and what is remembered of it.
import type { Technology } from '../design/catalogue/cable-type.js';
import { isFirm, knownCurrentA, statedCurrentA, type LearnedLoad } from '../design/load.js';
import type { Circuit } from '../site/model.js';
import { isoTime, isoTimeOrNull } from '../time/durations.js';
import { isUsable } from './baseline.js';
import type { Baseline, CircuitMemory } from './memory.js';
import type { LoadView } from './model.js';
import { askedOf } from './questions.js';
import { rounded } from './rounded.js';

/** The baseline, or where the cable's temperature is never known, the bounds. */
export function bestLearned({ baseline, bounds }: CircuitMemory): Baseline {
  return isUsable(baseline) || baseline.samples >= bounds.samples ? baseline : bounds;
}

function technologyOf({ load }: Circuit, memory: CircuitMemory): Technology | undefined {
  return load.technology ?? memory.technology.found ?? undefined;
}

/** Undefined while the paperwork is the yardstick, and while nothing is learned yet. */
export function learnedLoad(circuit: Circuit, memory: CircuitMemory): LearnedLoad | undefined {
  const learned = bestLearned(memory);
  if (!isUsable(learned) || (isFirm(circuit.load) && !learned.disputed)) return undefined;
  return { ratio: learned.ratio, technology: technologyOf(circuit, memory) };
}

export function loadView(circuit: Circuit, memory: CircuitMemory): LoadView {
  const { load } = circuit;
  const { paperwork } = load;
  const learned = learnedLoad(circuit, memory);
  const asked = askedOf(memory.questions, 'other-load');
  const isStated = !learned && (paperwork === 'design' || paperwork === 'nameplate');
  const currentA = knownCurrentA(load, learned) ?? statedCurrentA(load);
  return {
    source: isStated ? paperwork : 'learned',
    paperwork,
    technology: technologyOf(circuit, memory) ?? null,
    current: currentA === undefined ? null : rounded(currentA, 2),
    learnedAt: learned ? isoTimeOrNull(bestLearned(memory).sinceMs) : null,
    question: asked
      ? {
          answer: asked.reply?.answer ?? null,
          by: asked.reply?.by ?? null,
          at: asked.reply && isoTime(asked.reply.timeMs),
        }
      : null,
  };
}
