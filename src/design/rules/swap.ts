// Advice to change the cable, tried against the other rules before it is given.
import { exceeds } from '../arithmetic.js';
import { candidateCables } from '../candidates.js';
import type { CableType } from '../catalogue/cable-type.js';
import type { CircuitDesign } from '../model.js';
import { soldLength } from '../output.js';
import { listed, type Review } from './review.js';

const MOST_NAMED = 3;

/** A cable that may not be cut comes in the next length that is sold. */
export function withCable(design: CircuitDesign, type: CableType): CircuitDesign {
  const cable = { ...design.cable, type };
  const lengths = type.technology === 'constant-wattage' && !soldLength(cable) ? type.lengths : [];
  const longer = lengths?.find(({ lengthM }) => exceeds(lengthM, cable.lengthM));
  return { ...design, cable: { ...cable, lengthM: longer?.lengthM ?? cable.lengthM } };
}

/** The new cable's name, with its length if that differs. */
export function swapName(from: CircuitDesign, { cable }: CircuitDesign, review: Review): string {
  const isSame = cable.lengthM === from.cable.lengthM || from.cable.standIn;
  return isSame ? cable.type.name : `${review.show(cable.lengthM, 'm')} of ${cable.type.name}`;
}

/** Advice that names a few of the catalogue's cables that `fit`, and that break no other rule. */
export function useInstead(
  design: CircuitDesign,
  review: Review,
  fit: (type: CableType) => boolean,
): string {
  const fitting = candidateCables(design, review.catalogue).filter(fit);
  const names: string[] = [];
  for (const type of fitting) {
    const changed = withCable(design, type);
    if (review.accepts(changed)) names.push(swapName(design, changed, review));
    if (names.length === MOST_NAMED) break;
  }
  if (names.length > 0) return `use ${listed(names, 'or')}`;
  return fitting.length > 0
    ? 'design the circuit anew, as each cable that is made for this breaks another rule here'
    : 'use a cable that is made for this';
}
