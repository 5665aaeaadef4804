// The site file as data, for filling forms and for turning them into edits.
import type { Edit, SiteSettings } from '../api/types.js';
import { useResource, type Resource } from '../api/use-resource.js';
import type { FormValues } from '../ui/form.js';

export type KeyPath = Edit['path'];

/** For admins only. It follows each change of the site file, whoever made it. */
export function useSiteSettings(): Resource<SiteSettings> {
  return useResource<SiteSettings>('site/settings');
}

export function valueAt({ data }: SiteSettings, path: KeyPath): unknown {
  return path.reduce<unknown>((inner, step) => {
    const holds = typeof inner === 'object' && inner !== null && Object.hasOwn(inner, step);
    return holds ? (inner as Record<string, unknown>)[step] : undefined;
  }, data);
}

/** A value as it is written, such as "52 m", for a field's `initial`. A list has commas. */
export function textAt(settings: SiteSettings, path: KeyPath): string | undefined {
  const items = [valueAt(settings, path)].flat();
  const isPlain = items.every((item) => item !== undefined && typeof item !== 'object');
  return isPlain ? items.join(', ') : undefined;
}

/** The ids in a section, such as `['circuits']`. */
export function idsAt(settings: SiteSettings, path: KeyPath): string[] {
  const section = valueAt(settings, path);
  return typeof section === 'object' && section !== null ? Object.keys(section) : [];
}

/** One edit for each field, whose name is its key below `at`: `cable.length`. An empty one removes it. */
export function fieldEdits(at: KeyPath, names: readonly string[], values: FormValues): Edit[] {
  return names.map((name) => {
    const value = values[name]?.trim();
    return { path: [...at, ...name.split('.')], value: value === '' ? undefined : value };
  });
}

/** An id made from a name, which is none of `taken`. */
export function freeId(name: string, taken: readonly string[], fallback = 'new'): string {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [fallback];
  const stem = words.join('-').slice(0, 56).replace(/-$/, '');
  let id = stem;
  for (let number = 2; taken.includes(id); number++) id = `${stem}-${number}`;
  return id;
}
