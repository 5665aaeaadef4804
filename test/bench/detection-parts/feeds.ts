// Shared meters and three phases through a winter: once healthy, and once for each kind of fault.
import { columns } from '../../../src/cli/columns.js';
import { OfflineWatch } from '../../../src/diagnosis/offline-watch.js';
import {
  Plant,
  Random,
  sharedMeterFleet,
  siteFileText,
  threePhaseFleet,
} from '../../../src/simulator/index.js';
import { parseSite } from '../../../src/site/load.js';
import { DAY_MS, formatDuration } from '../../../src/time/durations.js';
import { quantile, tally } from './figures.js';
import { DAYS, raisedBy, START_MS } from './winter.js';

const FAULTY = { fromMs: Date.parse('2027-01-05T00:00:00Z'), days: 9, faultDays: [3, 5] };
const LOAD_KINDS = ['circuit-failed', 'supply-lost', 'current-low', 'current-high', 'stuck-on'];

/** Yields each poll's diagnosed samples, and the alarms that it raised or worded anew. */
export function* watched(fleet, pollS, fromMs, days) {
  const site = parseSite(siteFileText(fleet, { settings: { poll: `${pollS} s` } }));
  const plant = new Plant(fleet, fromMs);
  const watch = new OfflineWatch(site);
  while (plant.timeMs < fromMs + days * DAY_MS) {
    const read = plant.poll();
    const { poll, changes } = watch.take(read);
    yield { plant, watch, samples: poll.samples, raised: raisedBy(watch.engine, changes, read) };
    plant.step(pollS);
  }
}

export function healthyFeeds(fleet, pollS, fromMs = START_MS, days = DAYS) {
  const seen = { alarms: [], polls: 0, unknown: 0, wrong: 0, countedKwh: 0, usedKwh: 0 };
  const counted = new Set(
    fleet.circuits.filter(({ roles }) => roles.includes('energy')).map(({ id }) => id),
  );
  let last;
  for (last of watched(fleet, pollS, fromMs, days)) {
    seen.alarms.push(...last.raised);
    for (const { circuit, heating } of last.samples) {
      const { powerW } = last.plant.truth(circuit);
      const isLive = powerW > 0;
      // Without a counter, the power at each poll is all that there is to go by.
      if (!counted.has(circuit)) seen.usedKwh += (powerW * pollS) / 3.6e6;
      seen.polls += 1;
      seen.unknown += Number(heating === null);
      seen.wrong += Number(heating === !isLive);
    }
  }
  for (const [id, { scene }] of last.watch.watch.circuits) {
    seen.countedKwh += scene.memory.counters.energyKwh;
    if (counted.has(id)) seen.usedKwh += last.plant.truth(id).energyKWh;
  }
  return seen;
}

const meterOf = (circuit) => circuit.meterOf ?? circuit.id;
const isOf = (feed, { subject, kind }) =>
  LOAD_KINDS.includes(kind) && feed.some(({ id }) => id === subject);
const names = (alarm, id) => (alarm.evidence.circuits ?? [alarm.subject]).includes(id);

/** One circuit on each meter gets the fault. `calledMs` is the heating wanted before its alarm. */
export function faultyFeeds(fleet, pollS, make) {
  const random = new Random(fleet.seed);
  const episodes = fleet.circuits
    .filter((circuit) => !circuit.meterOf)
    .map(({ id }) => {
      const feed = fleet.circuits.filter((circuit) => meterOf(circuit) === id);
      const startMs = FAULTY.fromMs + random.between(...FAULTY.faultDays) * DAY_MS;
      const [circuit, fault] = [random.pick(feed), make(random)];
      return { feed, circuit, fault, startMs, calledMs: 0, shownHeatingMs: 0, alarms: [] };
    });
  for (const { plant, samples, raised, watch } of watched(
    fleet,
    pollS,
    FAULTY.fromMs,
    FAULTY.days,
  )) {
    for (const episode of episodes) {
      const { feed, circuit, fault, startMs, alarms } = episode;
      if (plant.timeMs < startMs) continue;
      const truth = plant.truth(circuit.id);
      if (truth.faults.length === 0) plant.inject(circuit.id, fault);
      alarms.push(...raised.filter((alarm) => isOf(feed, alarm)));
      episode.found ??= alarms.find((alarm) => names(alarm, circuit.id));
      if (!episode.found && truth.heatCalled) episode.calledMs += pollS * 1000;
      const { heating } = samples.find((sample) => sample.circuit === circuit.id);
      if (heating && truth.powerW === 0) episode.shownHeatingMs += pollS * 1000;
      episode.engine = watch.engine;
    }
  }
  return episodes.map((episode) => ({
    ...episode,
    standing: episode.engine.list().filter((alarm) => alarm.active && isOf(episode.feed, alarm)),
  }));
}

