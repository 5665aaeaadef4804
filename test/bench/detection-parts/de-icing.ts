// Gutters and ramps through a winter: once healthy, and once for each kind of fault.
import { columns } from '../../../src/cli/columns.js';
import { deIcingFleet, Random } from '../../../src/simulator/index.js';
import { DAY_MS, formatDuration } from '../../../src/time/durations.js';
import { quantile, tally } from './figures.js';
import { DAYS, START_MS, winter } from './winter.js';

/** From December to January, so that there is weather left to show a fault in. */
const FAULT_DAYS = [50, 100];
const DEAD = ['circuit-failed', 'supply-lost'];

const faults = {
  dead: {
    kinds: DEAD,
    make: (random) => ({ kind: random.pick(['open-cable', 'breaker-tripped']) }),
  },
  'half lost': { kinds: ['current-low'], make: () => ({ kind: 'partial-loss', share: 0.5 }) },
  welded: { kinds: ['stuck-on'], make: () => ({ kind: 'welded-contactor' }) },
};

export function healthyDeIcing(fleet, pollS) {
  const alarms = [];
  for (const { raised } of winter(fleet, pollS, false)) alarms.push(...raised);
  return alarms;
}

/** Each fault stays until the winter ends. `calledMs` is the heating that was wanted before its alarm. */
export function faultyDeIcing(fleet, pollS, name) {
  const { kinds, make } = faults[name];
  const random = new Random(fleet.seed);
  const episodes = fleet.circuits.map((circuit) => ({
    circuit,
    startMs: START_MS + random.between(...FAULT_DAYS) * DAY_MS,
    fault: make(random),
    calledMs: undefined,
    alarms: [],
  }));
  for (const { plant, raised } of winter(fleet, pollS, false)) {
    for (const episode of episodes) {
      const { circuit, fault, startMs, alarms } = episode;
      if (plant.timeMs < startMs) continue;
      if (episode.calledMs === undefined) plant.inject(circuit.id, fault);
      episode.calledMs ??= 0;
      alarms.push(
        ...raised.filter(({ subject, kind }) => subject === circuit.id && kinds.includes(kind)),
      );
      if (alarms.length === 0 && plant.truth(circuit.id).heatCalled)
        episode.calledMs += pollS * 1000;
    }
  }
  return episodes;
}

const paperwork = (keys = {}) =>
  'cable' in keys ? (JSON.stringify(keys.cable) ?? 'no paperwork') : 'designed';
const isFound = ({ alarms }) => alarms.length > 0;
const hasContact = ({ circuit }) => circuit.roles.includes('demand');

function row(label, episodes) {
  const found = episodes.filter(isFound);
  const waits = found.map(({ calledMs }) => calledMs);
  const wait =
    found.length > 0 ? [0.5, 1].map((at) => formatDuration(quantile(waits, at))).join(' / ') : '-';
  const repeated = found.filter(({ alarms }) => alarms.length > 1);
  return [label, `${found.length} of ${episodes.length}`, wait, String(repeated.length)];
}

export function deIcingPart(application) {
  return ({ circuits = 16, seeds = [32], pollS, verbose }) => {
    const fleets = seeds.map((seed) => deIcingFleet(application, circuits, seed));
    const describe = ({ id, roles, cable, siteKeys }) =>
      `${id} (${roles}; ${cable.type}; ${paperwork(siteKeys)})`;
    const rows = [['Fault', 'Found', 'Heat wanted until then: median / most', '2+ alarms']];
    const targets = [];
    for (const name of Object.keys(faults)) {
      const episodes = fleets.flatMap((fleet) => faultyDeIcing(fleet, pollS, name));
      rows.push(row(`${name}, with a contact`, episodes.filter(hasContact)));
      rows.push(
        row(
          `${name}, by the weather`,
          episodes.filter((each) => !hasContact(each)),
        ),
      );
      if (name === 'dead')
        targets.push([`${application}: every dead circuit found`, episodes.every(isFound)]);
      for (const { circuit, alarms } of verbose ? episodes : []) {
        if (alarms.length !== 1)
          console.log(`${name}, ${alarms.length} alarms: ${describe(circuit)}`);
      }
    }
    console.log(columns(rows).join('\n'));

    const alarms = fleets.flatMap((fleet) =>
      healthyDeIcing(fleet, pollS).map((alarm) => ({
        ...alarm,
        circuit: fleet.circuits.find(({ id }) => id === alarm.subject),
      })),
    );
    for (const { raisedAt, circuit, message } of verbose ? alarms : []) {
      console.log(`false: ${raisedAt} ${describe(circuit)}: ${message}`);
    }
    const months = Math.round((fleets.length * circuits * DAYS) / 30.44);
    console.log(`False alarms in ${months} healthy circuit-months: ${tally(alarms)}`);
    return [...targets, [`${application}: no false alarm`, alarms.length === 0]];
  };
}
