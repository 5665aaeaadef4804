export interface Named {
  name: string;
  aliases?: readonly string[];
}

/** What is left of a name without case, spacing and punctuation. */
export function nameKey(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** A look-up by name or alias. A name beats an alias, and a later entry an earlier one. */
export function finder<T extends Named>(entries: readonly T[]): (name: string) => T | undefined {
  const byKey = new Map<string, T>();
  for (const entry of entries) entry.aliases?.forEach((alias) => byKey.set(nameKey(alias), entry));
  for (const entry of entries) byKey.set(nameKey(entry.name), entry);
  return (name) => byKey.get(nameKey(name));
}
