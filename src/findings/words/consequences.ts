// What follows when a circuit has no heat.
import { LONGEST_FREEZE_HOURS, type Consequences, type FreezeEstimate } from '../finding.js';
import { iceAdvice } from './de-icing.js';
import { controllerReport } from './devices.js';
import { degrees, localTime, sentences, type Reader, type Words } from './phrases.js';

const PROTECT_THE_PIPE = 'Until then, keep the water running or drain the pipe.';

function waterPhrase({ water, waterC, readAtMs = 0 }: FreezeEstimate, reader: Reader): string {
  if (water === 'setpoint') return `that was at ${degrees(waterC, reader, 0)} when the heat failed`;
  const at = `at ${degrees(waterC, reader, 1)}`;
  return water === 'measured' ? at : `that was last read ${at} on ${localTime(readAtMs, reader)}`;
}

export function freezeAssumptions(estimate: FreezeEstimate, reader: Reader): string {
  const { coldAirC, mildAirC, airMeasured, lossMeasured } = estimate;
  const range = `${degrees(coldAirC, reader, 0)} to ${degrees(mildAirC, reader, 0)}`;
  const air = airMeasured ? range : `${range} (not measured)`;
  const loss = lossMeasured ? 'the measured heat loss' : 'dry insulation as designed';
  return `This assumes still water ${waterPhrase(estimate, reader)}, air from ${air}, and ${loss}.`;
}

function freezeSentences(freeze: FreezeEstimate | 'too-mild', reader: Reader): string {
  if (freeze === 'too-mild') return 'The air is too mild to freeze the pipe for now.';
  const { min, max } = freeze;
  if (min === 0 && max < 1) return 'The water may be freezing now.';
  const span = max >= LONGEST_FREEZE_HOURS ? `${min} h at the soonest` : `${min} to ${max} h`;
  return `The water may reach ${degrees(0, reader)} in ${span}. ${freezeAssumptions(freeze, reader)}`;
}

export function withConsequences(words: Words, follows: Consequences, reader: Reader): Words {
  const { freeze, coldC, controller, mayBePause, protectPipe, ices } = follows;
  return {
    message: sentences(
      words.message,
      mayBePause && 'This may be the pause of a controller that pulses, so it is not urgent yet.',
      freeze && freezeSentences(freeze, reader),
      coldC !== undefined && `It is down to ${degrees(coldC, reader)}.`,
      controller && controllerReport(controller),
    ),
    advice: sentences(words.advice, protectPipe && PROTECT_THE_PIPE, ices && iceAdvice[ices]),
  };
}
