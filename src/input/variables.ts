// `${NAME}` in a user's file stands for an environment variable.
import { isRecord } from './fields.js';
import type { KeyPath } from './validate.js';

export const VARIABLE = /\$\{(\w+)\}/g;

export interface VariableUse {
  name: string;
  path: KeyPath;
}

export function variablesIn(text: string): string[] {
  return [...new Set(Array.from(text.matchAll(VARIABLE), ([, name = '']) => name))];
}

/** Where `data` still holds one of the variables as written, in a value or a key. */
export function usesOf(names: readonly string[], data: unknown, path: KeyPath = []): VariableUse[] {
  if (typeof data === 'string') {
    const held = names.filter((name) => data.includes(`\${${name}}`));
    return held.map((name) => ({ name, path }));
  }
  if (!isRecord(data) && !Array.isArray(data)) return [];
  return Object.entries(data).flatMap(([key, value]) => {
    const inner = [...path, key];
    return [...usesOf(names, key, inner), ...usesOf(names, value, inner)];
  });
}

export function unsetMessage(name: string, advice = 'Set it, or write the value here.'): string {
  return `the environment variable ${name} is not set. ${advice}`;
}
