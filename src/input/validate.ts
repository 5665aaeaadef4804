// Runs a schema and words what it finds for the person who wrote the input.
import { z } from 'zod';
import { plural } from '../units/plural.js';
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

const formatNames: Record<string, string> = {
  date: 'a date such as 2026-01-31',
  datetime: 'a time such as 2026-01-31T08:00:00Z',
};

function describeChoice(input: unknown, values: readonly unknown[]): string {
  const choices = values.filter((value) => value !== undefined).map(String);
  if (input === undefined) return `is missing. Choose from: ${choices.join(', ')}`;
  return unknownName('value', typeof input === 'string' ? input : JSON.stringify(input), choices);
}

const countedIn: Record<string, string> = { string: 'character', array: 'item', set: 'item' };

function describeLimit(rule: string, limit: number | bigint, origin: string): string {
  const noun = countedIn[origin];
  if (noun === undefined) return `must be ${rule} ${limit}`;
  if (rule === 'at least' && limit === 1) return 'must not be empty';
  const size = `${rule} ${plural(Number(limit), noun)}`;
  return origin === 'string' ? `must be ${size} long` : `must have ${size}`;
}

/** Every kind of issue gets words here, so that the library's own never reach a person. */
function describe(issue: z.core.$ZodRawIssue): string {
  switch (issue.code) {
    case 'invalid_value':
      return describeChoice(issue.input, issue.values);
    case 'invalid_type': {
      const expected = typeNames[issue.expected] ?? issue.expected;
      return issue.input === undefined ? `is missing: give ${expected}` : `must be ${expected}`;
    }
    case 'too_big': {
      const rule = issue.inclusive === false ? 'less than' : 'at most';
      return describeLimit(issue.exact ? 'exactly' : rule, issue.maximum, issue.origin);
    }
    case 'too_small': {
      const rule = issue.inclusive === false ? 'more than' : 'at least';
      return describeLimit(issue.exact ? 'exactly' : rule, issue.minimum, issue.origin);
    }
    case 'invalid_format':
      return `must be ${formatNames[issue.format] ?? 'written in another form'}`;
    case 'invalid_union':
      if (issue.discriminator && isRecord(issue.input)) {
        const choices: unknown[] = Array.isArray(issue.options) ? issue.options : [];
        return describeChoice(issue.input[issue.discriminator], choices);
      }
      return issue.input === undefined ? 'is missing' : 'is in none of the forms that it may take';
    default:
      return 'is not allowed here';
  }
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
