// One awkward site through the diagnosis: healthy, or from the same start with one fault.
import { OfflineWatch } from '../../../src/diagnosis/offline-watch.js';
import { Plant, Random, siteFileText } from '../../../src/simulator/index.js';
import { seedFor } from '../../../src/simulator/random.js';
import { parseSite } from '../../../src/site/load.js';
import { DAY_MS, HOUR_MS } from '../../../src/time/durations.js';
import { awkwardFaults } from './awkward-faults.js';
import { isOutage } from './runs.js';
import { raisedBy } from './winter.js';

const ONSET_DAYS = [3, 12];
const LONGEST_FAULT_DAYS = 10;
/** A fault is left standing for this long after its alarm or its harm, to count repeats. */
const STANDING_MS = 2 * DAY_MS;

export const siteFileOf = ({ plant, pollS }) =>
  siteFileText(plant, { settings: { poll: `${pollS} s` } });

/** Yields after each poll. `alarms` has each occurrence so far, at the highest priority it reached. */
function* polls(site, trace) {
  const plant = new Plant(site.plant, site.startMs);
  const watch = new OfflineWatch(parseSite(siteFileOf(site)));
  const alarms = [];
  for (;;) {
    const poll = plant.poll();
    const { changes } = watch.take(poll);
    for (const { action, alarm } of changes) {
      if (isOutage(alarm)) continue;
      if (action === 'raised') alarms.push({ ...alarm, timeMs: poll.timeMs });
      const occurrence = alarms.findLast(({ id }) => id === alarm.id);
      if (occurrence) Object.assign(occurrence, { priority: alarm.priority, active: alarm.active });
    }
    raisedBy(watch.engine, changes, poll);
    const truth = plant.truth(site.id);
    trace?.(poll, truth, changes);
    yield { plant, truth, alarms };
    plant.step(site.pollS);
  }
}

export function healthyRun(site, days, trace) {
  let coldestC = Infinity;
  for (const { plant, truth, alarms } of polls(site, trace)) {
    coldestC = Math.min(coldestC, truth.temperatureC);
    if (plant.timeMs >= site.startMs + days * DAY_MS) return { site, alarms, coldestC };
  }
}

/** Gives each site the faults that fit it and have been dealt least, so that all rows fill. */
export function dealFaults(sites, faultsEach) {
  const dealt = new Map(awkwardFaults.map((fault) => [fault, 0]));
  return sites.flatMap((site) => {
    const random = new Random(seedFor(site.plant.seed, 'deal'));
    return awkwardFaults
      .filter(({ fits }) => fits(site.plant.circuits[0]))
      .map((fault) => ({ fault, turn: dealt.get(fault) + random.between(0, 2) }))
      .sort((a, b) => a.turn - b.turn)
      .slice(0, faultsEach)
      .map(({ fault }) => {
        dealt.set(fault, dealt.get(fault) + 1);
        return { site, fault };
      });
  });
}

function harmOf(fault, truth, countedMs) {
  if (truth.frozen) return 'ice';
  if (truth.rcdTripped) return 'the trip';
  return countedMs >= fault.deadlineH * HOUR_MS
    ? `the deadline of ${fault.deadlineH} h`
    : undefined;
}

/**
 * `anyway` are the alarms of the healthy run. One of their kinds has found nothing, unless it
 * names the fault and comes at another time.
 */
export function faultyRun({ site, fault }, anyway, trace) {
  const [circuit] = site.plant.circuits;
  const random = new Random(seedFor(site.plant.seed, fault.label));
  const dueMs = site.startMs + random.between(...ONSET_DAYS) * DAY_MS;
  const kinds = fault.kinds(circuit);
  const run = { site, fault, kinds, injected: fault.make(random) };
  const isAnyway = ({ kind, timeMs }) =>
    anyway.some(
      (other) => other.kind === kind && (other.timeMs === timeMs || !kinds.includes(kind)),
    );
  // A low-priority question wakes nobody, unless it names the fault.
  const tells = (alarm) =>
    alarm.timeMs >= run.actedMs &&
    (alarm.priority !== 'low' || kinds.includes(alarm.kind)) &&
    !isAnyway(alarm);
  let countedMs = 0;
  let endMs = dueMs + (fault.days ?? LONGEST_FAULT_DAYS) * DAY_MS;
  for (const { plant, truth, alarms } of polls(site, trace)) {
    const nowMs = plant.timeMs;
    if (nowMs < dueMs) continue;
    if (run.onsetMs === undefined) {
      plant.inject(site.id, run.injected);
      run.onsetMs = nowMs;
      run.standing = alarms.filter(({ active }) => active).map(({ kind }) => kind);
      continue;
    }
    if (fault.acts(truth, circuit)) run.actedMs ??= nowMs;
    if (fault.counts?.(truth, circuit)) countedMs += site.pollS * 1000;
    const what = run.harm ? undefined : harmOf(fault, truth, countedMs);
    if (what) run.harm = { what, timeMs: nowMs };
    if (run.decidedMs === undefined && (run.harm || alarms.some(tells))) {
      run.decidedMs = nowMs;
      endMs = nowMs + STANDING_MS;
    }
    if (nowMs >= endMs) return { ...run, alarms: alarms.filter(tells) };
  }
}
