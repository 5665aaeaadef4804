// Leakage to earth, a tripped RCD, and the insulation resistance from a monitor.
import type { Condition } from '../readings/conditions.js';
import { goodValue } from '../readings/poll.js';
import type { NoHeat } from './no-heat.js';
import type { Scene } from './scene.js';

const FIND_THE_FAULT = "the cable's insulation, its joints and its end seal";

function whatTripped({ activity, circuit }: Scene): string {
  if (activity.tripped) return 'Heatwarden has switched the circuit off for a ground fault';
  if (circuit.points.trip) return 'The ground-fault device has tripped';
  return 'The cable leaked to earth, and its RCD has probably tripped';
}

function tripped(scene: Scene): Condition {
  const limit = scene.limits.leakageTripMa;
  const release = scene.activity.tripped ? " The trip is reset on the circuit's page." : '';
  return {
    kind: 'ground-fault',
    message: `${whatTripped(scene)} (trip level ${scene.show(limit, 'mA')}), so the cable cannot heat.`,
    advice: `Do not reset it until an electrician has tested ${FIND_THE_FAULT}.${release}`,
    evidence: { quantity: 'trip', measured: 1, expected: 0, cause: 'tripped' },
    replaces: scene.heating ? undefined : ['supply-lost'],
  };
}

function leaking(scene: Scene, measured: number): Condition {
  const { leakageWarningMa, leakageTripMa } = scene.limits;
  const atTrip = measured >= leakageTripMa;
  const limit = atTrip ? leakageTripMa : leakageWarningMa;
  const levels = `the warning level is ${scene.show(leakageWarningMa, 'mA')} and the trip level ${scene.show(leakageTripMa, 'mA')}`;
  return {
    kind: 'ground-fault',
    message: `${scene.show(measured, 'mA')} leaks to earth; ${levels}.`,
    advice: atTrip
      ? `The RCD should have tripped. Have an electrician isolate the circuit now, and test the RCD, ${FIND_THE_FAULT}.`
      : `Have an electrician test ${FIND_THE_FAULT} before the RCD trips and the heat is lost.`,
    priority: atTrip ? 'critical' : 'medium',
    evidence: {
      quantity: 'leakage',
      unit: 'mA',
      measured,
      limit,
      cause: atTrip ? 'trip-level' : 'warning-level',
    },
  };
}

export function checkLeakage(scene: Scene, noHeat: NoHeat): void {
  const { verdicts, limits, readings, circuit, memory } = scene;
  const leakageMa = goodValue(readings.leakage);
  if (scene.tripped) {
    memory.leaksAtRest = false;
    verdicts.raise(scene.heating ? tripped(scene) : noHeat.explain(tripped(scene)));
  } else if (leakageMa !== undefined && leakageMa >= limits.leakageWarningMa) {
    const restedSoFar = memory.leaksAtRest || !verdicts.stands('ground-fault');
    memory.leaksAtRest = restedSoFar && scene.heating === false;
    verdicts.raise(leaking(scene, leakageMa));
  } else if (circuit.points.trip && goodValue(readings.trip) === undefined) {
    return;
  } else if (!circuit.points.leakage) {
    verdicts.clear('ground-fault');
  } else if (leakageMa !== undefined) {
    // A cable that is switched off leaks nothing, however wet it is, unless it stays live then.
    const live = memory.leaksAtRest || (scene.heating ?? scene.called ?? leakageMa > 0);
    const low = leakageMa < limits.leakageWarningMa - limits.deadbands.leakageMa;
    if (!low || (!live && verdicts.stands('ground-fault'))) return;
    memory.leakedToTrip = false;
    verdicts.clear('ground-fault');
  }
}

export function checkInsulation(scene: Scene): void {
  const { verdicts, limits, readings, circuit } = scene;
  const measured = goodValue(readings.insulationResistance);
  if (measured === undefined) return;
  const limit = circuit.insulationLimitMohm;
  const bound = readings.insulationResistance?.bound;
  if (bound !== 'below' && measured >= limit * (1 + limits.deadbands.insulation)) {
    verdicts.clear('insulation-resistance-low');
  }
  const low = bound === 'below' ? measured <= limit : bound !== 'above' && measured < limit;
  // Milliamperes to earth are the same fault, further on.
  if (!low || verdicts.holds('ground-fault')) return;
  verdicts.raise({
    kind: 'insulation-resistance-low',
    message: `The insulation resistance is ${bound ? 'under ' : ''}${scene.show(measured, 'MΩ')} where at least ${scene.show(limit, 'MΩ')} is expected.`,
    advice: `Have an electrician test ${FIND_THE_FAULT} for moisture or damage, before the RCD trips.`,
    evidence: { quantity: 'insulationResistance', unit: 'MΩ', measured, limit },
  });
}
