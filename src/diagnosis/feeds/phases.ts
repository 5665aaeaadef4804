// What three line currents say of a load's three elements.
import { deltaCurrentsA, type Connection } from '../../design/connection.js';
import type { Imbalance } from '../../findings/feed-facts.js';
import { isLivePhase, type Lines } from '../../readings/parts.js';

const LINES = [0, 1, 2] as const;
/** An element with less than this share of the strongest one's conductance is open. Assumed. */
const OPEN_SHARE = 0.12;

/**
 * The share of its usual conductance under which an element is weak. Until that is learned, the
 * elements are taken to be roughly equal. Self-limiting ones may lie in unlike places. Assumed.
 */
export const WEAK_SHARES = {
  constant: { unlearned: 0.62, learned: 0.8 },
  selfLimiting: { unlearned: 0.58, learned: 0.62 },
  /** Self-limiting cable of which one element may be wet, or cooled by a tap, and another not. */
  splashed: { unlearned: 0.35, learned: 0.42 },
  /** After a person has accepted the load as it is, only an open element is a fault. */
  accepted: 0.12,
};
export const EVEN: Lines = [1, 1, 1];

function mapLines(amount: (line: 0 | 1 | 2) => number): Lines {
  return [amount(0), amount(1), amount(2)];
}

/** A phase whose voltage is lost, or only fed back, is taken to be at the live ones' mean. */
export function livePhasesV(phasesV: Lines | undefined, meanV: number): Lines {
  return mapLines((line) =>
    phasesV && isLivePhase(phasesV[line], phasesV) ? phasesV[line] : meanV,
  );
}

export function lostPhases(phasesV: Lines | undefined): number[] {
  return phasesV ? LINES.filter((line) => !isLivePhase(phasesV[line], phasesV)) : [];
}

/** Each element's conductance over the strongest one's. In a delta, it lies opposite its line. */
export function elementShares(connection: Connection, linesA: Lines, phasesV: Lines): Lines {
  const delta = deltaCurrentsA(linesA);
  const sizes = mapLines((line) => {
    if (connection === 'star') return linesA[line] / phasesV[line];
    if (connection === 'delta') return delta[line];
    // A floating star draws what a delta does whose elements are its own, inverted.
    return LINES.filter((other) => other !== line).reduce(
      (product: number, other) => product * delta[other],
      1,
    );
  });
  const strongest = Math.max(...sizes);
  return mapLines((line) => (strongest > 0 ? sizes[line] / strongest : 0));
}

/** `usual` is how the healthy load is balanced, and an element under `weakShare` of that is weak. */
export function imbalanceOf(
  connection: Connection,
  linesA: Lines,
  phasesV: Lines,
  usual: Lines,
  weakShare: number,
): Imbalance | undefined {
  const dead = LINES.filter((line) => linesA[line] < (OPEN_SHARE / 2) * Math.max(...linesA));
  if (dead.length > 0) return { cause: 'line-dead', lines: dead };
  const measured = elementShares(connection, linesA, phasesV);
  const relative = mapLines((line) => measured[line] / usual[line]);
  const shares = mapLines((line) => relative[line] / Math.max(...relative));
  const weak = LINES.filter((line) => shares[line] < weakShare);
  if (weak.length === 0) return undefined;
  const share = Math.max(...weak.map((line) => shares[line]));
  return { cause: share < OPEN_SHARE ? 'element-open' : 'element-weak', lines: weak, share };
}
