// A point as it is written in a site file or a profile.
import { z } from 'zod';
import { plainNumber, quantity, text, typedField } from '../input/fields.js';
import type { Parsed } from '../units/quantity.js';
import { convert, dimensionOf, findUnit, type Unit } from '../units/units.js';
import { numberingHint } from './hints.js';
import {
  byteOrders,
  isBitTable,
  statusMeanings,
  tables,
  typeWidths,
  type PointDefinition,
  type ValueType,
} from './model.js';

export const LAST_ADDRESS = 0xffff;
const REGISTER_KEYS = [
  'type',
  'order',
  'bit',
  'scale',
  'offset',
  'unit',
  'invalid',
  'ntc',
] as const;

export const addressField = plainNumber({ whole: true, min: 0 }).superRefine((address, context) => {
  if (address <= LAST_ADDRESS) return;
  const message = numberingHint(address) ?? `must be at most ${LAST_ADDRESS}, not ${address}`;
  context.addIssue({ code: 'custom', message });
});

const unitField = typedField('a unit, such as °C or mA', (input): Parsed<Unit> => {
  const unit = findUnit(String(input));
  if (unit) return { ok: true, value: unit };
  const choices = 'A, mA, µA, V, kV, W, kW, Wh, kWh, MWh, °C, °F, Ω, kΩ, MΩ, GΩ, %';
  return { ok: false, reason: `unknown unit "${input}". Choose from: ${choices}` };
});

/** A list, or its only entry. */
export function oneOrMore<T>(entry: z.ZodType<T>): z.ZodType<T[]> {
  const asList = (input: unknown): unknown => (Array.isArray(input) ? input : [input]);
  return z.preprocess(asList, z.array(entry));
}

const word = plainNumber({ whole: true, min: 0, max: 0xffff });

const writtenPoint = z.strictObject({
  table: z.enum(tables),
  address: addressField,
  type: z.enum(Object.keys(typeWidths) as ValueType[]).optional(),
  order: z.enum(byteOrders).optional(),
  bit: plainNumber({ whole: true, min: 0, max: 31 }).optional(),
  scale: plainNumber()
    .refine((scale) => scale !== 0, 'must not be 0')
    .optional(),
  offset: plainNumber().optional(),
  unit: unitField.optional(),
  invalid: oneOrMore(plainNumber()).optional(),
  invert: z.boolean().default(false),
  min: plainNumber().optional(),
  max: plainNumber().optional(),
  ntc: z
    .strictObject({
      r25: quantity('Ω', { min: 100 }).default(15_000),
      b: plainNumber({ min: 1000, max: 10_000 }),
    })
    .optional(),
  status: z
    .array(
      z.strictObject({
        table: z.enum(tables).optional(),
        address: addressField,
        mask: word.default(0xffff),
        is: oneOrMore(word).optional(),
        isNot: oneOrMore(word).optional(),
        means: z.enum(statusMeanings),
        value: plainNumber().optional(),
      }),
    )
    .default([]),
  flags: z
    .array(z.strictObject({ mask: plainNumber({ whole: true, min: 1 }), label: text() }))
    .optional(),
  writable: z.boolean().optional(),
});
type WrittenPoint = z.infer<typeof writtenPoint>;

/** The numbers that a marker decodes to. Manuals give it as a bit pattern or as a value. */
function markerValues(marker: number, type: ValueType): number[] {
  if (type === 'float64') return [marker];
  if (type === 'float32') {
    const isPattern = Number.isInteger(marker) && marker >= 2 ** 24 && marker < 2 ** 32;
    const asPattern = isPattern ? [...new Float32Array(Uint32Array.of(marker).buffer)] : [];
    return [Math.fround(marker), ...asPattern];
  }
  const span = 2 ** (16 * typeWidths[type]);
  const [lowest, highest] = type.startsWith('u') ? [0, span - 1] : [-span / 2, span / 2 - 1];
  if (!Number.isInteger(marker) || marker > span - 1 || marker < -span / 2) return [];
  return [marker, marker - span, marker + span].filter((raw) => raw >= lowest && raw <= highest);
}

