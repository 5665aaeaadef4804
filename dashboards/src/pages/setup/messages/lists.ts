// Keys that take one value or a list of them.
import type { Edit, SiteSettings } from '../../../api/types.js';
import { valueAt, type KeyPath } from '../../../site-edit/settings.js';

export function asList(value: unknown): unknown[] {
  return value === undefined ? [] : [value].flat();
}

export function wordsAt(settings: SiteSettings, path: KeyPath): string[] {
  return asList(valueAt(settings, path)).map(String);
}

/** Sets the list, unless it holds the same already. Text is cut at its commas. */
export function listEdit(
  settings: SiteSettings,
  path: KeyPath,
  given: string | string[] = [],
): Edit[] {
  const items = (typeof given === 'string' ? given.split(/[,;]/) : given)
    .map((item) => item.trim())
    .filter(Boolean);
  const isSame = items.toSorted().join() === wordsAt(settings, path).toSorted().join();
  return isSame ? [] : [{ path, value: items.length > 0 ? items : undefined }];
}
