// The `cable` key: whatever is known of the cables on a circuit, which may be nothing.
import { z } from 'zod';
import { plainNumber, quantity, typedField } from '../../input/fields.js';
import type { KeyPath, Mistake } from '../../input/validate.js';
import { formatQuantity, type UnitSystem } from '../../units/format.js';
import type { CableType } from '../catalogue/cable-type.js';
import type { Catalogue } from '../catalogue/catalogue.js';
import { versionFor } from '../catalogue/recognise.js';
import type { DescribedCable, Installation } from '../model.js';
import { outputWPerM } from '../output.js';
import { ROUGHLY } from './roughly.js';
import * as value from './values.js';

const WITHOUT_A_TYPE =
  ' For another cable, give its power, add it under cables, or leave the type out.';
const MOST_KINDS = 20;
/** A label that is further than this from type and length belongs to another cable. */
const LABEL_DOUBT = 0.25;
/** No heating cable lies outside these. Beyond them, W and kW have been mixed up. */
const POSSIBLE_W_PER_M = { min: 1, max: 500 };

const length = typedField('a length, such as "50 m" or "about 50 m"', (input) => {
  const estimated = ROUGHLY.test(String(input));
  const parsed = value.length.safeParse(estimated ? String(input).replace(ROUGHLY, '') : input);
  return parsed.success
    ? { ok: true, value: { lengthM: parsed.data, estimated } }
    : { ok: false, reason: parsed.error.issues[0]?.message ?? 'must be a length' };
});

const sizeFields = {
  technology: z.enum(['constant-wattage', 'self-limiting']).optional(),
  length: length.optional(),
  estimated: z.boolean().optional(),
  power: quantity('W', { min: 1, max: 1e6 }).optional(),
  count: plainNumber({ whole: true, min: 1, max: 1000 }).optional(),
};

type Given = z.output<z.ZodObject<typeof sizeFields>> & { type?: CableType };

function described(given: Given): DescribedCable {
  return {
    type: given.type,
    technology: given.technology ?? given.type?.technology,
    lengthM: given.length?.lengthM,
    estimated: given.estimated === true || given.length?.estimated === true,
    powerW: given.power,
    count: given.count ?? 1,
  };
}

/** One cable, its type's name alone, or a list of different ones. */
export function cablesField(catalogue: Catalogue): z.ZodType<DescribedCable[] | undefined> {
  const type = value.cableType(catalogue, WITHOUT_A_TYPE);
  const byKeys = z.strictObject({ type: type.optional(), ...sizeFields });
  const byName = type.transform((named): Given => ({ type: named }));
  const error = 'must be the name of a cable, or keys such as type, length and power';
  const list = z
    .array(z.union([byKeys, byName], { error }))
    .min(1, 'must not be empty: leave it out if nothing is known')
    .max(MOST_KINDS, `must list at most ${MOST_KINDS} cables: give count for identical ones`);
  return z
    .union([byKeys, byName, list], { error })
    .transform((given) => [given].flat().map(described))
    .optional();
}

/** A label and a length give the rating that the name left unverified. */
function confirmed(type: CableType, { powerW, lengthM, estimated }: DescribedCable): CableType {
  if (!type.unverified || powerW === undefined || lengthM === undefined || estimated) return type;
  const rating = { unverified: false, ratedOutputWPerM: powerW / lengthM };
  if (type.technology === 'constant-wattage')
    return { ...type, ...rating, resistanceOhmPerM: undefined };
  const curve = [{ temperatureC: type.ratedAtC, outputWPerM: rating.ratedOutputWPerM }];
  return { ...type, ...rating, curve };
}

export function asInstalled(cables: readonly DescribedCable[], voltageV: number): DescribedCable[] {
  return cables.map((cable) => ({
    ...cable,
    type: cable.type && confirmed(versionFor(cable.type, voltageV), cable),
  }));
}

/** One type in a given length is a `cable`. Whatever more or less is known needs `cables`. */
export function cableKeys(cables: DescribedCable[]): Pick<Installation, 'cable' | 'cables'> {
  const [only, other] = cables;
  if (!only?.type || only.lengthM === undefined || other) return { cable: undefined, cables };
  const { type, lengthM, count, estimated, powerW } = only;
  const isPlain = !estimated && powerW === undefined;
  return { cable: { type, lengthM, count }, cables: isPlain ? undefined : cables };
}

type Slip = [key: string, message: string] | undefined;

function slipIn(cable: DescribedCable, voltageV: number, units?: UnitSystem): Slip {
  const { type, technology, lengthM, powerW, estimated } = cable;
  if (type && technology !== type.technology) {
    return ['technology', `${type.name} is a ${type.technology} cable: leave technology out`];
  }
  if (estimated && lengthM === undefined && powerW === undefined) {
    return ['estimated', 'needs a length or a power that is estimated'];
  }
  if (lengthM === undefined || powerW === undefined) return undefined;
  const [power, metres] = [formatQuantity(powerW, 'W'), formatQuantity(lengthM, 'm', units)];
  const perM = powerW / lengthM;
  if (perM < POSSIBLE_W_PER_M.min || perM > POSSIBLE_W_PER_M.max) {
    const output = formatQuantity(perM, 'W/m', units, 2);
    return [
      'power',
      `${power} over ${metres} is ${output}, which no heating cable gives: check both units`,
    ];
  }
  if (!type || type.unverified || estimated) return undefined;
  const fits = [voltageV, type.ratedVoltageV].some(
    (atV) => Math.abs(perM / outputWPerM({ type, lengthM }, atV) - 1) <= LABEL_DOUBT,
  );
  if (fits) return undefined;
  const rated = formatQuantity(outputWPerM({ type, lengthM }, voltageV) * lengthM, 'W');
  return [
    'power',
    `${metres} of ${type.name} gives ${rated}, not ${power}: correct one of them, or leave it out. The power is that of one cable`,
  ];
}

/** Values that are each possible, but not together. */
export function cableContradictions(
  cables: readonly DescribedCable[],
  { voltageV, units }: { voltageV: number; units?: UnitSystem },
  path: KeyPath,
): Mistake[] {
  return cables.flatMap((cable, index) => {
    const slip = slipIn(cable, voltageV, units);
    const place = cables.length > 1 ? [...path, 'cable', index] : [...path, 'cable'];
    return slip ? [{ path: [...place, slip[0]], message: slip[1] }] : [];
  });
}
