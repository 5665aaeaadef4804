// What only control can know.
import { formatDuration } from '../../time/durations.js';
import type { ControlFacts } from '../service-facts.js';
import { degrees, type Tellers } from './phrases.js';

export const controlWords: Tellers<ControlFacts> = {
  'latched-trip': ({ reason }) => ({
    message: `${reason} The circuit stays off, and does not heat, until the trip is reset.`,
    advice:
      "Have an electrician test the insulation and repair the fault. Then reset the trip on the circuit's page.",
  }),

  'failed-test': ({ result }) => ({
    message: `The self-test failed. ${result}`,
    advice:
      'Before the circuit is needed, check its breaker, RCD and contactor, and measure the cable. Then run the self-test again.',
  }),

  'hold-missed': ({ targetC, holdMs, heldMs, peakC }, reader) => {
    let found = `it held for ${formatDuration(heldMs)} at most`;
    if (peakC === undefined) found = 'the sensor could not be read';
    else if (peakC < targetC) found = `it reached ${degrees(peakC, reader)}`;
    return {
      message: `The pipe was not held at ${degrees(targetC, reader)} for ${formatDuration(holdMs)}: ${found}.`,
      advice:
        'Check that the circuit was free to heat, the insulation is whole and no water was drawn. Then start a disinfection by hand.',
    };
  },

  'output-refuses': ({ on, reason }) => ({
    message: `The output cannot be switched ${on ? 'on' : 'off'}: ${reason}.`,
    advice:
      "Check the output's address, and that the relay module is not set to manual or switched by something else.",
  }),

  'no-fallback': ({ reason }) => ({
    message: `The relay module will not fall back to safe states if polls stop: ${reason}.`,
    advice: "Update the module's firmware, or set control.watchdog to off in the site file.",
  }),
};
