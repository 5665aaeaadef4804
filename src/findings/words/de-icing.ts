// Snow and ice on what a de-icing circuit keeps clear.
import type { Descriptor } from '../../applications/index.js';
import { formatDuration } from '../../time/durations.js';
import type { DeIcingFacts } from '../finding.js';
import { degrees, type Tellers } from './phrases.js';

/** What to do about the ice until the repair. */
export const iceAdvice: Partial<Record<Descriptor['heats'], string>> = {
  gutter: 'Until then, ice can dam the gutter: look for leaks, and keep people from under icicles.',
  pavement: 'Until then, it can turn slippery: grit it or close it.',
};

export const deIcingWords: Tellers<DeIcingFacts> = {
  'unheated-in-snow': ({ temperatureC, forMs, refused }, reader) => {
    const seen = `It has been wet and near freezing for ${formatDuration(forMs)}, now at ${degrees(temperatureC, reader)}`;
    return refused
      ? {
          message: `${seen}, but its controller does not call for heat.`,
          advice:
            'Check that the controller has power and is not on standby, and look at its settings and its moisture sensor.',
        }
      : {
          message: `${seen}, but the circuit draws no current.`,
          advice:
            "Look whether it is really wet. If so, have an electrician check the breaker, the RCD, the controller and the contactor, and measure the cable's resistance.",
        };
  },
};
