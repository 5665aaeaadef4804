const MOST_NAMES = 8;

/** "a, b and c", or for a long list its first names and a count of the rest. */
export function nameList(names: readonly string[]): string {
  const shown =
    names.length > MOST_NAMES + 1
      ? [...names.slice(0, MOST_NAMES), `${names.length - MOST_NAMES} more`]
      : names;
  return shown.length > 1
    ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1) ?? ''}`
    : shown.join('');
}