const describe = ({ id, roles, cable, connection, siteKeys }) =>
  `${id} (${roles}; ${cable.lengthM} m ${cable.type}; ${connection ?? ''} ${Object.keys(siteKeys)})`;

function row(label, episodes, isNamed, verbose) {
  const found = episodes.filter((episode) => episode.found);
  const waits = found.map(({ calledMs }) => calledMs);
  const wait =
    found.length > 0 ? [0.5, 1].map((at) => formatDuration(quantile(waits, at))).join(' / ') : '-';
  const isWrong = ({ alarms, circuit }) => alarms.some((alarm) => !names(alarm, circuit.id));
  for (const episode of verbose ? episodes : []) {
    if (isNamed(episode) && episode.alarms.length === 1 && episode.shownHeatingMs === 0) continue;
    console.log(
      `${label}: ${episode.circuit.id}, shown heating ${formatDuration(episode.shownHeatingMs)}; ${episode.feed.map(describe).join(' ')}`,
    );
    for (const { raisedAt, subject, message } of episode.alarms.slice(0, 3))
      console.log(`    ${raisedAt} ${subject}: ${message}`);
  }
  const counts = [episodes.filter(isNamed), episodes.filter(isWrong)].map(({ length }) =>
    String(length),
  );
  return [label, `${found.length} of ${episodes.length}`, ...counts, wait];
}

function part(title, fleetOf, usualCount, faults, isNamed) {
  return ({ circuits = usualCount, seeds = [41], days = DAYS, pollS, verbose }) => {
    const fleets = seeds.map((seed) => fleetOf(circuits, seed));
    const rows = [
      [
        'Fault',
        'Found',
        'Named in the end',
        'Blamed another',
        'Heat wanted until then: median / most',
      ],
    ];
    const targets = [];
    for (const [label, { make, mustFind }] of Object.entries(faults)) {
      const episodes = fleets.flatMap((fleet) => faultyFeeds(fleet, pollS, make));
      rows.push(row(label, episodes, isNamed, verbose));
      if (mustFind)
        targets.push([`${title}: every ${label} found`, episodes.every(({ found }) => found)]);
    }
    console.log(columns(rows).join('\n'));

    const winters = fleets.map((fleet) =>
      healthyFeeds(fleet, pollS, START_MS + ((DAYS - days) / 2) * DAY_MS, days),
    );
    const alarms = winters.flatMap((winter) => winter.alarms);
    for (const [index, winter] of verbose ? winters.entries() : []) {
      for (const { raisedAt, subject, message } of winter.alarms.slice(0, 20)) {
        const circuit = fleets[index].circuits.find(({ id }) => id === subject);
        console.log(`false: ${raisedAt} ${describe(circuit)}: ${message}`);
      }
    }
    const sum = (key) => winters.reduce((total, winter) => total + winter[key], 0);
    const percent = (share) => `${(100 * share).toFixed(2)} %`;
    const months = Math.round((fleets.flatMap((fleet) => fleet.circuits).length * days) / 30.44);
    console.log(`False alarms in ${months} healthy circuit-months: ${tally(alarms)}`);
    console.log(
      `Heating unknown in ${percent(sum('unknown') / sum('polls'))} of polls, and wrong in ${percent(sum('wrong') / sum('polls'))}`,
    );
    console.log(
      `Energy counted: ${percent(sum('countedKwh') / sum('usedKwh'))} of what the meters saw`,
    );
    return [...targets, [`${title}: no false alarm`, alarms.length === 0]];
  };
}

export const sharedMetersPart = part(
  'shared meters',
  sharedMeterFleet,
  16,
  {
    'dead circuit': { make: () => ({ kind: 'open-cable' }), mustFind: true },
    'half lost': { make: () => ({ kind: 'partial-loss', share: 0.5 }) },
    welded: { make: () => ({ kind: 'welded-contactor' }) },
  },
  ({ standing, circuit }) =>
    standing.length === 1 &&
    standing[0].subject === circuit.id &&
    (standing[0].evidence.circuits?.length ?? 1) === 1,
);

const onALine = (keys) => (random) => ({ ...keys, line: random.pick([1, 2, 3]) });

/** A delta's element lies between its line and the next. */
function linesOf({ circuit, fault: { kind, line } }) {
  const isBetween = circuit.connection === 'delta' && kind === 'element-open';
  return (isBetween ? [line, (line % 3) + 1].sort() : [line]).map((each) => `L${each}`).join();
}

export const threePhasePart = part(
  'three phases',
  threePhaseFleet,
  18,
  {
    'open element': { make: onALine({ kind: 'element-open' }), mustFind: true },
    'lost phase': { make: onALine({ kind: 'phase-lost' }), mustFind: true },
    'half of an element': { make: onALine({ kind: 'element-open', share: 0.5 }) },
  },
  (episode) =>
    episode.standing.length === 1 &&
    episode.standing[0].evidence.lines?.join() === linesOf(episode),
);
