// Rules about what the pipe is made of and what it carries.
import { applicationOf } from '../../applications/index.js';
import { exceeds } from '../arithmetic.js';
import { cableVoltageV } from '../connection.js';
import { creditedOutputWPerM, voltageFactor } from '../output.js';
import type { CircuitRule } from './review.js';
import { useInstead } from './swap.js';

const MOST_ON_PLASTIC_W_PER_M = 10;

/** A 10 W/m cable gives 10.9 W/m on 240 V mains, which is worth a word but is not a fault. */
const MAINS_TOLERANCE = 1.1;

const LEAST_DRAIN_OUTPUT = { outputWPerM: 18, atC: 10 };

export const pipePlastic: CircuitRule = ({ cable: { type }, pipe, ...design }, review) => {
  const voltageV = cableVoltageV(design, design.voltageV);
  const outputWPerM = type.ratedOutputWPerM * voltageFactor(type, voltageV);
  if (type.technology !== 'constant-wattage') return;
  if (!exceeds(outputWPerM, MOST_ON_PLASTIC_W_PER_M)) return;
  if (pipe.some((segment) => segment.material === 'plastic')) {
    const [output, limit] = review.showBoth(outputWPerM, MOST_ON_PLASTIC_W_PER_M, 'W/m');
    review.add(
      outputWPerM > MOST_ON_PLASTIC_W_PER_M * MAINS_TOLERANCE ? 'error' : 'warning',
      'pipe-plastic',
      `${type.name} gives ${output}, and plastic pipe bears ${limit} from a constant-wattage cable: use a weaker or a self-limiting cable.`,
      { output: outputWPerM, limit: MOST_ON_PLASTIC_W_PER_M },
    );
  } else if (pipe.length === 0 || pipe.some((segment) => !segment.material)) {
    review.notChecked('pipe-plastic', ['pipe.material']);
  }
};

export const pipeInside: CircuitRule = (design, review) => {
  const { placement, cable, pipe } = design;
  if (placement !== 'in-pipe' || applicationOf(design).heats === 'drain') return;
  if (!cable.type.inPipe) {
    const advice = useInstead(design, review, (type) => type.inPipe === true);
    review.error('pipe-inside', `${cable.type.name} is not made to lie inside a pipe: ${advice}.`);
  }
  if (pipe.some((segment) => segment.valves > 0)) {
    const message =
      'A cable must not pass through a valve: end it before the valve, or lay it on the pipe.';
    review.error('pipe-inside', message);
  }
};

export const pipeDrinkingWater: CircuitRule = (design, review) => {
  const { placement, medium } = design;
  const { type } = design.cable;
  if (placement !== 'in-pipe' || type.drinkingWater) return;
  if (medium === undefined) {
    review.notChecked('pipe-drinking-water', ['medium']);
    return;
  }
  if (medium !== 'drinking-water') return;
  const advice = useInstead(design, review, (other) => other.drinkingWater === true);
  const message = `${type.name} is not approved for contact with drinking water: ${advice}.`;
  review.error('pipe-drinking-water', message);
};

export const pipeSteam: CircuitRule = ({ steamFlushed }, review) => {
  if (steamFlushed === undefined) {
    review.notChecked('pipe-steam', ['steamFlushed']);
    return;
  }
  if (!steamFlushed) return;
  review.error('pipe-steam', 'Steam destroys the cable: clean this pipe in another way.');
};

export const pipeSprinkler: CircuitRule = ({ medium, pipe }, review) => {
  if (medium !== 'sprinkler' && pipe.every((segment) => segment.sprinklers === 0)) return;
  const message =
    'Sprinkler rules ask for listed supervision of the tracing. Heatwarden adds to it and does not replace it.';
  review.info('pipe-sprinkler', message);
};

export const drainOutput: CircuitRule = (design, review) => {
  const { cable } = design;
  const { type } = cable;
  const { outputWPerM: requiredWPerM, atC } = LEAST_DRAIN_OUTPUT;
  // The rule is about the rating, and the maker names the cables that meet it.
  if (type.applications?.includes('drain-line') && type.ratedOutputWPerM >= requiredWPerM) return;
  const outputWPerM = creditedOutputWPerM(cable, type.ratedVoltageV, atC);
  if (Math.round(outputWPerM) >= requiredWPerM) return;
  const [required, output] = review.showBoth(requiredWPerM, outputWPerM, 'W/m');
  const advice = useInstead(
    design,
    review,
    (other) => other.applications?.includes('drain-line') ?? false,
  );
  const message = `A drain needs ${required} at ${review.show(atC, '°C')}, and ${type.name} gives ${output}: ${advice}.`;
  review.error('drain-output', message, { required: requiredWPerM, installed: outputWPerM });
};
