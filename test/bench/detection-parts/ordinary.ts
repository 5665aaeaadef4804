// The parts of the scoreboard that run on `mixedFleet`: sound designs with tidy thermostats.
import { columns } from '../../../src/cli/columns.js';
import { kindDescriptions } from '../../../src/readings/alarm-kinds.js';
import { mixedFleet } from '../../../src/simulator/index.js';
import { formatDuration } from '../../../src/time/durations.js';
import { faults, reserveStart } from './faults.js';
import { quantile, share, tally } from './figures.js';
import { faultyWinter, healthyWinter, soakedWinter } from './runs.js';
import { DAYS } from './winter.js';

function prepare({ circuits = 120, seeds = [11], pollS, verbose }) {
  const circuitCount = seeds.length * circuits;
  console.log(
    `${circuitCount} simulated circuits, ${DAYS} days, a poll every ${pollS} s, seeds ${seeds}\n`,
  );
  return {
    pollS,
    fleets: seeds.map((seed) => mixedFleet(circuits, seed)),
    circuitMonths: (circuitCount * DAYS) / 30.44,
    tell: (what, { subject, kind, raisedAt, message }) =>
      verbose && console.log(`${what}: ${raisedAt} ${subject} ${kind}: ${message}`),
  };
}

function score(fault, episodes, { pollS, tell }) {
  const own = episodes.filter((episode) => episode.fault === fault);
  const shown = own.filter(({ shownMs, alarms }) => shownMs > 0 || alarms.length > 0);
  const found = shown.filter(({ alarms }) => alarms.length > 0);
  const isNamed = ({ circuit, alarms: [first] }) =>
    first.kind === fault.kind(circuit) && (fault.says?.test(first.message) ?? true);
  // The poll that first shows a fault is the start of its delay.
  const delayMs = ({ shownMs }) => Math.max(0, shownMs - pollS * 1000);
  const allowedMs = ({ circuit }) =>
    (kindDescriptions[fault.kind(circuit)].delays?.onMs ?? 0) + 2000 * pollS;
  const prompt = found.filter((episode) => delayMs(episode) <= allowedMs(episode));
  // A fault that showed for less than its delay is not due yet.
  const due = shown.filter(
    (episode) => found.includes(episode) || delayMs(episode) >= allowedMs(episode),
  );

  for (const { circuit, startMs, injected, shownMs } of due.filter(
    (each) => !found.includes(each),
  )) {
    const message = `${JSON.stringify(injected)} on ${circuit.cable.type}, ${circuit.roles}, shown for ${formatDuration(shownMs)}`;
    tell('missed', {
      subject: circuit.id,
      kind: fault.label,
      raisedAt: new Date(startMs).toISOString(),
      message,
    });
  }
  for (const episode of found) {
    if (!isNamed(episode)) tell(`misnamed ${fault.label}`, episode.alarms[0]);
    for (const alarm of episode.alarms.slice(1)) tell(`further to ${fault.label}`, alarm);
  }
  const delays = found.map(delayMs);
  const row = [
    fault.label,
    `${due.length} of ${own.length}`,
    share(found.length, due.length),
    share(found.filter(isNamed).length, found.length),
    share(prompt.length, due.length),
    found.length > 0
      ? `${formatDuration(quantile(delays, 0.5))} / ${formatDuration(quantile(delays, 1))}`
      : '-',
    String(found.filter(({ alarms }) => alarms.length > 1).length),
    share(due.filter((episode) => episode.foundByLimits).length, due.length),
  ];
  return { row, found: found.length / due.length, prompt: prompt.length / due.length };
}

export function faultsPart(options) {
  const { fleets, pollS, tell } = prepare(options);
  const faulty = fleets.map((fleet) => faultyWinter(fleet, pollS));
  const episodes = faulty.flatMap((run) => run.episodes);
  const afterRepairs = faulty.flatMap((run) => run.afterRepairs);
  const scores = new Map(
    [...faults, reserveStart].map((fault) => [
      fault.label,
      score(fault, episodes, { pollS, tell }),
    ]),
  );
  const header = [
    'Fault',
    'Showed',
    'Found',
    'Named',
    'In time',
    'Delay: median / most',
    '2+ alarms',
    '±20 % found',
  ];
  console.log(columns([header, ...[...scores.values()].map(({ row }) => row)]).join('\n'));
  for (const alarm of afterRepairs) tell('between faults', alarm);
  console.log(`\nAlarms between a repair and the next fault: ${tally(afterRepairs)}`);

  return [
    ...['Open cable', 'Tripped breaker', 'Tripped RCD', 'Reserve starts'].map((label) => [
      `${label}: all within the delay and two polls`,
      scores.get(label).prompt === 1,
    ]),
    ...['Constant wattage, 15–50 % lost', 'Self-limiting, 30–60 % lost'].map((label) => [
      `${label}: 95 % found`,
      scores.get(label).found >= 0.95,
    ]),
  ];
}

export function wetPart(options) {
  const { fleets, pollS, tell } = prepare(options);
  const pipes = fleets.flatMap((fleet) => soakedWinter(fleet, pollS));
  const watched = pipes.filter((pipe) => pipe.watched);
  const judged = watched.filter(({ found, coldDays }) => found || coldDays >= 14);
  const inTime = judged.filter(({ found, coldDays }) => found && coldDays <= 14);
  for (const { circuit, coldDays, found } of judged.filter((pipe) => !inTime.includes(pipe))) {
    tell('wet', {
      subject: circuit.id,
      kind: found ? 'late' : 'missed',
      raisedAt: '',
      message: `${coldDays} cold days`,
    });
  }
  const medianDays = quantile(
    inTime.map(({ coldDays }) => coldDays),
    0.5,
  );
  console.log(
    `Heat loss up 50 %: ${inTime.length} of ${judged.length} found within 14 cold days (median ${medianDays}). ` +
      `${pipes.length - watched.length} more pipes lack a sensor for it, and ${watched.length - judged.length} had too few cold days.`,
  );

  return [['Heat loss up 50 %: 90 % within 14 cold days', inTime.length / judged.length >= 0.9]];
}

export function healthyPart(options) {
  const { fleets, pollS, tell, circuitMonths } = prepare(options);
  const healthy = fleets.map((fleet) => healthyWinter(fleet, pollS));
  const falseAlarms = healthy.flatMap((run) => run.alarms);
  const falseByLimits = healthy.flatMap((run) => run.alarmsByLimits);
  const rate = (alarms) => (100 * alarms.length) / circuitMonths;
  for (const alarm of falseAlarms) tell('false', alarm);
  console.log(`False alarms in ${Math.round(circuitMonths)} healthy circuit-months:`);
  console.log(`  diagnosis  ${rate(falseAlarms).toFixed(2)} per 100 (${tally(falseAlarms)})`);
  console.log(`  ±20 %      ${rate(falseByLimits).toFixed(2)} per 100 (${tally(falseByLimits)})`);

  return [['Under 1 false alarm per 100 circuit-months', rate(falseAlarms) < 1]];
}
