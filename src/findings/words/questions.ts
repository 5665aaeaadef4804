// Questions about the description.
import type { QuestionFacts } from '../question.js';
import { draws } from './load.js';
import { degrees, percent, quantity, type Tellers } from './phrases.js';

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

  'nightly-set-back': ({ from, to, lowestC }, reader) => ({
    message: `The water cools each night from about ${from} to ${to}, down to ${degrees(lowestC, reader)}, where Legionella grows: accept as normal?`,
    advice:
      'Accept it if a time switch does this, and your water safety plan allows it. The hours count in the weekly record either way.',
  }),

  'comes-and-goes': () => ({
    message:
      'The current comes and goes, again and again, while heat is called for: accept as normal?',
    advice:
      'Accept it if its controller pulses, as a proportional one does. Otherwise a contact is loose, and needs an electrician.',
  }),

  'other-air': ({ measuredC, airC }, reader) => ({
    message: `The pipe has stayed at ${degrees(measuredC, reader)} in air of ${degrees(airC, reader)}, warmer than its heat can keep it, and has from the start: accept as normal?`,
    advice:
      "Measure the pipe with another thermometer. Accept it if the air sensor hangs in colder air than the pipe, or warm water always flows. Otherwise the pipe's sensor is wrong, and the pipe can freeze.",
  }),

  'heats-when-warm': ({ measuredC, setpointC }, reader) => ({
    message: `The cable heats on at ${degrees(measuredC, reader)}, and has never been seen to hold its setpoint of ${degrees(setpointC, reader)}: accept as normal?`,
    advice:
      'Accept it if its thermostat goes by the air, or it has none. Otherwise the thermostat or contactor is stuck.',
  }),
};
