import { distance } from 'fastest-levenshtein';

const MOST_CHOICES_LISTED = 12;

function simplify(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, '');
}

/** The known name that `typed` was most likely meant to be, if any is close. */
export function closestName(typed: string, known: readonly string[]): string | undefined {
  const wanted = simplify(typed);
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(wanted.length / 3)) + 1;
  for (const name of known) {
    const edits = distance(wanted, simplify(name));
    if (edits < bestDistance && edits < wanted.length) {
      best = name;
      bestDistance = edits;
    }
  }
  return best;
}

/** A message for a name that is not among `known`, with the likely fix. */
export function unknownName(what: string, typed: string, known: readonly string[]): string {
  const opening = `unknown ${what} "${typed}".`;
  const closest = closestName(typed, known);
  if (closest !== undefined) return `${opening} Did you mean "${closest}"?`;
  if (known.length === 0) return `${opening} None is defined.`;
  const more = known.length > MOST_CHOICES_LISTED ? ', …' : '';
  return `${opening} Choose from: ${known.slice(0, MOST_CHOICES_LISTED).join(', ')}${more}`;
}
