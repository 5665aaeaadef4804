import type { Descriptor } from './descriptor.js';
import { usual, usualDesign, usualPipeMethod, yearly } from './usual.js';

export const drainLine: Descriptor = {
  ...usual,
  label: 'Drain line',
  icon: 'drain',
  calledInSheets: {
    pattern:
      /(condensate|defrost|tauwasser|kondensat)(drain|ablauf)?(pipe|rohr)?|drain(?!age)|ablauf|abfluss/,
    vagueness: 2,
  },
  heats: 'drain',
  switchedBy: 'defrost',
  tooColdUnderSetpointK: null,
  tooHotC: 80,
  consequence: 0.3,
  inspection: {
    ...yearly,
    checklist: ['The drain runs freely after a defrost', 'The cable reaches the outlet'],
  },
  design: {
    ...usualDesign,
    rules: ['drain'],
    keys: ['pipe'],
    technology: { only: 'self-limiting', otherIs: 'warning' },
    mayLieInSun: true,
    pipe: { ...usualPipeMethod, tooFewLines: null, byRating: true },
  },
};
