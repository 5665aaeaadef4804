import type { FormValues } from '../ui/form.js';

const BARE_NUMBER = /^[<>≤≥]?\s*[-−+]?[\d.,/ ¼½¾]+$/;

/** A bare number means the unit that its field shows. A unit that was typed is kept. */
export function withUnit(typed: string, unit: string): string {
  return BARE_NUMBER.test(typed.trim()) ? `${typed.trim()} ${unit}` : typed;
}

type Tree = Record<string, unknown>;

/** Field names such as `pipe.insulation.thickness` become nested keys. */
export function nested(values: Record<string, FormValues[string] | boolean>): Tree {
  const tree: Tree = {};
  for (const [name, value] of Object.entries(values)) {
    const keys = name.split('.');
    const leaf = keys.pop() ?? name;
    const branch = keys.reduce((parent, key) => (parent[key] ??= {}) as Tree, tree);
    branch[leaf] = value;
  }
  return tree;
}
