// Which alarm stands in for which. The checks report all that they see, and only this table
// decides what is left unsaid. Nothing stands in for harm.
import type { AlarmKind } from '../readings/alarm-kinds.js';
import type { Condition } from '../readings/conditions.js';

/** A kind, or only those of its findings that have one of these codes in `evidence.cause`. */
export type Pattern = AlarmKind | { kind: AlarmKind; causes: readonly (string | undefined)[] };

export interface Inhibition {
  cause: readonly Pattern[];
  /**
   * - `explains`: the effect is not raised while a person can see the cause.
   * - `includes`: the effect is another sign of the same fault, so the cause's shelf covers it too.
   * - `replaces`: the fault has changed its form, and the effect's alarm ends in the cause's.
   * - `outlasts`: the same, but only once the effect is seen to be over.
   */
  how: 'explains' | 'includes' | 'replaces' | 'outlasts';
  effect: readonly Pattern[];
  /** The circuit of the effect's floor that has the cause. Otherwise both have one subject. */
  on?: 'main' | 'reserve';
}

const TRIP: Pattern = { kind: 'ground-fault', causes: ['tripped'] };
const NO_CURRENT: Pattern = { kind: 'circuit-failed', causes: ['open-circuit', 'no-current'] };
const ISOLATED: Pattern = { kind: 'circuit-failed', causes: ['isolated'] };
const PHASE_LOST: Pattern = { kind: 'supply-lost', causes: ['phase-lost'] };
const DEAD: Pattern[] = [TRIP, 'circuit-failed', 'supply-lost'];
const WRONG_LOAD: Pattern[] = ['circuit-failed', 'supply-lost', 'current-low', 'current-high'];

/** Cold with a reason of its own, such as a thermostat that does not call, is another fault. */
function cold(cause: 'no-heat' | 'cannot-keep-up'): Pattern[] {
  const causes = [cause, undefined];
  return [
    { kind: 'temperature-low', causes },
    { kind: 'legionella-range', causes },
  ];
}

const COOLED_WATER: Pattern = {
  kind: 'legionella-range',
  causes: ['no-heat', 'cannot-keep-up', 'no-demand', 'held-off', undefined],
};

export const inhibitions: readonly Inhibition[] = [
  { cause: DEAD, how: 'explains', effect: cold('no-heat') },
  { cause: ['current-low', PHASE_LOST], how: 'explains', effect: cold('cannot-keep-up') },
  { cause: ['stuck-on'], how: 'explains', effect: ['temperature-high'] },
  { cause: ['temperature-low'], on: 'main', how: 'explains', effect: ['temperature-low'] },
  { cause: ['stuck-on'], on: 'reserve', how: 'explains', effect: ['reserve-active'] },

  { cause: [TRIP], how: 'includes', effect: ['circuit-failed', 'supply-lost'] },
  { cause: [ISOLATED], how: 'includes', effect: ['supply-lost'] },
  { cause: DEAD, how: 'includes', effect: ['controller-alarm'] },
  {
    cause: ['ground-fault'],
    how: 'includes',
    effect: ['insulation-resistance-low', 'self-test-failed'],
  },
  { cause: [COOLED_WATER], how: 'includes', effect: ['temperature-low'] },

  // A lost supply replaces no wrong current: its return does not mend the cable.
  { cause: [NO_CURRENT], how: 'replaces', effect: ['current-low', 'current-high', 'supply-lost'] },
  { cause: ['current-low'], how: 'replaces', effect: ['circuit-failed', 'current-high'] },
  { cause: ['current-high'], how: 'replaces', effect: ['circuit-failed', 'current-low'] },
  { cause: [TRIP], how: 'replaces', effect: ['supply-lost'] },
  { cause: WRONG_LOAD, how: 'replaces', effect: ['self-test-failed'] },
  // A trip that has been reset is not over while the circuit is still dead.
  { cause: [NO_CURRENT, 'supply-lost'], how: 'outlasts', effect: ['ground-fault'] },
];

type Matched = Pick<Condition, 'kind' | 'evidence'>;

export function matches(patterns: readonly Pattern[], { kind, evidence }: Matched): boolean {
  return patterns.some((pattern) =>
    typeof pattern === 'string'
      ? pattern === kind
      : pattern.kind === kind && pattern.causes.includes(evidence?.cause),
  );
}

/** How the one stands in for the other on one subject, if it does. */
export function inhibitionOf(cause: Matched, effect: Matched): Inhibition['how'] | undefined {
  const fits = (row: Inhibition): boolean =>
    matches(row.cause, cause) && matches(row.effect, effect);
  return inhibitions.find((row) => !row.on && fits(row))?.how;
}
