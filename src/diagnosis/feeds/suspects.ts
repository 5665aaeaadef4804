// Which circuit carries the alarm for a fault on a shared meter that cannot be placed.
import { keptDead } from '../load-findings.js';
import type { DoubtKind } from '../memory.js';
import { fits, has, setOf, sizeOf, sumOver, type Conclusion, type Moment } from './accounts.js';
import type { Member, Use } from './member.js';

const kinds = {
  dead: 'circuit-failed',
  low: 'current-low',
  high: 'current-high',
  welded: 'stuck-on',
} as const;

interface Blame extends Conclusion {
  /** Those whose share is measured. Their own checks judge them. */
  measured: number;
}

/** The one that has the alarm already, and else the one with the most at stake. */
function speakerOf(suspects: readonly Member[], kind: DoubtKind): Member | undefined {
  const rank = ({ watch: { scene } }: Member): number => {
    if (kind === 'stuck-on' && keptDead(scene)) return -2;
    if (scene.memory.suspicion?.kind === kind || scene.findings.stands(kind)) return -1;
    return scene.application.canBurst ? 0 : 1;
  };
  const coldness = ({ watch }: Member): number => watch.scene.temperatureC ?? 0;
  return suspects.toSorted((a, b) => rank(a) - rank(b) || coldness(a) - coldness(b))[0];
}

/** Whether the circuit that has an alarm in the name of several is shown not to be the one. */
function isCleared(members: readonly Member[], index: number, blame: Blame): boolean {
  const suspicion = members[index]?.watch.scene.memory.suspicion;
  if (!suspicion) return false;
  if (suspicion.kind === 'circuit-failed')
    return !blame.likely.some(({ dead }) => has(dead, index));
  if (suspicion.kind === 'stuck-on') return !blame.likely.some(({ welded }) => has(welded, index));
  const suspects = members.filter(({ id }) => suspicion.circuits.includes(id));
  const isAnothers = suspects.some(
    (other) => other !== members[index] && other.watch.scene.memory.wrongLoad !== null,
  );
  const all = setOf(members, (member) => suspects.includes(member));
  return isAnothers || blame.likely.every((one) => fits(one) && (one.on & all) === all);
}

export function assignDoubt(
  point: string,
  uses: readonly Use[],
  { drawers, totalA, offA }: Moment,
  blame: Blame,
  perAmp: number,
): void {
  const members = uses.map(({ member }) => member);
  const called = setOf(drawers, (one) => one.called === true);
  const asked = setOf(members, (member) => member.called === true);
  const isAllDead = totalA <= offA[0] && sizeOf(asked | (blame.likely[0]?.dead ?? 0)) > 1;
  for (const [index, { share, watch }] of members.entries()) {
    if (isAllDead) share.deadFeed = point;
    if (watch.scene.memory.suspicion?.meter === point)
      share.isCleared = isCleared(members, index, blame);
  }
  const { doubt, measured } = blame;
  if (!doubt) return;
  const isOwnFault = members.some(({ readings, meter }, index) => {
    const drawnA = (readings[meter ?? 'current']?.value ?? 0) / perAmp;
    const { minA = 0, maxA = Infinity } = drawers[index] ?? {};
    return has(measured, index) && (drawnA < minA || drawnA > maxA);
  });
  const suspects = members.filter((_, index) => has(doubt.suspects & ~measured, index));
  const kind = kinds[doubt.trouble];
  const speaker = isOwnFault ? undefined : speakerOf(suspects, kind);
  if (!speaker) return;
  const wanted = doubt.trouble === 'dead' || doubt.trouble === 'welded' ? called : 0;
  const expected =
    wanted | ((blame.likely[0]?.on ?? 0) & ~setOf(drawers, (one) => one.called === false));
  speaker.share.doubt ??= {
    kind,
    meter: point,
    circuits: suspects.map(({ id }) => id),
    unit: uses[0]?.role === 'power' ? 'W' : 'A',
    measured: totalA * perAmp,
    expected: perAmp * sumOver(drawers, expected, ({ valueA }) => valueA),
    isExpectedKnown: members.every(
      ({ watch }, index) => !has(expected, index) || watch.load.expected.minA > 0,
    ),
  };
}
