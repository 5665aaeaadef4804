// The single values of a design, as people write them.
import { z } from 'zod';
import { plainNumber, quantity, text, typedField, type Typed } from '../../input/fields.js';
import { closestName, unknownName } from '../../input/suggest.js';
import { parseQuantity } from '../../units/quantity.js';
import type { CableType } from '../catalogue/cable-type.js';
import type { Catalogue } from '../catalogue/catalogue.js';
import type { Named } from '../catalogue/names.js';
import {
  findInsulationMaterial,
  insulationMaterials,
  STANDARD_CONDUCTIVITY_W_PER_MK,
} from '../catalogue/pipes.js';
import { recognisedNames } from '../catalogue/recognise.js';
import { findThermostat, thermostats } from '../catalogue/thermostats.js';
import type { Insulation, RcdDesign, ThermostatDesign } from '../model.js';

export const temperature = quantity('°C', { min: -100, max: 300 });
export const length = quantity('m', { min: 0.01, max: 100_000 });
export const area = quantity('m²', { min: 0.01, max: 1_000_000 });
export const spacing = quantity('m', { min: 0.01, max: 5, bare: 'cm' });
export const voltage = quantity('V', { min: 5, max: 1000 });
export const current = quantity('A', { min: 0.5, max: 1000 });
export const conductivity = quantity('W/(m·K)', { min: 0.001, max: 500 });
export const count = plainNumber({ whole: true, min: 0, max: 10_000 });

/** A length that is usually written in millimetres or inches, in metres. */
export function smallLength(maxMm: number): z.ZodType<number, Typed> {
  return quantity('mm', { min: 1, max: maxMm }).transform((mm) => mm / 1000);
}

function named<T extends Named>(
  what: string,
  entries: readonly Named[],
  find: (name: string) => T | undefined,
  wayOut = '',
): z.ZodType<T, Typed> {
  const names = entries.map((entry) => entry.name);
  return typedField(`the name of a ${what}, such as "${names[0] ?? ''}"`, (input) => {
    const value = find(String(input));
    if (value) return { ok: true, value };
    const isTypo = closestName(String(input), names) !== undefined;
    return { ok: false, reason: unknownName(what, String(input), names) + (isTypo ? '' : wayOut) };
  });
}

export function cableType(catalogue: Catalogue, wayOut?: string): z.ZodType<CableType, Typed> {
  const others = recognisedNames.map((name) => ({ name }));
  return named('cable', [...catalogue.cables, ...others], catalogue.findCable, wayOut);
}

const insulationKeys = z
  .strictObject({
    thickness: smallLength(2000),
    conductivity: conductivity.optional(),
    material: named('material', insulationMaterials, findInsulationMaterial).optional(),
  })
  .transform((given): Insulation => ({
    thicknessM: given.thickness,
    conductivityWPerMK:
      given.conductivity ?? given.material?.conductivityWPerMK ?? STANDARD_CONDUCTIVITY_W_PER_MK,
  }));

/** A lone value is the thickness. */
export const insulation = z.preprocess(
  (given: Typed | z.input<typeof insulationKeys> | undefined) =>
    typeof given === 'object' ? given : { thickness: given },
  insulationKeys,
);

/** "16 A", or with its characteristic as printed on the breaker, "C16". */
export const breaker = typedField('a current, such as "16 A" or "C16"', (input) => {
  const [, curve, rating = ''] = /^\s*([BCDKZ](?=\s*\d))?(.*)$/is.exec(String(input)) ?? [];
  const parsed = parseQuantity(rating, 'A');
  if (!parsed.ok) return parsed;
  if (parsed.value < 0.5 || parsed.value > 1000) {
    return { ok: false, reason: `must be between 0.5 A and 1000 A, not ${parsed.value} A` };
  }
  return { ok: true, value: { ratedA: parsed.value, curve: curve?.toUpperCase() } };
});

const isNone = (value: unknown): boolean =>
  value === false || (typeof value === 'string' && value.trim().toLowerCase() === 'none');

/** Lets `none` stand for `{ fitted: false }`, and a lone value for `{ [key]: value }`. */
function shorthandFor(key: string): (value: unknown) => unknown {
  return (value) => {
    if (isNone(value)) return { fitted: false };
    return typeof value === 'string' || typeof value === 'number' ? { [key]: value } : value;
  };
}

export const thermostatType = named('thermostat', thermostats, findThermostat);

export const thermostat = z.preprocess(
  shorthandFor('type'),
  z
    .strictObject({
      fitted: z.boolean().default(true),
      type: thermostatType.optional(),
      rating: current.optional(),
      sensor: z.enum(['pipe', 'floor', 'air']).optional(),
      contactor: z.boolean().default(false),
    })
    .transform(({ rating, ...rest }): ThermostatDesign => ({ ...rest, ratedA: rating })),
);

export const rcd = z.preprocess(
  shorthandFor('rating'),
  z
    .strictObject({
      fitted: z.boolean().default(true),
      rating: quantity('mA', { above: 0, max: 30_000 }).optional(),
      name: text(64).optional(),
    })
    .transform(({ rating, ...rest }): RcdDesign => ({ ...rest, ratedMa: rating })),
);
