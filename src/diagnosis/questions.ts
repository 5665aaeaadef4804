// Questions about a circuit's description. Each is asked once, and its answer is kept for as long
// as the part of the site file that it doubts stays the same.
import { statedPowerW } from '../design/load.js';
import type { Answer, QuestionFacts, Topic } from '../findings/question.js';
import type { Evidence } from '../readings/conditions.js';
import type { Circuit } from '../site/model.js';
import type { Findings } from './findings.js';

export const QUESTION = 'description-question';

/** The part of the description that each topic doubts. */
const doubted: Record<Topic, (circuit: Circuit) => unknown> = {
  'other-load': ({ load }) => [load.paperwork, statedPowerW(load)],
  'nightly-set-back': ({ design }) => design.setpointC,
  'comes-and-goes': ({ points }) => points.demand,
  'other-air': ({ points }) => [points.temperature, points.ambient],
  'heats-when-warm': ({ design }) => [design.setpointC, design.thermostat],
};

export interface Asked {
  facts: QuestionFacts;
  evidence: Evidence;
  described: string;
  reply: { answer: Answer; by: string; timeMs: number } | null;
}

function describedFor(topic: Topic, circuit: Circuit): string | undefined {
  return Object.hasOwn(doubted, topic) ? JSON.stringify([doubted[topic](circuit)]) : undefined;
}

/** Those that the site file has not since answered by itself. */
export function stillAsked(asked: readonly Asked[], circuit: Circuit): Asked[] {
  return asked.filter(({ facts, described }) => described === describedFor(facts.about, circuit));
}

export function askedOf(asked: readonly Asked[], topic: string): Asked | undefined {
  return asked.find(({ facts }) => facts.about === topic);
}

export function without(asked: readonly Asked[], topic: string): Asked[] {
  return asked.filter(({ facts }) => facts.about !== topic);
}

/** A circuit's questions are put one after the other, each as an alarm of its own. */
export class Questions {
  private shown: Asked | undefined;

  constructor(
    private readonly circuit: Circuit,
    private readonly memory: { questions: Asked[] },
    private readonly findings: Findings,
  ) {}

  /** Does nothing if the topic has been asked before. */
  ask(facts: QuestionFacts, evidence: Evidence = {}): void {
    const { memory, circuit, findings } = this;
    if (askedOf(memory.questions, facts.about)) return;
    const described = describedFor(facts.about, circuit) ?? '';
    const asked = { facts, evidence: { ...evidence, cause: facts.about }, described, reply: null };
    memory.questions = [...memory.questions, asked];
    findings.changed = true;
  }

  /** The doubt has gone. If it comes back, it is asked anew. */
  withdraw(topic: Topic): void {
    const { memory, findings } = this;
    if (!askedOf(memory.questions, topic)) return;
    memory.questions = without(memory.questions, topic);
    findings.changed = true;
  }

  /** Undefined if it has not been asked. While it is `open`, go by what was seen. */
  answerTo(topic: Topic): Answer | 'open' | undefined {
    const asked = askedOf(this.memory.questions, topic);
    return asked && (asked.reply?.answer ?? 'open');
  }

  /** Call it in each poll, after the checks. */
  report(): void {
    const { memory, findings, shown } = this;
    const open = memory.questions.length > 0 ? memory.questions.find(isOpen) : undefined;
    // The alarm of the last question ends before that of the next begins.
    this.shown = shown && shown !== open ? undefined : open;
    if (!this.shown) findings.clear(QUESTION);
    else if (!shown || !findings.stands(QUESTION)) {
      findings.report({ kind: QUESTION, facts: this.shown.facts, evidence: this.shown.evidence });
    }
  }
}

function isOpen({ reply }: Asked): boolean {
  return reply === null;
}
