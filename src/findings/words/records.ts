// What inspections and the trend of the insulation show.
import type { RecordFacts } from '../service-facts.js';
import { quantity, type Tellers } from './phrases.js';

export const insulationAdvice = {
  low: 'Have an electrician find the fault, starting at the joints, end seals and junction boxes. Record the new test with the stage "after repair".',
  drift:
    'Look for moisture in the joints, end seals and junction boxes, and for wet or damaged thermal insulation. Test again at the same voltage.',
};

export const recordWords: Tellers<RecordFacts> = {
  'failed-inspection': ({ verdict, date }) => ({
    message: `${verdict} Measured at the inspection of ${date}.`,
    advice: insulationAdvice.low,
  }),

  'falling-insulation': ({ verdict }) => ({ message: verdict, advice: insulationAdvice.drift }),

  'insulation-step': ({ fromMohm, toMohm, limitMohm }, reader) => {
    const show = (valueMohm: number): string => quantity(valueMohm, 'MΩ', reader, 2);
    return {
      message: `The monitor's insulation resistance dropped sharply from ${show(fromMohm)} to ${show(toMohm)}. Another such drop could take it past the limit of ${show(limitMohm)} at any time.`,
      advice: insulationAdvice.drift,
    };
  },
};
