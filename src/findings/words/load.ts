// Current and supply.
import type { Draw, LoadFacts, Loss } from '../finding.js';
import {
  degrees,
  nameList,
  percent,
  quantity,
  sentences,
  type Reader,
  type Tellers,
  type Words,
} from './phrases.js';

const NEVER_PROVEN =
  'It has never been seen to draw the right current, so check the cable in the site file and the meter first.';

function load(value: number, { unit }: Draw, reader: Reader): string {
  if (unit === 'W') return quantity(value, unit, reader);
  return quantity(value, unit, reader, value < 2 ? 2 : 1);
}

export function draws(draw: Draw, reader: Reader): string {
  const { measured, expected, voltageV, voltageMeasured, temperatureC } = draw;
  if (expected === undefined) return `draws ${load(measured, draw, reader)}`;
  const volts = `${voltageMeasured ? '' : 'an assumed '}${quantity(voltageV, 'V', reader)}`;
  const warmth = temperatureC === undefined ? '' : ` and ${degrees(temperatureC, reader)}`;
  return `draws ${load(measured, draw, reader)} where ${load(expected, draw, reader)} is expected at ${volts}${warmth}`;
}

function volts(facts: { measuredV: number; expectedV: number }, reader: Reader): string {
  return `${quantity(facts.measuredV, 'V', reader)} where ${quantity(facts.expectedV, 'V', reader)} is expected`;
}

function lossWords(loss: Loss, reader: Reader): Words {
  if (loss.cause === 'cables-open') {
    return {
      message: `${loss.open} of ${loss.cables} cables ${loss.open === 1 ? 'is' : 'are'} probably open`,
      advice: 'Have an electrician measure each cable at the junction box.',
    };
  }
  const length = (metres: number): string => quantity(metres, 'm', reader, 0);
  const { share, totalM } = loss;
  const lost = totalM && `about ${length(share * totalM)} of ${length(totalM)}`;
  if (loss.cause === 'length-dead') {
    return {
      message: `${lost || `about ${percent(share)} of it`} is probably not heating, or the cable has aged`,
      advice:
        'Have an electrician check the splices and tees, and find where the cable turns cold.',
    };
  }
  return {
    message: `${percent(share)} of the load is missing${lost ? `, as much as ${lost}` : ''}`,
    advice: "Have an electrician measure the cable's resistance and look for a bad joint.",
  };
}

const CHECK_THE_CONTACTOR =
  'Have an electrician check the contactor and any hand switch. Do not just switch the circuit off while it is needed against frost.';

const unwanted: Record<'lock-out' | 'trip' | 'signal' | 'warmth', Words> = {
  'lock-out': {
    message: 'although it is locked out: the cable is live, and its contactor is probably welded',
    advice:
      'Warn anyone who is working on it now. Switch off and lock its breaker, and prove the circuit dead before it is touched.',
  },
  trip: {
    message:
      'although it was switched off for a ground fault: the faulty cable is live, and its contactor is probably welded',
    advice: 'Have its breaker switched off now, and keep people away from the cable until then.',
  },
  signal: {
    message: 'where none is expected, as no heat is needed: the contactor is probably welded',
    advice: CHECK_THE_CONTACTOR,
  },
  warmth: {
    message: 'where none is expected, as no heat is needed: the thermostat or contactor is stuck',
    advice: CHECK_THE_CONTACTOR,
  },
};

export const loadWords: Tellers<LoadFacts> = {
  'no-current': (
    { draw, supplied, deadFeed, signalled, byAir, temperatureC, setpointC },
    reader,
  ) => {
    const call =
      signalled || temperatureC === undefined || setpointC === undefined
        ? 'Heat is called for'
        : `${byAir ? 'The air' : 'It'} is ${degrees(temperatureC, reader)} against a setpoint of ${degrees(setpointC, reader)}`;
    const suspects = [
      ...(supplied ? [] : ['the breaker', 'the RCD']),
      ...(signalled ? [] : ['the thermostat']),
      'the contactor',
      'the connections',
    ];
    return {
      message: `${call}, but the circuit ${draws(draw, reader)}.`,
      advice: sentences(
        deadFeed !== undefined &&
          `No circuit on ${deadFeed} draws current, so look first at the breaker and RCD that they share.`,
        supplied &&
          deadFeed === undefined &&
          'The meter has voltage, so the cable is probably open, unless a breaker or RCD after the meter has tripped.',
        `Have an electrician check ${nameList(suspects)}, and measure the cable's resistance.`,
      ),
    };
  },

  'failed-and-isolated': () => ({
    message: 'The circuit drew no current when heat was called for, and its supply is now off.',
    advice:
      'If nobody has isolated it for the repair, look at its breaker and RCD. Switch it on again after the repair.',
  }),

  'failed-and-unproven': () => ({
    message:
      'The circuit drew no current when heat was called for. The supply is back, but it has not been seen heating since.',
    advice: 'Turn up its thermostat, or run its self-test, to prove the repair.',
  }),

  'no-supply': (facts, reader) => {
    const suspect = facts.leaked
      ? 'the RCD has probably tripped, as the cable was leaking to earth'
      : 'a breaker or an RCD has probably tripped';
    return {
      message: `The supply is at ${volts(facts, reader)}: ${suspect}.`,
      advice:
        "Look at the circuit's breaker and RCD. If one has tripped, have an electrician test the cable before it is reset.",
    };
  },

  'no-shared-supply': (facts, reader) => ({
    message: `${facts.names.length} circuits have lost the supply that ${facts.supply} measures: ${nameList(facts.names)}. It is at ${volts(facts, reader)}.`,
    advice: sentences(
      'Look for a power cut, and at the main switch, fuses and RCD that feed these circuits. If one has tripped, have an electrician find out why before it is reset.',
      facts.leaking !== undefined &&
        `${facts.leaking} was leaking to earth, and may have tripped an RCD that they share.`,
    ),
  }),

  'too-little-current': ({ draw, loss, coldC, canFreeze, everProven }, reader) => {
    const likely = lossWords(loss, reader);
    return {
      message: sentences(
        `The circuit ${draws(draw, reader)}: ${likely.message}.`,
        coldC !== undefined && `It is down to ${degrees(coldC, reader)}.`,
      ),
      advice: sentences(
        likely.advice,
        canFreeze && 'A dead stretch can freeze while the sensor reads warm.',
        !everProven && NEVER_PROVEN,
      ),
    };
  },

  'too-much-current': ({ draw, overBreakerA, everProven }, reader) => ({
    message: sentences(
      `The circuit ${draws(draw, reader)}.`,
      overBreakerA !== undefined &&
        `That is more than its ${quantity(overBreakerA, 'A', reader)} breaker.`,
    ),
    advice: sentences(
      'Have an electrician look for a damaged or wet cable, or another load on this feed.',
      !everProven && NEVER_PROVEN,
    ),
  }),

  'unwanted-current': ({ draw, despite, temperatureC }, reader) => ({
    message: sentences(
      `The circuit draws ${load(draw.measured, draw, reader)} ${unwanted[despite].message}.`,
      temperatureC !== undefined && `It is ${degrees(temperatureC, reader)}.`,
    ),
    advice: unwanted[despite].advice,
  }),
};
