// Questions about the description.
import type { QuestionFacts } from '../question.js';
import { draws } from './load.js';
import { percent, quantity, type Tellers } from './phrases.js';

export const questionWords: Tellers<QuestionFacts> = {
  'other-load': ({ draw, paperwork, lengthM }, reader) => {
    const share = draw.measured / (draw.expected ?? draw.measured);
    const difference = `${percent(Math.abs(share - 1))} ${share > 1 ? 'more' : 'less'}`;
    const length = lengthM === undefined ? 'its cable' : quantity(lengthM, 'm', reader);
    const stated = {
      design: `${length} would`,
      nameplate: 'its nameplate says',
      estimated: lengthM === undefined ? 'its estimate' : `about ${length} would`,
      unverified: `${length} would by an unverified rating`,
      none: 'expected',
    }[paperwork];
    const doubt =
      share > 1
        ? 'A longer or stronger cable would explain it, and so would another load on the meter.'
        : 'A shorter or weaker cable would explain it, and so would a stretch that was dead before Heatwarden came.';
    return {
      message: `The circuit draws ${difference} than ${stated}, and has from the start: accept as normal? It ${draws(draw, reader)}.`,
      advice: `${doubt} Accept it, correct the site file, or say that it is a fault. Meanwhile, any change is judged against what was seen.`,
    };
  },
};
