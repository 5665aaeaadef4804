// Where the likelier story is that the site file is wrong, a person is asked once. To add a topic:
// its facts here, its words in words/questions.ts, and what it doubts in diagnosis/questions.ts.
import type { Paperwork } from '../design/index.js';
import type { Draw } from './draw.js';

export type QuestionFacts =
  | { about: 'other-load'; draw: Draw; paperwork: Paperwork; lengthM?: number }
  | { about: 'nightly-set-back'; from: string; to: string; lowestC: number }
  | { about: 'comes-and-goes' }
  | { about: 'other-air'; measuredC: number; airC: number }
  | { about: 'heats-when-warm'; measuredC: number; setpointC: number };

/** It is the alarm's `evidence.cause`. */
export type Topic = QuestionFacts['about'];

export const answers = ['normal', 'fault'] as const;
export type Answer = (typeof answers)[number];
