// All that is wrong with the flow, as one `monitoring-stalled`.
import type { Finding } from '../../findings/finding.js';
import type { FlowPath, FlowTrouble } from '../../findings/service-facts.js';
import { priorities, type Priority } from '../../readings/alarm-kinds.js';
import type { FlowState } from './flow-state.js';
import { flowStages, type FlowStage, type Gap } from './stage.js';

export interface FlowFacts {
  flow: Readonly<FlowState>;
  gaps: Partial<Record<FlowStage, Gap>>;
  stallMs: number;
}

type Ranked = [Priority, FlowTrouble];

/** What Node-RED itself shows. It explains the gaps, so it is said first. */
function causes({ missing, loopingNodes, setAsideAs }: Readonly<FlowState>): Ranked[] {
  const found: Ranked[] = [];
  if (missing) {
    const cause = missing.what === 'type' ? 'unknown-node' : 'missing-module';
    found.push(['critical', { cause, names: missing.names }]);
  }
  if (loopingNodes.size > 0)
    found.push(['high', { cause: 'endless-loop', names: [...loopingNodes.values()] }]);
  if (setAsideAs !== undefined) found.push(['high', { cause: 'flow-hung', keptAs: setAsideAs }]);
  return found;
}

/** The paths through the flow, and how urgent a gap in each is. */
const paths: { path: FlowPath; stages: FlowStage[]; priority: Priority }[] = [
  { path: 'watching', stages: ['diagnose', 'alarms'], priority: 'critical' },
  { path: 'switching', stages: ['control', 'write'], priority: 'high' },
  { path: 'recording', stages: ['history'], priority: 'medium' },
];

/** Of each path, only the first gap: the later ones follow from it. */
function effects({ gaps, stallMs }: FlowFacts): Ranked[] {
  const found = paths.flatMap(({ path, stages, priority }): Ranked[] => {
    const stage = stages.find((name) => gaps[name] === 'all') ?? stages.find((name) => gaps[name]);
    const gap = stage && gaps[stage];
    if (!gap) return [];
    if (gap === 'all') return [[priority, { cause: 'stage-not-reached', path, stage, stallMs }]];
    return [[priority, { cause: 'circuits-dropped', path, stage, circuits: gap }]];
  });
  if (gaps.notify) found.push(['low', { cause: 'stage-not-reached', path: 'telling' }]);
  return found;
}

export function stallFinding(facts: FlowFacts): Finding | undefined {
  const { flow, gaps } = facts;
  const ranked = [...causes(flow), ...effects(facts)];
  const [first, ...others] = ranked.map(([, trouble]) => trouble);
  if (!first) return undefined;
  const stages = flowStages.filter((stage) => gaps[stage]);
  const dropped = Object.values(gaps).flatMap((gap) => (gap === 'all' ? [] : gap));
  const nodes = [...(flow.missing?.names ?? []), ...flow.loopingNodes.values()];
  return {
    kind: 'monitoring-stalled',
    priority: priorities.find((level) => ranked.some(([priority]) => priority === level)),
    facts: { about: 'flow-troubles', troubles: [first, ...others] },
    evidence: {
      cause: first.cause,
      stages,
      ...(dropped.length > 0 && { circuits: [...new Set(dropped)] }),
      ...(nodes.length > 0 && { nodes }),
    },
  };
}
