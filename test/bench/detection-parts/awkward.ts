// The part of the scoreboard for healthy but awkward installations, and for faults in them.
import { columns } from '../../../src/cli/columns.js';
import { awkwardSites, setpointOf } from '../../../src/simulator/index.js';
import { formatDuration } from '../../../src/time/durations.js';
import { awkwardFaults } from './awkward-faults.js';
import { dealFaults, faultyRun, healthyRun } from './awkward-runs.js';
import { traceFolder } from './awkward-trace.js';
import { quantile, share, tally } from './figures.js';

const MONTH_DAYS = 30.44;
const MOST_LISTED = 5;

const when = (timeMs) => `${new Date(timeMs).toISOString().slice(0, 16)}Z`;
const brief = (value) =>
  JSON.stringify(value, (_, each) =>
    typeof each === 'number' ? Number(each.toFixed(2)) : each,
  ).replaceAll('"', '');
const alarmLine = ({ timeMs, priority, kind, message }) =>
  `    ${when(timeMs)} ${priority} ${kind}: ${message}`;

function siteLine({ seed, id, pollS, plant }) {
  const [circuit] = plant.circuits;
  const { cable, deviations, habits, roles, siteKeys } = circuit;
  const { hysteresisK, thermostatOffsetK } = deviations;
  const thermostat = {
    setpointC: setpointOf(circuit),
    actsAtC: setpointOf(circuit) - thermostatOffsetK,
    swingK: habits.proportional ? undefined : hysteresisK,
    declared: siteKeys.thermostat?.sensor,
  };
  return `seed ${seed} ${id}: ${cable.type}, poll ${pollS} s, ${roles}, ${brief({ ...thermostat, ...habits })}`;
}

function countFalse(runs, days) {
  const alarms = runs.flatMap((run) => run.alarms);
  const loud = alarms.filter(({ priority }) => priority !== 'low');
  return {
    loud,
    perMonth: loud.length / ((runs.length * days) / MONTH_DAYS),
    critical: loud.filter(({ priority }) => priority === 'critical').length,
    questions: alarms.length - loud.length,
    alarmed: runs.filter((run) => run.alarms.some((alarm) => loud.includes(alarm))).length,
  };
}

function printHabits(runs, days) {
  const row = (label, own) => {
    const { loud, perMonth, critical, questions, alarmed } = countFalse(own, days);
    const figures = [loud.length, perMonth.toFixed(2), critical, questions].map(String);
    return [label, `${alarmed} of ${own.length}`, ...figures, tally(loud)];
  };
  const habits = [...new Set(runs.map(({ site }) => site.habit))];
  const rows = [
    ['Habit', 'Alarmed', 'False', 'A month', 'Critical', 'Low', 'False alarms above low priority'],
    ...habits.map((habit) =>
      row(
        habit,
        runs.filter(({ site }) => site.habit === habit),
      ),
    ),
    row('All', runs),
  ];
  console.log(columns(rows).join('\n'));
  const coldestC = Math.min(...runs.map((run) => run.coldestC));
  console.log(`The coldest healthy pipe was at ${coldestC.toFixed(1)} °C.\n`);
}

const isDue = ({ harm, alarms }) => harm !== undefined || alarms.length > 0;
const isInTime = ({ harm, alarms: [first] }) => first?.timeMs < (harm?.timeMs ?? Infinity);
const isNamed = ({ kinds, alarms: [first] }) => kinds.includes(first?.kind);

function countFound(runs) {
  const due = runs.filter(isDue);
  const told = due.filter(({ alarms }) => alarms.length > 0);
  return { due, told, inTime: due.filter(isInTime), named: due.filter(isNamed) };
}

