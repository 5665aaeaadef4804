// A circuit as the site file has it, value by value. The dashboard's forms use this too.
import { ROUGHLY } from '../design/input/roughly.js';

export type Entry = Record<string, unknown>;
export type Value = string | number | boolean;
/** By dotted key, such as `cable.length`. Undefined takes a value out. */
export type Values = Record<string, Value | undefined>;

/** The keys that take a lone value in place of a mapping, and the key that it stands for. */
const shorthands: Partial<Record<string, string>> = {
  cable: 'cable.type',
  rcd: 'rcd.rating',
  'pipe.insulation': 'pipe.insulation.thickness',
};

function isEntry(value: unknown): value is Entry {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function leaves(value: unknown, key: string): [string, Value][] {
  if (isEntry(value)) {
    return Object.entries(value).flatMap(([inner, each]) =>
      leaves(each, key ? `${key}.${inner}` : inner),
    );
  }
  return typeof value === 'object' || value === undefined
    ? []
    : [[shorthands[key] ?? key, value as Value]];
}

/** Its single values, each under one key however it is written. Lists are left out. */
export function valuesIn(entry: Entry): Values {
  const values: Values = Object.fromEntries(leaves(entry, ''));
  const length = String(values['cable.length']);
  if (!ROUGHLY.test(length)) return values;
  return { ...values, 'cable.length': length.replace(ROUGHLY, ''), 'cable.estimated': true };
}

/** Whether the key lies in a list, of different cables or of a pipe's segments. */
export function isListed(entry: Entry, key: string): boolean {
  let inner: unknown = entry;
  for (const step of key.split('.')) inner = isEntry(inner) ? inner[step] : inner;
  return Array.isArray(inner);
}

function withValue(old: unknown, at: string, rest: readonly string[], value: unknown): unknown {
  const [step, ...deeper] = rest;
  if (step === undefined) return value;
  const lone = shorthands[at]?.slice(at.length + 1);
  if (!isEntry(old) && step === lone && (old !== undefined || at === 'rcd')) return value;
  const before = isEntry(old) ? old : { ...(lone && { [lone]: old }) };
  const changed = withValue(before[step], at ? `${at}.${step}` : step, deeper, value);
  const kept = Object.entries({ ...before, [step]: changed }).filter(
    ([, each]) => each !== undefined,
  );
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

/** A copy with those of `values` that differ. The rest stays as it is written. */
export function withValues(entry: Entry, values: Values): Entry {
  const old = valuesIn(entry);
  const changed = Object.entries(values).filter(
    ([key, value]) => String(value ?? '') !== String(old[key] ?? '') && !isListed(entry, key),
  );
  // "about 50 m" holds two values, so a change of either writes both.
  const pair = ['cable.length', 'cable.estimated'];
  const both = changed.some(([key]) => pair.includes(key)) ? pair : [];
  const now = { ...old, ...values };
  return [...changed.map(([key]) => key), ...both].reduce<Entry>(
    (result, key) => (withValue(result, '', key.split('.'), now[key]) ?? {}) as Entry,
    entry,
  );
}

/** "HT 1.03" becomes "ht-1-03". A label that is an id already stays as it is. */
export function idFrom(label: string): string {
  if (/^[\p{L}\p{N}][\p{L}\p{N}_-]{0,63}$/u.test(label)) return label;
  const words = label.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.join('-').slice(0, 64);
}
