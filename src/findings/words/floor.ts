// A cold store's floor and its reserve cable.
import type { FloorFacts, FloorTemperature, MainState, Outage } from '../finding.js';
import { degrees, quantity, sentences, type Reader, type Tellers, type Words } from './phrases.js';

const mainStates: Record<MainState, Words> = {
  failed: {
    message: 'the main circuit has failed',
    advice: 'Have the main circuit repaired soon: the floor now has nothing to fall back on.',
  },
  'held-off': {
    message: 'the main circuit is locked out or switched off',
    advice: 'Let the main circuit heat again soon: the floor now has nothing to fall back on.',
  },
  weak: {
    message: 'the main circuit heats, but is too weak to hold the floor',
    advice:
      "Have the main cable measured, and check the room's temperature and the floor's insulation.",
  },
  idle: {
    message: 'the main circuit is not being asked to heat',
    advice: "Check both thermostats and their sensors: the main's setting must be the higher one.",
  },
  recovering: {
    message: 'the main circuit had been without heat, and is warming the floor again',
    advice: 'Nothing needs doing, unless the reserve still runs in a few days.',
  },
  'heats-too': {
    message: 'the main circuit heats too, although the floor is warm',
    advice: "Check the reserve's thermostat, its sensor and its contactor.",
  },
  'probably-failed': {
    message: 'the main circuit has probably failed',
    advice: "Have the main circuit's supply, thermostat and cable checked.",
  },
};

const outages: Record<Outage, string> = {
  failed: 'has failed',
  'failed-test': 'drew no current in its self-test',
  'locked-out': 'is locked out',
  'off-by-hand': 'is switched off by hand',
};

function floorSentence({ floorC, setpointC }: FloorTemperature, reader: Reader): string {
  if (floorC === undefined) return '';
  const setpoint =
    setpointC === undefined ? '' : `, against a setpoint of ${degrees(setpointC, reader)}`;
  return `The floor is at ${degrees(floorC, reader)}${setpoint}.`;
}

function isByChoice(outage: Outage | undefined): boolean {
  return outage === 'locked-out' || outage === 'off-by-hand';
}

export const floorWords: Tellers<FloorFacts> = {
  'reserve-runs': (facts, reader) => ({
    message: sentences(
      `The reserve cable draws ${quantity(facts.currentA, 'A', reader)} where none is expected: ${mainStates[facts.main].message}.`,
      floorSentence(facts, reader),
    ),
    advice: mainStates[facts.main].advice,
  }),

  'reserve-rests': (facts, reader) => ({
    message: sentences(
      `The reserve cable has had to heat, and ${facts.reserve ? outages[facts.reserve] : 'rests for now'}: ${mainStates[facts.main].message}.`,
      floorSentence(facts, reader),
    ),
    advice: mainStates[facts.main].advice,
  }),

  'floor-unheated': (facts, reader) => ({
    message: sentences(
      facts.reserve
        ? `Neither the main nor the reserve circuit can heat: the main ${outages[facts.main]}, and the reserve ${outages[facts.reserve]}.`
        : 'The only circuit of this floor cannot heat.',
      floorSentence(facts, reader),
    ),
    advice: sentences(
      [facts.main, facts.reserve].some(isByChoice) &&
        'Let the circuit that is held off heat again, if that is safe.',
      'Call an electrician today. The ground under the floor freezes within days or weeks, and then lifts it.',
    ),
  }),
};
