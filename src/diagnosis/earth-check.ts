// Leakage to earth, a tripped RCD, and the insulation resistance from a monitor.
import type { Finding } from '../findings/finding.js';
import { goodValue } from '../readings/poll.js';
import type { NoHeat } from './no-heat.js';
import type { Scene } from './scene.js';

function tripped({ activity, circuit, limits }: Scene): Finding {
  const signal = circuit.points.trip ? 'contact' : 'leakage';
  const seenBy = activity.tripped ? 'control' : signal;
  return {
    kind: 'ground-fault',
    evidence: { quantity: 'trip', measured: 1, expected: 0, cause: 'tripped' },
    facts: { about: 'trip', seenBy, tripMa: limits.leakageTripMa },
  };
}

function leaking({ limits }: Scene, measuredMa: number): Finding {
  const { leakageWarningMa: warningMa, leakageTripMa: tripMa } = limits;
  const atTrip = measuredMa >= tripMa;
  return {
    kind: 'ground-fault',
    priority: atTrip ? 'critical' : 'medium',
    evidence: {
      quantity: 'leakage',
      unit: 'mA',
      measured: measuredMa,
      limit: atTrip ? tripMa : warningMa,
      cause: atTrip ? 'trip-level' : 'warning-level',
    },
    facts: { about: 'leakage', measuredMa, warningMa, tripMa },
  };
}

export function checkLeakage(scene: Scene, noHeat: NoHeat): void {
  const { findings, limits, readings, circuit, memory } = scene;
  const leakageMa = goodValue(readings.leakage);
  if (scene.tripped) {
    memory.leaksAtRest = false;
    findings.report(scene.heating ? tripped(scene) : noHeat.explain(tripped(scene)));
  } else if (leakageMa !== undefined && leakageMa >= limits.leakageWarningMa) {
    const restedSoFar = memory.leaksAtRest || !findings.stands('ground-fault');
    memory.leaksAtRest = restedSoFar && scene.heating === false;
    findings.report(leaking(scene, leakageMa));
  } else if (circuit.points.trip && goodValue(readings.trip) === undefined) {
    return;
  } else if (!circuit.points.leakage) {
    findings.clear('ground-fault');
  } else if (leakageMa !== undefined) {
    // A cable that is switched off leaks nothing, however wet it is, unless it stays live then.
    const live = memory.leaksAtRest || (scene.heating ?? scene.called ?? leakageMa > 0);
    const low = leakageMa < limits.leakageWarningMa - limits.deadbands.leakageMa;
    if (!low || !live) return;
    memory.leakedToTrip = false;
    findings.clear('ground-fault');
  }
}

export function checkInsulation(scene: Scene): void {
  const { findings, limits, readings, circuit } = scene;
  const measured = goodValue(readings.insulationResistance);
  if (measured === undefined) return;
  const limit = circuit.insulationLimitMohm;
  const bound = readings.insulationResistance?.bound;
  if (bound !== 'below' && measured >= limit * (1 + limits.deadbands.insulation)) {
    findings.clear('insulation-resistance-low');
  }
  const low = bound === 'below' ? measured <= limit : bound !== 'above' && measured < limit;
  if (!low) return;
  findings.report({
    kind: 'insulation-resistance-low',
    evidence: { quantity: 'insulationResistance', unit: 'MΩ', measured, limit },
    facts: {
      about: 'low-insulation',
      measuredMohm: measured,
      isUnder: bound === 'below',
      limitMohm: limit,
    },
  });
}