function printFaults(runs) {
  const row = (label, own) => {
    const { due, told, inTime, named } = countFound(own);
    const counts = told.map(({ alarms }) => alarms.length);
    const delaysMs = told.map(({ alarms, actedMs }) => alarms[0].timeMs - actedMs);
    return [
      label,
      `${due.length} of ${own.length}`,
      share(inTime.length, due.length),
      share(named.length, due.length),
      told.length > 0 ? formatDuration(quantile(delaysMs, 0.5)) : '-',
      told.length > 0 ? `${quantile(counts, 0.5)} / ${quantile(counts, 1)}` : '-',
    ];
  };
  const rows = [
    ['Fault', 'Due', 'Before harm', 'Named', 'Median delay', 'Alarms: median / most'],
    ...awkwardFaults.map((each) =>
      row(
        each.label,
        runs.filter(({ fault }) => fault === each),
      ),
    ),
    row('All', runs),
  ];
  console.log(columns(rows).join('\n'));
}

/** A flood is cut short: its first few of each kind say what it is. */
function listAlarms(alarms, most) {
  for (const kind of new Set(alarms.map((alarm) => alarm.kind))) {
    const own = alarms.filter((alarm) => alarm.kind === kind);
    for (const alarm of own.slice(0, most)) console.log(alarmLine(alarm));
    if (own.length > most) console.log(`    and ${own.length - most} more ${kind}`);
  }
}

function listFailures(healthy, faulty, most) {
  for (const { site, alarms } of healthy.filter((run) => run.alarms.length > 0)) {
    console.log(`false: ${siteLine(site)}`);
    listAlarms(alarms, most);
  }
  for (const run of faulty.filter(isDue)) {
    const { site, injected, onsetMs, harm, standing, alarms } = run;
    const flaws = [
      !isInTime(run) && (alarms.length > 0 ? 'late' : 'missed'),
      alarms.length > 0 && !isNamed(run) && 'misnamed',
      alarms.length > 1 && `${alarms.length} alarms`,
    ].filter(Boolean);
    if (flaws.length === 0) continue;
    console.log(`${flaws.join(', ')}: ${siteLine(site)}`);
    const outcome = harm ? `${harm.what} at ${when(harm.timeMs)}` : 'no harm';
    const before = standing.length > 0 ? `; ${standing} stood before it` : '';
    console.log(`    ${brief(injected)} from ${when(onsetMs)}; ${outcome}${before}`);
    listAlarms(alarms, most);
  }
  console.log();
}

export function awkwardPart(options) {
  const { circuits = 96, seeds = [11], days = 60, faultsEach = 3, pollS, trace, verbose } = options;
  const fleets = seeds.map((seed) =>
    awkwardSites(circuits, seed).map((site) => ({ ...site, seed, pollS: site.pollS ?? pollS })),
  );
  const cases = fleets.flatMap((fleet) => dealFaults(fleet, faultsEach));
  const sites = fleets.flat().filter(({ id }) => trace === undefined || id === trace);
  if (sites.length === 0) throw new RangeError(`None of the ${circuits} circuits is "${trace}"`);
  console.log(
    `${sites.length} awkward sites, ${days} healthy days each, a poll every ${pollS} s, seeds ${seeds}\n`,
  );

  const healthy = [];
  const faulty = [];
  for (const site of sites) {
    const traced = trace ? traceFolder(site) : (_, run) => run();
    const twin = traced('healthy', (tracer) => healthyRun(site, days, tracer));
    healthy.push(twin);
    for (const each of cases.filter((other) => other.site === site)) {
      const name = each.fault.label.toLowerCase().replaceAll(/[^a-z]+/g, '-');
      faulty.push(traced(name, (tracer) => faultyRun(each, twin.alarms, tracer)));
    }
  }
  if (verbose || trace) listFailures(healthy, faulty, trace ? Infinity : MOST_LISTED);
  printHabits(healthy, days);
  printFaults(faulty);

  const { perMonth, critical } = countFalse(healthy, days);
  const { due, inTime, named } = countFound(faulty);
  return [
    ['Awkward: at most 1 false alarm above low priority in 20 circuit-months', perMonth <= 0.05],
    ['Awkward: no critical false alarm', critical === 0],
    ['Awkward: 95 % of faults found before harm', inTime.length / due.length >= 0.95],
    ['Awkward: 90 % of faults named', named.length / due.length >= 0.9],
  ];
}
