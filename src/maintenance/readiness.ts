// Are we ready for winter? Missing evidence is never "ready".
import { applicationOf } from '../applications/index.js';
import type { Circuit, Site } from '../site/model.js';
import { localDate } from './calendar.js';
import {
  readinessStatuses,
  type CircuitReadiness,
  type Readiness,
  type ReadinessStatus,
} from './model.js';
import { lastInspection } from './standing.js';
import { lastProvenOn, tasksOf, type CircuitEvidence, type RatedTask } from './tasks.js';
import { isDrifting } from './trend.js';

export interface AssessedCircuit {
  evidence: CircuitEvidence;
  readiness: CircuitReadiness;
  tasks: RatedTask[];
}

function consequenceOf({ design }: Circuit): number {
  const savesLives = design.medium === 'sprinkler' || design.use === 'safety-shower';
  return savesLives ? 0.9 : applicationOf(design).consequence;
}

function worstOf(items: readonly { status: ReadinessStatus }[]): ReadinessStatus {
  const found = readinessStatuses.find((status) => items.some((each) => each.status === status));
  return found ?? 'ready';
}

export function assessCircuit(
  evidence: CircuitEvidence,
  site: Site,
  nowMs: number,
): AssessedCircuit {
  const { circuit, inspections, insulation, due } = evidence;
  const tasks = tasksOf(evidence, site, nowMs).map((task) => ({
    ...task,
    risk: task.risk + consequenceOf(circuit),
  }));
  const trends = [insulation.inspections, insulation.monitor];
  const trend = trends.find(isDrifting) ?? trends.find((each) => each?.status === 'steady');
  const readiness: CircuitReadiness = {
    id: circuit.id,
    name: circuit.name,
    location: circuit.location ?? null,
    application: circuit.design.application,
    status: worstOf(tasks),
    lastProvenOn: lastProvenOn(evidence, site.timezone),
    lastInspection: lastInspection(inspections, circuit),
    due,
    trend: trend?.status ?? 'too-few',
    waived: evidence.designFindings.flatMap(({ rule, severity, message, waived }) =>
      waived === undefined || severity === 'info' ? [] : { rule, message, reason: waived },
    ),
  };
  return { evidence, readiness, tasks };
}

export function riskiestFirst(assessed: readonly AssessedCircuit[]): AssessedCircuit[] {
  return assessed.toSorted((a, b) => (b.tasks[0]?.risk ?? 0) - (a.tasks[0]?.risk ?? 0));
}

/** It speaks of `circuits` alone, which may be only some of the site's. */
function summaryOf(
  counts: Readiness['counts'],
  circuits: readonly CircuitReadiness[],
  site: Site,
): string {
  const { 'not-ready': notReady, unproven, 'needs-attention': attention } = counts;
  const total = circuits.length;
  const only = total === 1 ? circuits[0]?.name : undefined;
  const kind = total < site.circuits.size ? 'chosen circuit' : 'circuit';
  const of = (count: number): string =>
    only ? `${only} is` : `${count} of ${total} ${kind}s ${count === 1 ? 'is' : 'are'}`;
  if (total === 0) return 'Unknown: the site has no circuits.';
  if (notReady > 0) {
    return `No: ${of(notReady)} not ready${unproven > 0 ? `, and ${unproven} unproven` : ''}.`;
  }
  if (unproven > 0) return `Not proven: ${of(unproven)} without recent evidence.`;
  if (attention > 0) return `Nearly: ${of(attention)} in need of attention.`;
  return `Yes: ${only ?? `every ${kind}`} has passed its inspection and has been seen heating.`;
}

export function siteReadiness(
  assessed: readonly AssessedCircuit[],
  site: Site,
  nowMs: number,
): Readiness {
  const circuits = riskiestFirst(assessed).map(({ readiness }) => readiness);
  const counts = { 'not-ready': 0, unproven: 0, 'needs-attention': 0, ready: 0 };
  for (const { status } of circuits) counts[status]++;
  const workList = assessed
    .flatMap(({ readiness, tasks }) => tasks.map((task) => ({ readiness, task })))
    .sort((a, b) => b.task.risk - a.task.risk)
    .map(({ readiness: { id, name }, task: { status, code, finding, action } }) => ({
      circuit: id,
      name,
      status,
      code,
      finding,
      action,
    }));
  return {
    date: localDate(nowMs, site.timezone),
    status: circuits.length > 0 ? worstOf(circuits) : 'unproven',
    summary: summaryOf(counts, circuits, site),
    counts,
    workList,
    circuits,
  };
}
