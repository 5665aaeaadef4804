// Changes to plain data by key path, and the joining of two people's changes.
import { isDeepStrictEqual } from 'node:util';
import { isRecord } from './fields.js';
import { InputError } from './problems.js';
import type { KeyPath } from './validate.js';

/** Sets the key at `path`. Without a value it is removed. In a list, the index past the end appends. */
export interface Edit {
  path: KeyPath;
  value?: unknown;
}

export function entryOf(data: unknown, step: string | number): unknown {
  const holds = typeof data === 'object' && data !== null && Object.hasOwn(data, step);
  return holds ? (data as Record<string, unknown>)[step] : undefined;
}

/** As a file would give it back: without blanks or no-break spaces. */
function tidy(value: unknown): unknown {
  if (typeof value === 'string') return value.replace(/[\u00A0\u202F]/g, ' ');
  if (Array.isArray(value)) return value.map(tidy).filter((item) => item !== undefined);
  if (!isRecord(value)) return value ?? undefined;
  const entries = Object.entries(value).map(([key, entry]) => [key, tidy(entry)] as const);
  return Object.fromEntries(entries.filter(([, entry]) => entry !== undefined));
}

function withEdit(data: unknown, edit: Edit, depth: number): unknown {
  const step = edit.path[depth];
  if (step === undefined) return tidy(edit.value);
  const old = entryOf(data, step);
  const value = withEdit(old, edit, depth + 1);
  if (value === undefined && old === undefined) return data;

  if (Array.isArray(data) || (data === undefined && typeof step === 'number')) {
    const list: unknown[] = Array.isArray(data) ? data : [];
    if (typeof step !== 'number' || step > list.length) {
      const key = edit.path.slice(0, depth).join('.');
      throw new InputError([{ key, message: `is a list, and has no entry "${step}"` }]);
    }
    const changed = value === undefined ? list.toSpliced(step, 1) : list.toSpliced(step, 1, value);
    return changed.length > 0 ? changed : undefined;
  }
  const record = isRecord(data) ? data : {};
  if (value !== undefined) return { ...record, [step]: value };
  const rest = Object.entries(record).filter(([key]) => key !== String(step));
  return rest.length > 0 || depth === 0 ? Object.fromEntries(rest) : undefined;
}

/** What a removal leaves empty goes with it. */
export function applyEdits(data: unknown, edits: readonly Edit[]): unknown {
  return edits.reduce((result, edit) => withEdit(result, edit, 0), data);
}

export function keysOf(...records: unknown[]): string[] {
  return [...new Set(records.flatMap((record) => (isRecord(record) ? Object.keys(record) : [])))];
}

/** A form gives 10 back as "10", and a key with nothing after it is as good as none. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (isRecord(a) && isRecord(b)) {
    return keysOf(a, b).every((key) => isSame(entryOf(a, key), entryOf(b, key)));
  }
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => isSame(item, b[index]));
  }
  const asText = (value: unknown): unknown => (typeof value === 'number' ? String(value) : value);
  return isDeepStrictEqual(asText(a), asText(b));
}

export interface Merged {
  /** Where the two clash, it holds `mine`. */
  data: unknown;
  clashes: KeyPath[];
}

/**
 * Joins two versions that began as `base`. A list counts as one value, and so does an entry that is
 * added or removed. A section only holds entries, so its coming and going is no change of its own.
 */
export function mergeData(
  base: unknown,
  mine: unknown,
  theirs: unknown,
  isSection: (path: KeyPath) => boolean,
): Merged {
  const clashes: KeyPath[] = [];
  function merge(from: unknown, own: unknown, other: unknown, path: KeyPath): unknown {
    if (isSame(from, own) || isSame(own, other)) return other;
    if (isSame(from, other)) return own;
    if (!isSection(path) && ![from, own, other].every(isRecord)) {
      clashes.push(path);
      return own;
    }
    const entries = keysOf(other, own).map((key) => [
      key,
      merge(entryOf(from, key), entryOf(own, key), entryOf(other, key), [...path, key]),
    ]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }
  return { data: merge(base, mine, theirs, []), clashes };
}
