// A device profile: a data file that describes one model's points.
import { z } from 'zod';
import { byId, isRecord, plainNumber, text, type Typed } from '../input/fields.js';
import { InputError } from '../input/problems.js';
import { unknownName } from '../input/suggest.js';
import { MEGABYTE, readUserText } from '../input/text-file.js';
import { validate, type KeyPath, type Mistake, type Validated } from '../input/validate.js';
import { failWith, parseYaml, readYaml, type YamlDocument } from '../input/yaml-document.js';
import { findUnit } from '../units/units.js';
import {
  defaultLimits,
  layoutMistakes,
  limitsSchema,
  readPoints,
  watchdogSchema,
  withLimits,
  type PointSet,
} from './layout.js';
import type { RequestLimits, Watchdog } from './model.js';
import { addressField, oneOrMore } from './point-schema.js';

const choice = z.union([z.string(), z.number()], { error: 'must be text or a number' });

const parameterSchema = z.strictObject({
  description: text(500),
  choices: z.array(choice).min(1).optional(),
  min: plainNumber().optional(),
  max: plainNumber().optional(),
  default: choice.optional(),
});
export type Parameter = z.infer<typeof parameterSchema>;

/** The registers in which a model names itself: one of some codes, or a character in each. */
const identitySchema = z
  .strictObject({
    table: z.enum(['input', 'holding']),
    address: addressField,
    is: oneOrMore(plainNumber({ whole: true, min: 0, max: 0xffff })).optional(),
    text: text(40).optional(),
  })
  .refine(({ is, text: name }) => !is !== !name, 'needs either "is" or "text"');
export type Identity = z.infer<typeof identitySchema>;

const profileSchema = z.strictObject({
  name: text(),
  /** Where the facts come from, and whether they were tried on hardware. */
  source: text(1000).optional(),
  notes: z.array(text(1000)).default([]),
  identity: identitySchema.optional(),
  parameters: byId(parameterSchema).default(new Map()),
  limits: limitsSchema.optional(),
  watchdog: watchdogSchema.optional(),
  points: z.record(z.string(), z.unknown()),
});

export interface Profile extends z.infer<typeof profileSchema> {
  document: YamlDocument;
}

/** A profile with its parameters filled in. */
export interface Layout extends Pick<PointSet, 'points' | 'written'> {
  limits: RequestLimits;
  watchdog?: Watchdog;
}

export function readProfile(file: string): Profile {
  const document = readYaml(readUserText(file, MEGABYTE), file);
  if (!isRecord(document.data)) {
    throw new InputError([{ file, message: 'this is not a profile: it needs a name and points' }]);
  }
  return { ...parseYaml(document, profileSchema), document };
}

function matches(option: Typed, given: Typed): boolean {
  if (typeof option === 'number') return plainNumber().safeParse(given).data === option;
  const unit = findUnit(option);
  return option === given || (unit !== undefined && unit === findUnit(String(given)));
}

function readParameter(parameter: Parameter, given: unknown): Validated<Typed> {
  const { choices, description, min, max } = parameter;
  const refuse = (message: string): Validated<Typed> => ({
    ok: false,
    mistakes: [{ path: [], message }],
  });
  const value = given ?? parameter.default;
  const options = choices ? ` Choose from: ${choices.join(', ')}` : '';
  if (value === undefined) return refuse(`is missing. ${description}${options}`);
  if (!choices) return validate(plainNumber({ min, max }), value);
  const typed = choice.safeParse(value).data ?? '';
  const chosen = choices.find((option) => matches(option, typed));
  if (chosen !== undefined) return { ok: true, value: chosen };
  return refuse(`cannot be ${JSON.stringify(value)}.${options}`);
}

/** The value of each parameter. Mistakes are given by the parameter's name. */
export function readParameters(
  profile: Profile,
  given: Record<string, unknown>,
): Validated<Map<string, Typed>> {
  const known = [...profile.parameters.keys()];
  const mistakes: Mistake[] = Object.keys(given)
    .filter((name) => !profile.parameters.has(name))
    .map((name) => ({ path: [name], message: unknownName('parameter', name, known) }));
  const values = new Map<string, Typed>();
  for (const [name, parameter] of profile.parameters) {
    const result = readParameter(parameter, Object.hasOwn(given, name) ? given[name] : undefined);
    if (result.ok) values.set(name, result.value);
    else mistakes.push(...result.mistakes.map(({ message }) => ({ path: [name], message })));
  }
  return mistakes.length > 0 ? { ok: false, mistakes } : { ok: true, value: values };
}

const placeholder = z.strictObject({ parameter: z.string(), plus: z.number().optional() });

/** Puts the parameters' values where the points say `{ parameter: name }`. */
function fillIn(profile: Profile, values: Map<string, Typed>): Record<string, unknown> {
  const fill = (node: unknown, path: KeyPath): unknown => {
    if (Array.isArray(node)) return node.map((item, index) => fill(item, [...path, index]));
    if (!isRecord(node)) return node;
    const slot = 'parameter' in node ? placeholder.safeParse(node).data : undefined;
    if (!slot) {
      const entries = Object.entries(node).map(([key, item]) => [key, fill(item, [...path, key])]);
      return Object.fromEntries(entries);
    }
    const value = values.get(slot.parameter);
    if (value !== undefined) return slot.plus === undefined ? value : Number(value) + slot.plus;
    const message = unknownName('parameter', slot.parameter, [...values.keys()]);
    return failWith(profile.document, [{ path, message }]);
  };
  return fill(profile.points, ['points']) as Record<string, unknown>;
}

/** Throws an InputError, with lines in the profile's file, if the points are not valid. */
export function layoutOf(profile: Profile, values: Map<string, Typed>): Layout {
  const { points, written, mistakes } = readPoints(fillIn(profile, values));
  const limits = withLimits(defaultLimits, profile.limits);
  if (mistakes.length === 0) mistakes.push(...layoutMistakes(points, limits, profile.watchdog));
  if (mistakes.length > 0) failWith(profile.document, mistakes);
  return { points, written, limits, watchdog: profile.watchdog };
}
