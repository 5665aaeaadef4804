// The detection scoreboard: simulated winters through the real diagnosis and alarm engine.
// npm run bench:detection -- [--only faults,awkward] [--circuits 120] [--seeds 11,12] [--poll 120]
//   [--verbose], and for the awkward part [--days 60] [--faults 3] [--trace CIRCUIT]
import { parseArgs } from 'node:util';
import { awkwardPart } from './detection-parts/awkward.js';
import { deIcingPart } from './detection-parts/de-icing.js';
import { sharedMetersPart, threePhasePart } from './detection-parts/feeds.js';
import { loadsPart } from './detection-parts/loads.js';
import { faultsPart, healthyPart, wetPart } from './detection-parts/ordinary.js';

/**
 * A part prints its figures, and may give its targets as pairs of words and whether they are met.
 * An option that was left out reaches it as undefined, so that each has defaults of its own.
 */
const parts = {
  faults: faultsPart,
  wet: wetPart,
  healthy: healthyPart,
  awkward: awkwardPart,
  loads: loadsPart,
  gutters: deIcingPart('roof-gutter'),
  ramps: deIcingPart('snow-melt'),
  'shared-meters': sharedMetersPart,
  'three-phases': threePhasePart,
};

const text = { type: 'string' } as const;
const { values } = parseArgs({
  options: {
    only: text,
    circuits: text,
    seeds: text,
    days: text,
    faults: text,
    trace: text,
    poll: { type: 'string', default: '120' },
    verbose: { type: 'boolean' },
  },
});

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function whole(name, given, least = 1) {
  if (given === undefined) return undefined;
  if (/^\d+$/.test(given) && Number(given) >= least) return Number(given);
  return refuse(`--${name} takes whole numbers from ${least}, not "${given}"`);
}

const options = {
  circuits: whole('circuits', values.circuits),
  seeds: values.seeds?.split(',').map((seed) => whole('seeds', seed, 0)),
  days: whole('days', values.days),
  faultsEach: whole('faults', values.faults, 0),
  pollS: whole('poll', values.poll),
  trace: values.trace,
  verbose: values.verbose,
};
const known = Object.keys(parts);
const chosen = values.only?.split(',') ?? (values.trace ? ['awkward'] : known);
for (const name of chosen) {
  if (!known.includes(name)) refuse(`"${name}" is not a part: use ${known.join(', ')}`);
}

const targets = [];
for (const name of chosen) {
  console.log(`== ${name}`);
  targets.push(...((await parts[name](options)) ?? []));
  console.log();
}
for (const [target, met] of targets) console.log(`${met ? 'met   ' : 'MISSED'}  ${target}`);
