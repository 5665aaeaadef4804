// Buildings with lost drawings: a healthy winter, and one with dead circuits and lost thirds.
import { columns } from '../../../src/cli/columns.js';
import { cableTypes, lostDrawings, Random } from '../../../src/simulator/index.js';
import { DAY_MS } from '../../../src/time/durations.js';
import { faults } from './faults.js';
import { share, tally } from './figures.js';
import { isOutage } from './runs.js';
import { DAYS, START_MS, winter } from './winter.js';

const QUESTION = 'description-question';
const openCable = faults.find(({ label }) => label === 'Open cable');
const loadShows = ({ truth }) => truth.energised;

/** Days from the start of the winter. A fault counts once its instruments could show it for 15 min. */
const SHOWN_MS = 15 * 60_000;
const trials = {
  'dead from the start': {
    days: [0, 0],
    lastsDays: 75,
    fault: { kind: 'open-cable' },
    kind: 'circuit-failed',
    shows: openCable.shows,
  },
  'dead later': {
    days: [60, 70],
    lastsDays: 5,
    fault: { kind: 'open-cable' },
    kind: 'circuit-failed',
    shows: openCable.shows,
  },
  'a third lost': {
    days: [60, 70],
    lastsDays: 5,
    fault: { kind: 'partial-loss', share: 1 / 3 },
    kind: 'current-low',
    shows: loadShows,
  },
};

export function healthyLostDrawings({ plant }, pollS, days = DAYS) {
  const alarms = [];
  let last;
  for (last of winter(plant, pollS, false)) {
    alarms.push(...last.raised.filter((alarm) => !isOutage(alarm)));
    if (last.plant.timeMs >= START_MS + days * DAY_MS) break;
  }
  return { alarms, watch: last.watch };
}

function tried({ plant: description, left }, pollS, trial) {
  const random = new Random(description.seed);
  const reserves = new Set(description.zones.map(({ reserve }) => reserve));
  const episodes = description.circuits.flatMap((circuit, index) => {
    const startMs = START_MS + random.between(...trial.days) * DAY_MS;
    const episode = { circuit, index, left: left.get(circuit.id), startMs, shownMs: undefined };
    return reserves.has(circuit.id) ? [] : episode;
  });
  const endMs = START_MS + (trial.days[1] + trial.lastsDays) * DAY_MS;
  for (const { plant, poll, raised } of winter(description, pollS, false)) {
    for (const episode of episodes) {
      const { circuit, index, startMs } = episode;
      const isOver = episode.found || plant.timeMs > startMs + trial.lastsDays * DAY_MS;
      if (plant.timeMs < startMs || isOver) continue;
      if (episode.shownMs === undefined) plant.inject(circuit.id, trial.fault);
      episode.shownMs ??= 0;
      const { readings } = poll.samples[index];
      if (trial.shows({ circuit, truth: plant.truth(circuit.id), readings })) {
        episode.shownMs += pollS * 1000;
      }
      episode.found = raised.some(
        ({ subject, kind }) => subject === circuit.id && kind === trial.kind,
      );
    }
    if (plant.timeMs >= endMs || episodes.every(({ found }) => found)) break;
  }
  return episodes.filter(({ found, shownMs }) => found || shownMs >= SHOWN_MS);
}

const describe = ({ id, roles, cable }, left) => `${id} (${cable.type}; ${roles}; ${left})`;
const foundIn = (episodes) => episodes.filter(({ found }) => found).length;
/** Paperwork that is firm stays the yardstick. */
const isLearned = ({ left }) => left !== 'a nameplate' && left !== 'a wrong length';

/** What was learned of cables of which nothing was known, against the plant's truth. */
function technologies(buildings, winters) {
  const verdicts = buildings.flatMap(({ plant, left }, index) =>
    plant.circuits
      .filter(({ id }) => left.get(id).startsWith('nothing'))
      .map(({ id, cable }) => {
        const { found } = winters[index].watch.circuits.get(id).scene.memory.technology;
        return found === null
          ? 'undecided'
          : found === cableTypes[cable.type].kind
            ? 'right'
            : 'wrong';
      }),
  );
  return tally(verdicts.map((kind) => ({ kind })));
}

export function loadsPart({ circuits = 35, seeds = [52, 53, 54], pollS, verbose }) {
  const buildings = seeds.map((seed) => lostDrawings(circuits, seed));
  const winters = buildings.map((building) => healthyLostDrawings(building, pollS));
  const alarms = buildings.flatMap(({ plant, left }, index) =>
    winters[index].alarms.map((alarm) => ({
      ...alarm,
      left: left.get(alarm.subject),
      circuit: plant.circuits.find(({ id }) => id === alarm.subject) ?? {
        id: alarm.subject,
        cable: {},
      },
    })),
  );
  const falseAlarms = alarms.filter(({ kind }) => kind !== QUESTION);
  const results = Object.values(trials).map((trial) =>
    buildings.flatMap((building) => tried(building, pollS, trial)),
  );

  const rows = [['What is left', 'False alarms', 'Questions', ...Object.keys(trials)]];
  for (const kind of new Set(buildings.flatMap(({ left }) => [...left.values()]))) {
    const own = (list) => list.filter(({ left }) => left === kind);
    const [wrong, all] = [own(falseAlarms).length, own(alarms).length];
    const found = results.map(own).map((episodes) => `${foundIn(episodes)} of ${episodes.length}`);
    rows.push([kind, String(wrong), String(all - wrong), ...found]);
  }
  console.log(columns(rows).join('\n'));
  if (verbose) {
    for (const { kind, raisedAt, circuit, left, message } of alarms) {
      console.log(`${kind}: ${raisedAt} ${describe(circuit, left)}: ${message}`);
    }
    for (const [index, name] of Object.keys(trials).entries()) {
      for (const { circuit, left, found } of results[index]) {
        if (!found) console.log(`missed, ${name}: ${describe(circuit, left)}`);
      }
    }
  }

  const months = Math.round((buildings.length * circuits * DAYS) / 30.44);
  const dead = results.slice(0, 2).flat();
  const thirds = results[2].filter(isLearned);
  console.log(`False alarms in ${months} healthy circuit-months: ${tally(falseAlarms)}`);
  console.log(`Constant or self-limiting: ${technologies(buildings, winters)}`);
  console.log(`A third lost on a learned load: ${share(foundIn(thirds), thirds.length)} found`);
  return [
    ['lost drawings: no false alarm', falseAlarms.length === 0],
    ['lost drawings: every dead circuit found', foundIn(dead) === dead.length],
    ['lost drawings: 90 % of losses of a third found', foundIn(thirds) >= 0.9 * thirds.length],
  ];
}
