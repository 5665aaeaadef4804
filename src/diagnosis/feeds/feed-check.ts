// The one alarm for a fault on a shared meter whose circuit cannot be told.
import type { Finding } from '../../findings/finding.js';
import { keptDead, priorityIfCold } from '../load-findings.js';
import type { Suspicion } from '../memory.js';
import type { NoHeat } from '../no-heat.js';
import type { Doubt, Scene } from '../scene.js';

function doubtFinding(scene: Scene, doubt: Doubt): Finding {
  const { kind, meter, circuits, unit } = doubt;
  const figure = (value: number): number => Number(value.toPrecision(4));
  const measured = figure(doubt.measured);
  const expected = doubt.isExpectedKnown ? figure(doubt.expected) : undefined;
  const names = circuits.map((id) => scene.site.circuits.get(id)?.name ?? id);
  const mayBeLive = kind === 'stuck-on' && keptDead(scene) !== undefined;
  const quantity = unit === 'W' ? 'power' : 'current';
  return {
    kind,
    priority: kind === 'current-low' ? priorityIfCold(scene, kind) : undefined,
    ...(mayBeLive && { priority: 'critical', harm: true }),
    evidence: { quantity, unit, measured, expected, cause: 'shared-feed', circuits },
    facts: { about: 'one-of-feed', kind, meter, names, unit, measured, expected, mayBeLive },
  };
}

/** Call it after the circuit's own check of its load. */
export function checkFeed(scene: Scene, noHeat: NoHeat): void {
  const { share, memory, findings } = scene;
  if (!share) return;
  const { doubt } = share;
  // The feed went by the call of the poll before, where no point gives it.
  const isUncalled = doubt?.kind === 'circuit-failed' && (!scene.called || scene.activity.selfTest);
  if (doubt && !isUncalled && !scene.imbalance && !findings.isReported(doubt.kind)) {
    findings.withdraw(doubt.kind);
    const suspicion: Suspicion = { kind: doubt.kind, meter: doubt.meter, circuits: doubt.circuits };
    memory.suspicion = suspicion;
    const finding = doubtFinding(scene, doubt);
    findings.report(doubt.kind === 'circuit-failed' ? noHeat.explain(finding) : finding);
    return;
  }
  const { suspicion } = memory;
  if (!suspicion) {
    const isProven = scene.heating && share.isEstimated && share.fits && !scene.imbalance;
    if (!isProven || memory.wrongLoad) return;
    findings.clear('current-low');
    findings.clear('current-high');
    return;
  }
  const isOwn = findings.isReported(suspicion.kind);
  const hasEnded = share.isCleared && !findings.isRaised(suspicion.kind);
  if (!isOwn && share.isCleared) findings.clear(suspicion.kind);
  if (isOwn || hasEnded) memory.suspicion = null;
}
