// Plans an installation with every suitable cable, checks each plan, and ranks those that pass.
import { InputError } from '../../input/problems.js';
import { parseInput } from '../../input/validate.js';
import { round, sum } from '../arithmetic.js';
import { candidateCables } from '../candidates.js';
import type { CableType } from '../catalogue/cable-type.js';
import { builtInCatalogue, type Catalogue } from '../catalogue/catalogue.js';
import { checkCircuit, checkZone } from '../check.js';
import { DOORWAY_OUTPUT_W_PER_M2, floorLossWPerM2, requiredFloorOutputWPerM2 } from '../floors.js';
import { contradictions } from '../input/circuit.js';
import {
  requestSchemas,
  type DesignKind,
  type DesignRequest,
  type ParsedRequest,
} from '../input/request.js';
import type { Finding } from '../model.js';
import { expectedPowerW } from '../output.js';
import { heatLossWPerM } from '../pipes/demand.js';
import type { ZoneCircuit } from '../rules/floor.js';
import { sortFindings } from '../rules/review.js';
import { planDoorFrame, planDoorway, planFloor } from './floors.js';
import { billOfMaterials } from './materials.js';
import { planPipe } from './pipes.js';
import type { Plan, Planner, Task } from './plan.js';
import type { DesignOption, DesignResult, ProposedCircuit } from './result.js';
import { siteEntries, siteSnippet } from './snippet.js';
import { summarise } from './summary.js';
import { toTask, type SizingOptions } from './task.js';

const planners: Record<DesignKind, Planner> = {
  pipe: planPipe,
  'hot-water': planPipe,
  drain: planPipe,
  floor: planFloor,
  doorway: planDoorway,
  'door-frame': planDoorFrame,
};

interface Candidate {
  type: CableType;
  plan: Plan;
  findings: Finding[];
}

/** The findings of all of a plan's circuits and zones, each told once. */
function review(plan: Plan, { units }: Task, catalogue: Catalogue): Finding[] {
  const options = { units, catalogue, inZone: true };
  const findings = [
    ...plan.circuits.flatMap(({ design }) => checkCircuit(design, options).findings),
    ...(plan.zones ?? []).flatMap((zone) => checkZone(zone, options).findings),
  ];
  // Points are wired later, and a proposal cannot say anything about them.
  const relevant = findings.filter(({ needs }) => !needs?.some((key) => key.startsWith('points.')));
  return sortFindings([...new Map(relevant.map((each) => [each.message, each])).values()]);
}

function attempt(
  kind: DesignKind,
  task: Task,
  type: CableType,
  catalogue: Catalogue,
): Candidate | string {
  const plan = planners[kind](task, type);
  if (typeof plan === 'string') return plan;
  if (plan.circuits.some(({ design }) => contradictions(design, []).length > 0)) {
    return 'Its circuits would be shorter than the branches: list the pipe in shorter segments.';
  }
  const findings = review(plan, task, catalogue);
  return findings.find(({ severity }) => severity === 'error')?.message ?? { type, plan, findings };
}

function proposed({ id, design }: ZoneCircuit): ProposedCircuit {
  const power = expectedPowerW({ ...design, setpointC: undefined });
  return {
    id,
    length: round(design.cable.lengthM),
    power: round(power, 1),
    current: round(power / design.voltageV),
    breaker: design.breakerA ?? 0,
  };
}

/** Fewest warnings, then lengths known to be sold, then least work, then least power. */
function compare(a: Candidate, b: Candidate): number {
  const criteria = [
    ({ findings }: Candidate) =>
      new Set(findings.filter((each) => each.severity === 'warning').map((each) => each.rule)).size,
    ({ type }: Candidate) => Number(type.technology === 'constant-wattage' && !type.lengths),
    ({ plan }: Candidate) => plan.effort ?? 0,
    ({ plan }: Candidate) => sum(plan.circuits, (circuit) => proposed(circuit).power),
  ];
  return criteria.map((of) => of(a) - of(b)).find((difference) => difference !== 0) ?? 0;
}

const rounded = (value: number | undefined): number | undefined => value && round(value);

function toOption(
  { type, plan, findings }: Candidate,
  rank: number,
  { units }: Task,
): DesignOption {
  const circuits = plan.circuits.map(proposed);
  return {
    rank,
    cable: type.name,
    summary: summarise(plan, type.name, units),
    minimumLength: round(plan.minimumLengthM),
    totalLength: round(sum(circuits, ({ length }) => length)),
    power: round(
      sum(circuits, ({ power }) => power),
      1,
    ),
    circuits,
    layout: plan.layout,
    spacing: rounded(plan.spacingM),
    installedOutput: rounded(plan.installedWPerM2),
    materials: billOfMaterials(plan, units),
    findings,
    snippet: siteSnippet(plan, units),
    entries: siteEntries(plan, units),
  };
}

function demands(kind: DesignKind, { conditions, zone }: Task): Partial<DesignResult> {
  if (kind === 'doorway') return { requiredOutput: DOORWAY_OUTPUT_W_PER_M2.min };
  const disinfectionC = conditions.disinfectionTemperatureC;
  return {
    setpoint: conditions.setpointC,
    heatLoss: rounded(heatLossWPerM(conditions)),
    disinfectionHeatLoss: rounded(disinfectionC && heatLossWPerM(conditions, disinfectionC)),
    calculatedOutput: rounded(floorLossWPerM2(zone)),
    requiredOutput: rounded(requiredFloorOutputWPerM2(zone)),
  };
}

/** For a request that has been through its kind's schema. */
export function sizeParsed(
  kind: DesignKind,
  request: ParsedRequest,
  options: SizingOptions,
): DesignResult {
  const { catalogue = builtInCatalogue } = options;
  const { task, cable } = toTask(kind, request, options);
  const types = cable ? [cable] : candidateCables(task.conditions, catalogue);
  if (types.length === 0) {
    const message = `no ${task.conditions.application} cable in the catalogue is made for ${task.conditions.voltageV} V. Add yours under "cables" in the site file`;
    throw new InputError([{ key: 'voltage', message }]);
  }
  const attempts = types.map((type) => ({ type, outcome: attempt(kind, task, type, catalogue) }));
  const passed = attempts.flatMap(({ outcome }) => (typeof outcome === 'string' ? [] : outcome));
  return {
    kind,
    application: task.conditions.application,
    units: task.units,
    ...demands(kind, task),
    options: passed.sort(compare).map((candidate, index) => toOption(candidate, index + 1, task)),
    rejected: attempts.flatMap(({ type, outcome }) =>
      typeof outcome === 'string' ? { cable: type.name, reason: outcome } : [],
    ),
  };
}

/** For a request that comes from outside, and whose shape is not yet known. */
export function sizeFromInput(
  kind: DesignKind,
  request: unknown,
  options: SizingOptions = {},
): DesignResult {
  return sizeParsed(kind, parseInput<ParsedRequest>(requestSchemas[kind], request), options);
}

/** Ranked designs for a new installation. Throws an InputError that lists the request's mistakes. */
export function sizeInstallation<Kind extends DesignKind>(
  kind: Kind,
  request: DesignRequest<Kind>,
  options?: SizingOptions,
): DesignResult {
  return sizeFromInput(kind, request, options);
}