function canBeWritten({ table, type = 'uint16', bit, ntc }: WrittenPoint): boolean {
  if (table === 'coil') return true;
  return table === 'holding' && typeWidths[type] === 1 && bit === undefined && !ntc;
}

/** Keys that are fine alone but not together, each with the reason. */
function* conflictsIn(point: WrittenPoint): Generator<[key: string, message: string]> {
  const { table, type = 'uint16', bit, unit, min = -Infinity, max = Infinity } = point;
  if (point.writable && !canBeWritten(point)) {
    yield ['writable', 'only a coil or a whole 16-bit holding register can be written'];
  }
  if (min >= max) yield ['max', `must be more than min, which is ${min}`];
  for (const { is, isNot, mask } of point.status) {
    if (!is === !isNot) yield ['status', 'each rule needs either "is" or "isNot"'];
    if ((is ?? isNot)?.some((code) => (code & mask) !== code)) {
      yield ['status', 'a code has bits outside its mask, so it could never match'];
    }
  }
  if (isBitTable(table)) {
    for (const key of REGISTER_KEYS.filter((name) => point[name] !== undefined)) {
      yield [key, `does not apply to the ${table} table, whose points are single bits`];
    }
    return;
  }
  const width = typeWidths[type];
  if (point.address + width - 1 > LAST_ADDRESS) {
    yield ['address', `a ${type} here would reach past the last address, ${LAST_ADDRESS}`];
  }
  if (bit !== undefined && (type.startsWith('float') || width > 2 || bit >= 16 * width)) {
    yield [
      'bit',
      `a ${type} has no bit ${bit} to pick. Bits count from 0, in a 16 or 32-bit integer`,
    ];
  }
  if (bit !== undefined && (unit ?? point.scale ?? point.offset) !== undefined) {
    yield ['bit', 'a single bit takes no unit, scale or offset'];
  }
  if (point.invert && unit) yield ['invert', 'is for on/off points. To turn a sign, use scale: -1'];
  if (point.ntc && (!unit || dimensionOf(unit) !== 'resistance')) {
    yield ['unit', 'with ntc, give the unit in which the device reports the resistance: Ω or kΩ'];
  }
  for (const marker of point.invalid ?? []) {
    if (markerValues(marker, type).length > 0) continue;
    yield ['invalid', `a ${type} cannot hold ${marker}. Give the raw value, before scaling`];
  }
}

function toDefinition(point: WrittenPoint): PointDefinition {
  const { table, type = 'uint16', unit, ntc } = point;
  return {
    table,
    address: point.address,
    type,
    order: point.order ?? 'ABCD',
    bit: point.bit,
    scale: point.scale ?? 1,
    offset: point.offset ?? 0,
    unit: ntc ? '°C' : unit,
    invalid: (point.invalid ?? []).flatMap((marker) => markerValues(marker, type)),
    invert: point.invert,
    min: point.min,
    max: point.max,
    ntc: ntc && {
      resistanceAt25Ohm: ntc.r25,
      bKelvin: ntc.b,
      ohmsPerUnit: convert(1, unit ?? 'Ω', 'Ω'),
    },
    status: point.status.map((rule) => ({
      table: rule.table ?? table,
      address: rule.address,
      mask: rule.mask,
      codes: rule.is ?? rule.isNot ?? [],
      negated: !rule.is,
      means: rule.means,
      value: rule.value,
    })),
    flags: point.flags,
    writable: point.writable ?? (canBeWritten(point) && !unit && !point.flags),
  };
}

export const pointSchema: z.ZodType<PointDefinition> = writtenPoint.transform((point, context) => {
  const conflicts = [...conflictsIn(point)];
  for (const [key, message] of conflicts)
    context.addIssue({ code: 'custom', path: [key], message });
  return conflicts.length > 0 ? z.NEVER : toDefinition(point);
});
