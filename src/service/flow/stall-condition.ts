// All that is wrong with the flow, as one `monitoring-stalled`.
import { someOf } from '../../lists/some-of.js';
import { priorities, type Condition, type Priority } from '../../readings/conditions.js';
import { formatDuration } from '../../time/durations.js';
import type { FlowState } from './flow-state.js';
import { flowStages, type FlowStage, type Gap } from './stage.js';

const MOST_NAMES = 5;

export interface FlowFacts {
  flow: Readonly<FlowState>;
  gaps: Partial<Record<FlowStage, Gap>>;
  stallMs: number;
}

interface Trouble {
  cause: string;
  priority: Priority;
  message: string;
  advice: string;
}

const quoted = (names: Iterable<string>): string =>
  someOf(
    Array.from(names, (name) => `"${name}"`),
    MOST_NAMES,
  );

/** What Node-RED itself shows. It explains the gaps, so it is said first. */
function causes({ missing, loopingNodes, setAsideAs }: Readonly<FlowState>): Trouble[] {
  const found: Trouble[] = [];
  if (missing) {
    found.push({
      cause: missing.what === 'type' ? 'unknown-node' : 'missing-module',
      priority: 'critical',
      message: `The flow does not run: it needs the ${missing.what === 'type' ? 'node type' : 'module'} ${quoted(missing.names)}, which is not installed.`,
      advice: 'Open the flow editor, and install what is missing or delete its node. Then deploy.',
    });
  }
  if (loopingNodes.size > 0) {
    found.push({
      cause: 'endless-loop',
      priority: 'high',
      message: `An endless loop in the function node ${quoted(loopingNodes.values())} was ended.`,
      advice: "Open the flow editor, and mend or delete that node's code. Then deploy.",
    });
  }
  if (setAsideAs !== undefined) {
    found.push({
      cause: 'flow-hung',
      priority: 'high',
      message:
        'Heatwarden hung while it ran a changed flow, and was restarted. The shipped flow watches the site, and your own nodes do not run.',
      advice: `Your flow is kept in the data folder as node-red/${setAsideAs}. Import it in the flow editor, mend it, and deploy.`,
    });
  }
  return found;
}

/** The paths through the flow, and what a gap in each costs. */
const paths: {
  stages: FlowStage[];
  from: string;
  priority: Priority;
  all: string;
  some: string;
}[] = [
  {
    stages: ['diagnose', 'alarms'],
    from: 'read',
    priority: 'critical',
    all: 'No circuit is being watched',
    some: 'Not being watched',
  },
  {
    stages: ['control', 'write'],
    from: 'read',
    priority: 'high',
    all: 'Switched circuits heat, or not, as they do without their sensors',
    some: 'Not being switched',
  },
  {
    stages: ['history'],
    from: "diagnose's second output",
    priority: 'medium',
    all: 'No history is recorded',
    some: 'Not being recorded',
  },
];

const bypassedNotify: Trouble = {
  cause: 'stage-not-reached',
  priority: 'low',
  message:
    "Alarm events do not reach the flow's notify node. They are sent all the same, as they were raised.",
  advice:
    "Open the flow editor and restore the wire from alarms to notify, then deploy. To choose who is told of what, use the site file's routes.",
};

/** Of each path, only the first gap: the later ones follow from it. */
function effects({ gaps, stallMs }: FlowFacts): Trouble[] {
  const found = paths.flatMap(({ stages, from, priority, all, some }): Trouble[] => {
    const stage = stages.find((name) => gaps[name] === 'all') ?? stages.find((name) => gaps[name]);
    const gap = stage && gaps[stage];
    if (!gap) return [];
    if (gap === 'all') {
      const message = `${all}: no poll has reached the flow's ${stage} node for over ${formatDuration(stallMs)}.`;
      const advice = `Open the flow editor and restore the wires from ${from} to ${stages.join(' to ')}, then deploy.`;
      return [{ cause: 'stage-not-reached', priority, message, advice }];
    }
    const message = `${some}: ${someOf(gap, MOST_NAMES)}, which the flow drops before its ${stage} node.`;
    const advice = `Open the flow editor and let every circuit through to ${stage}, then deploy.`;
    return [{ cause: 'circuits-dropped', priority, message, advice }];
  });
  return gaps.notify ? [...found, bypassedNotify] : found;
}

export function stallCondition(facts: FlowFacts): Condition | undefined {
  const { flow, gaps } = facts;
  const troubles = [...causes(flow), ...effects(facts)];
  const [first] = troubles;
  if (!first) return undefined;
  const stages = flowStages.filter((stage) => gaps[stage]);
  const dropped = Object.values(gaps).flatMap((gap) => (gap === 'all' ? [] : gap));
  const nodes = [...(flow.missing?.names ?? []), ...flow.loopingNodes.values()];
  return {
    kind: 'monitoring-stalled',
    priority: priorities.find((level) => troubles.some(({ priority }) => priority === level)),
    message: troubles.map(({ message }) => message).join(' '),
    advice: first.advice,
    evidence: {
      cause: first.cause,
      stages,
      ...(dropped.length > 0 && { circuits: [...new Set(dropped)] }),
      ...(nodes.length > 0 && { nodes }),
    },
  };
}
