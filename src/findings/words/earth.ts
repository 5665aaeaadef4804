// Leakage, trips and insulation resistance.
import type { EarthFacts } from '../finding.js';
import { quantity, sentences, type Tellers } from './phrases.js';

const WEAK_SPOTS = "the cable's insulation, its joints and its end seal";

const trips = {
  control: 'Heatwarden has switched the circuit off for a ground fault',
  contact: 'The ground-fault device has tripped',
  leakage: 'The cable leaked to earth, and its RCD has probably tripped',
};

export const earthWords: Tellers<EarthFacts> = {
  trip: ({ seenBy, tripMa }, reader) => ({
    message: `${trips[seenBy]} (trip level ${quantity(tripMa, 'mA', reader)}), so the cable cannot heat.`,
    advice: sentences(
      `Do not reset it until an electrician has tested ${WEAK_SPOTS}.`,
      seenBy === 'control' && "The trip is reset on the circuit's page.",
    ),
  }),

  leakage: ({ measuredMa, warningMa, tripMa }, reader) => {
    const show = (valueMa: number): string => quantity(valueMa, 'mA', reader);
    return {
      message: `${show(measuredMa)} leaks to earth; the warning level is ${show(warningMa)} and the trip level ${show(tripMa)}.`,
      advice:
        measuredMa >= tripMa
          ? `The RCD should have tripped. Have an electrician isolate the circuit now, and test the RCD, ${WEAK_SPOTS}.`
          : `Have an electrician test ${WEAK_SPOTS} before the heat is lost: an RCD may trip from half of its rating.`,
    };
  },

  'low-insulation': ({ measuredMohm, isUnder, limitMohm }, reader) => ({
    message: `The insulation resistance is ${isUnder ? 'under ' : ''}${quantity(measuredMohm, 'MΩ', reader)} where at least ${quantity(limitMohm, 'MΩ', reader)} is expected.`,
    advice: `Have an electrician test ${WEAK_SPOTS} for moisture or damage, before the RCD trips.`,
  }),
};
