// Runs a schema and words what it finds for the person who wrote the input.
import { z } from 'zod';
import { isRecord } from './fields.js';
import { InputError } from './problems.js';
import { unknownName } from './suggest.js';

export type KeyPath = readonly (string | number)[];

/** A mistake that is known by its key path, before it is traced to a line. */
export interface Mistake {
  path: KeyPath;
  message: string;
}

export type Validated<T> = { ok: true; value: T } | { ok: false; mistakes: Mistake[] };

const typeNames: Record<string, string> = {
  object: 'a set of keys and values',
  record: 'a set of keys and values',
  array: 'a list',
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
};

function describeChoice(input: unknown, values: readonly unknown[]): string {
  const choices = values.filter((value) => value !== undefined).map(String);
  if (input === undefined) return `is missing. Choose from: ${choices.join(', ')}`;
  return unknownName('value', typeof input === 'string' ? input : JSON.stringify(input), choices);
}

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'invalid_value') return describeChoice(issue.input, issue.values);
  if (issue.code === 'invalid_union' && issue.discriminator && isRecord(issue.input)) {
    const choices: unknown[] = Array.isArray(issue.options) ? issue.options : [];
    return describeChoice(issue.input[issue.discriminator], choices);
  }
  if (issue.code !== 'invalid_type') return undefined;
  const expected = typeNames[issue.expected] ?? issue.expected;
  return issue.input === undefined ? `is missing: give ${expected}` : `must be ${expected}`;
}

/** Of a union's alternatives, the one that got past the input's type is the one that was meant. */
function intendedAlternative(alternatives: z.core.$ZodIssue[][]): z.core.$ZodIssue[] | undefined {
  const wrongType = (issue: z.core.$ZodIssue): boolean =>
    issue.path.length === 0 && (issue.code === 'invalid_type' || issue.code === 'invalid_union');
  const fitting = alternatives.filter((issues) => !issues.some(wrongType));
  return fitting.length === 1 ? fitting[0] : undefined;
}

export function validate<T>(schema: z.ZodType<T>, input: unknown): Validated<T> {
  // A finished issue no longer knows its schema, so the allowed keys are noted on the way.
  const allowedKeys = new WeakMap<string[], string[]>();
  const result = schema.safeParse(input, {
    error: (issue) => {
      if (issue.code === 'unrecognized_keys' && issue.inst instanceof z.ZodObject) {
        allowedKeys.set(issue.keys, Object.keys(issue.inst.shape));
      }
      return describe(issue);
    },
  });
  if (result.success) return { ok: true, value: result.data };

  const toMistakes = (issue: z.core.$ZodIssue, parent: KeyPath): Mistake[] => {
    const path = [...parent, ...(issue.path as KeyPath)];
    if (issue.code === 'unrecognized_keys') {
      const allowed = allowedKeys.get(issue.keys) ?? [];
      return issue.keys.map((key) => ({
        path: [...path, key],
        message: unknownName('key', key, allowed),
      }));
    }
    const intended = issue.code === 'invalid_union' ? intendedAlternative(issue.errors) : undefined;
    return (
      intended?.flatMap((inner) => toMistakes(inner, path)) ?? [{ path, message: issue.message }]
    );
  };
  return { ok: false, mistakes: result.error.issues.flatMap((issue) => toMistakes(issue, [])) };
}

/** The checked value, or an InputError that lists every mistake by its key. */
export function parseInput<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = validate(schema, input);
  if (result.ok) return result.value;
  throw new InputError(
    result.mistakes.map(({ path, message }) => ({ key: path.join('.'), message })),
  );
}
