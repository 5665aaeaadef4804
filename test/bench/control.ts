// A winter in closed loop with the simulator. Usage: control.ts [circuits] [seed]
import { mixedFleet } from '../../src/simulator/index.js';
import { runClosedLoop, switched } from '../control/closed-loop.js';

const [count = 40, seed = 1] = process.argv.slice(2).map(Number);
const winter = { start: '2026-11-01T00:00:00Z', days: 151 };
const MAIN_FAILS_ON_DAY = 30;
/** The design minimum of every pipe, held for three days in January. */
const COLD_SNAP = { fromDay: 75, toDay: 78, airC: -20 };
const LIMIT_SHARE = 0.7;

const fleet = mixedFleet(count, seed);
const only = (keep) => ({ ...fleet, circuits: fleet.circuits.filter(keep), zones: [] });
const sum = (items, key) => items.reduce((total, item) => total + item[key], 0);
const among = (items, wanted) => items.filter(({ id }) => wanted.some((each) => each.id === id));
const misses = [];

function weather(day, plant) {
  if (day === COLD_SNAP.fromDay) plant.holdWeather(COLD_SNAP.airC);
  if (day === COLD_SNAP.toDay) plant.holdWeather(undefined);
}

function live(description, options = {}) {
  return runClosedLoop(description, { ...winter, eachDay: weather, ...options });
}

// A reserve that never stopped would double the floor's figure, so it stays on its thermostat.
const reserves = new Set(fleet.zones.map((zone) => zone.reserve));
const alwaysOn = live({
  ...fleet,
  circuits: fleet.circuits.map((circuit) =>
    reserves.has(circuit.id) ? circuit : { ...circuit, switching: { kind: 'always-on' } },
  ),
});

function row(title, scores, mustNotFreeze = true) {
  const baseKwh = sum(among(alwaysOn.scores, scores), 'energyKwh');
  const kwh = sum(scores, 'energyKwh');
  const frozen = scores.filter(({ frozenMinutes }) => frozenMinutes > 0);
  if (mustNotFreeze) misses.push(...frozen.map(({ id }) => `${title}: ${id} froze`));
  return {
    case: title,
    circuits: scores.length,
    'lowest °C': Number(Math.min(...scores.map(({ lowestC }) => lowestC)).toFixed(1)),
    frozen: mustNotFreeze ? frozen.length : '-',
    kWh: Math.round(kwh),
    'always on': Math.round(baseKwh),
    'saved %': Math.round(100 * (1 - kwh / baseKwh)),
    'starts a day': Math.round(sum(scores, 'starts') / scores.length / winter.days),
  };
}

const usual = live(switched(fleet));
const usualOf = (kind) => usual.scores.filter(({ application }) => application === kind);
const rows = [
  row('Pipes, thermostat', usualOf('pipe-frost')),
  row('Freezer floors', usualOf('frost-heave')),
  row('Doorway floors', usualOf('doorway-floor')),
  row('Hot water', usualOf('hot-water')),
  row('Drain lines, follow', usualOf('drain-line'), false),
];

const traced = only(({ id }) => id.startsWith('trace'));
rows.push(row('Self-limiting, thermostat', among(usual.scores, traced.circuits)));
for (const proportional of [false, true]) {
  const { scores } = live(switched(traced, () => ({ mode: 'ambient', proportional })));
  rows.push(row(`Self-limiting, ${proportional ? 'proportional' : 'air on/off'}`, scores));
}

const pipes = only(({ application }) => application === 'pipe-frost');
const connectedA = sum(among(usual.plan.plans, pipes.circuits), 'currentA');
const limitA = Math.round(LIMIT_SHARE * connectedA);
const limited = live(switched(pipes), { control: { currentLimit: limitA } });
rows.push(row(`Pipes, ${limitA} of ${Math.round(connectedA)} A`, limited.scores));

const floors = { ...only(({ application }) => application === 'frost-heave'), zones: fleet.zones };
const failed = live(switched(floors), {
  eachDay(day, plant) {
    if (day !== MAIN_FAILS_ON_DAY) return;
    for (const { main } of fleet.zones) plant.inject(main, { kind: 'open-cable' });
  },
});
rows.push(row('Freezer floors, main failed', failed.scores));

function outcomes({ events }, type) {
  const counts = {};
  for (const { result } of events.filter((event) => event.type === type)) {
    counts[result.outcome] = (counts[result.outcome] ?? 0) + 1;
  }
  return counts;
}

console.log(
  `${count} circuits, seed ${seed}, ${winter.days} days, down to ${usual.coldestAirC} °C`,
);
console.table(rows);
console.log('Self-tests of healthy circuits:', outcomes(usual, 'self-test'));
console.log('Disinfection attempts:', outcomes(usual, 'disinfection'));
console.log(`Highest true current under the limit of ${limitA} A: ${limited.peakA.toFixed(0)} A`);
if (outcomes(usual, 'self-test').failed) misses.push('A healthy circuit failed its self-test');
for (const miss of misses) console.error(`Missed: ${miss}`);
process.exitCode = Number(misses.length > 0);
