type Fields = Record<string, unknown>;

/** Whether two pieces of JSON data are equal. It is many times quicker than `isDeepStrictEqual`. */
export function sameData(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a) || Array.isArray(b)) {
    if (!Array.isArray(a) || !Array.isArray(b) || a.length !== b.length) return false;
    return a.every((item, index) => sameData(item, b[index]));
  }
  for (const key in a) if (!sameData((a as Fields)[key], (b as Fields)[key])) return false;
  for (const key in b) if (!(key in a)) return false;
  return true;
}
