// Temperatures, hot water and heat loss.
import { GROWTH_RANGE_C, legionellaRemedy } from '../../design/legionella.js';
import { DAY_MS, formatDuration } from '../../time/durations.js';
import { formatNumber } from '../../units/format.js';
import { convert } from '../../units/units.js';
import type { Chill, HeatFacts, Temperatures } from '../finding.js';
import { degrees, percent, sentences, type Reader, type Tellers, type Words } from './phrases.js';

const LET_IT_HEAT = 'Let the circuit heat again, or protect it in another way.';
const CHECK_IT_HEATS = 'Check that the circuit is switched on and that the cable heats.';
const SAFETY_PLAN = 'Then follow your water safety plan.';

const chills: Record<Chill, Words> = {
  'locked-out': { message: ', and it is locked out', advice: LET_IT_HEAT },
  'off-by-hand': { message: ', and it is switched off by hand', advice: LET_IT_HEAT },
  shed: { message: ", and the site's current limit holds it off", advice: LET_IT_HEAT },
  'off-period': { message: ', and it is in its off period', advice: LET_IT_HEAT },
  'no-heat': { message: ', and the cable does not heat', advice: CHECK_IT_HEATS },
  'no-demand': {
    message: ', and no heat is called for',
    advice: "Check the thermostat's setting, its sensor and any time switch.",
  },
  thawing: {
    message: ', after a time without heat',
    advice: 'The cable heats again. Look for leaks while the ice thaws.',
  },
  'cannot-keep-up': {
    message: ', although the cable heats',
    advice: 'Look for wet or missing thermal insulation, a draught, or cold water flowing.',
  },
  unknown: { message: '', advice: CHECK_IT_HEATS },
};

const ices = {
  pipe: 'There may be ice in the pipe.',
  floor: 'The ground under the floor is starting to freeze.',
};

function comparison({ measuredC, limitC, setpointC }: Temperatures, reader: Reader): string {
  const setpoint =
    setpointC === undefined ? '' : `a setpoint of ${degrees(setpointC, reader)} and `;
  return `It is ${degrees(measuredC, reader)}, against ${setpoint}a limit of ${degrees(limitC, reader)}`;
}

function inGrowthRange(measuredC: number, why: string, reader: Reader): string {
  const { min, max } = GROWTH_RANGE_C;
  return `The water is at ${degrees(measuredC, reader)} at this sensor${why}. Legionella grows from ${degrees(min, reader)} to ${degrees(max, reader)}.`;
}

function heatLoss(lossWPerMK: number, { units }: Reader): string {
  if (units !== 'us') return `${formatNumber(lossWPerMK, 2)} W/(m·K)`;
  const perFootAndDegree = convert(lossWPerMK, 'W/m', 'W/ft') * convert(1, 'Δ°F', 'K');
  return `${formatNumber(perFootAndDegree, 3)} W/(ft·°F)`;
}

export const heatWords: Tellers<HeatFacts> = {
  'too-cold': (facts, reader) => ({
    message: sentences(
      `${comparison(facts, reader)}${chills[facts.why].message}.`,
      facts.ice && ices[facts.ice],
    ),
    advice: chills[facts.why].advice,
  }),

  'too-hot': (facts, reader) => ({
    message: sentences(
      `${comparison(facts, reader)}${facts.heating ? ', and the cable heats' : ''}.`,
      facts.overRatingC !== undefined &&
        `The cable is damaged above ${degrees(facts.overRatingC, reader)}.`,
    ),
    advice: facts.heating
      ? "Check the thermostat's setting and that its sensor is still in place."
      : 'Find where the heat comes from, and check that the cable is rated for it.',
  }),

  lukewarm: ({ measuredC, why }, reader) => ({
    message: inGrowthRange(measuredC, chills[why].message, reader),
    advice: sentences('Check the water heater.', chills[why].advice, SAFETY_PLAN),
  }),

  'set-tepid': ({ measuredC, design }, reader) => {
    const remedy = legionellaRemedy(design, (celsius) => degrees(celsius, reader));
    return {
      message: inGrowthRange(measuredC, ', is set to stay tepid, and is never disinfected', reader),
      advice: sentences(`Change the settings: ${remedy}.`, SAFETY_PLAN),
    };
  },

  'no-hold-seen': ({ targetC, holdMs, waitedMs, peakC, unseenMs }, reader) => ({
    message: sentences(
      `No hold of ${degrees(targetC, reader)} for ${formatDuration(holdMs)} has been seen at this sensor for ${Math.floor(waitedMs / DAY_MS)} days.`,
      peakC !== undefined && `The highest reading was ${degrees(peakC, reader)}.`,
      unseenMs !== undefined &&
        `Readings are missing for ${formatDuration(unseenMs)} of that time.`,
    ),
    advice:
      "Check the controller's weekly programme and its log, run a disinfection by hand, and record it in your water safety plan.",
  }),

  'high-heat-loss': ({ lossWPerMK, expectedWPerMK, against, sudden }, reader) => {
    const when = sudden ? 'For an hour' : 'On the last cold days';
    const expected = heatLoss(expectedWPerMK, reader);
    const yardstick =
      against === 'past' ? `the ${expected} that it used to` : `its design's ${expected}`;
    return {
      message: `${when} the pipe has lost ${heatLoss(lossWPerMK, reader)}, ${percent(lossWPerMK / expectedWPerMK - 1)} more than ${yardstick}.`,
      advice:
        'Walk the pipe and look for wet, damaged or missing thermal insulation, or for water that runs all the time. Mend it before the next hard frost.',
    };
  },
};
