// One simulated winter, read by the diagnosis and by fixed limits, each with its own alarm engine.
import { AlarmEngine } from '../../../src/alarms/engine.js';
import { expectedCurrentA } from '../../../src/design/index.js';
import { OfflineWatch } from '../../../src/diagnosis/offline-watch.js';
import { goodValue } from '../../../src/readings/poll.js';
import { Plant, siteFileText } from '../../../src/simulator/index.js';
import { parseSite } from '../../../src/site/load.js';
import { DAY_MS, HOUR_MS } from '../../../src/time/durations.js';

export const START_MS = Date.parse('2026-10-15T00:00:00Z');
export const DAYS = 167;

const FIXED_SHARE = 0.2;
const LIMIT_KINDS = ['current-low', 'current-high'];

/** As a commercial controller: ±20 % of the design's current, while heat is called for or flows. */
function fixedLimits(site) {
  const nominalsA = new Map(
    [...site.circuits].map(([id, { design }]) => [id, expectedCurrentA(design)]),
  );
  function assess({ circuit: subject, readings }) {
    const currentA = goodValue(readings.current) ?? goodValue(readings.power) / site.voltageV;
    const share = currentA / nominalsA.get(subject);
    if (Number.isNaN(share) || !(goodValue(readings.demand) === 1 || share > 0.1)) {
      return { subject, present: [], absent: [] };
    }
    if (Math.abs(share - 1) <= FIXED_SHARE) return { subject, present: [], absent: LIMIT_KINDS };
    const [kind, other] = share < 1 ? LIMIT_KINDS : LIMIT_KINDS.toReversed();
    return { subject, present: [{ kind, message: '', advice: '' }], absent: [other] };
  }
  return ({ timeMs, monotonicMs, samples }) => ({
    source: 'limits',
    timeMs,
    monotonicMs,
    assessments: samples.map(assess),
  });
}

/** Gives the alarms that a poll has raised. They are acknowledged, so that none is left behind. */
export function raisedBy(engine, changes, now) {
  const raised = changes.flatMap(({ action, alarm }) => (action === 'raised' ? alarm : []));
  for (const { id } of raised) engine.acknowledge(id, { by: 'operator', comment: '', at: '' }, now);
  if (now.monotonicMs % HOUR_MS === 0) engine.tick(now);
  return raised;
}

/** Yields after each poll, so that the caller can look at it and break things. */
export function* winter(description, pollS, withLimits = true) {
  const site = parseSite(siteFileText(description, { settings: { poll: `${pollS} s` } }));
  const plant = new Plant(description, START_MS);
  const watch = new OfflineWatch(site);
  const { engine } = watch;
  const limits = fixedLimits(site);
  const limitsEngine = new AlarmEngine(site);
  while (plant.timeMs < START_MS + DAYS * DAY_MS) {
    const poll = plant.poll();
    const raised = raisedBy(engine, watch.take(poll).changes, poll);
    const raisedByLimits = withLimits
      ? raisedBy(limitsEngine, limitsEngine.process(limits(poll)), poll)
      : [];
    yield { plant, poll, raised, raisedByLimits, engine, watch: watch.watch };
    plant.step(pollS);
  }
}
