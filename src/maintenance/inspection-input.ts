// An inspection as a person or a script sends it.
import { DateTime } from 'luxon';
import { z } from 'zod';
import { isRecord, quantity, text, typedField, type Typed } from '../input/fields.js';
import { InputError, type Problem } from '../input/problems.js';
import { unknownName } from '../input/suggest.js';
import { parseInput } from '../input/validate.js';
import type { Site } from '../site/model.js';
import { parseQuantity, type Parsed } from '../units/quantity.js';
import type { Unit } from '../units/units.js';
import { addDays, localDate } from './calendar.js';
import { checkNames, stages, type Bound, type InspectionFields } from './model.js';

/** What testers show above their range. */
export const OVER_RANGE = /^>?\s*([o0]\.?l\.?|∞|inf(inite|inity)?|unendlich|over ?(range|load))$/i;
export const EARLIEST_DATE = '1970-01-01';
export const MAX_MEGOHMS = 1e8;

/** The optional measurements, and the values that are possible at all. */
export const measurements = {
  testVoltage: { unit: 'V', min: 10, max: 15_000 },
  resistance: { unit: 'Ω', min: 0, max: 1e9 },
  earthResistance: { unit: 'Ω', min: 0, max: 1e9 },
  voltage: { unit: 'V', min: 0, max: 1000 },
  current: { unit: 'A', min: 0, max: 1000 },
  temperature: { unit: '°C', min: -60, max: 150 },
  setpoint: { unit: '°C', min: -60, max: 150 },
} as const satisfies Record<string, { unit: Unit; min: number; max: number }>;
export type MeasurementName = keyof typeof measurements;

export const textLengths = { instrument: 200, inspector: 200, notes: 4000 } as const;

interface Insulation {
  /** Undefined for "OL". */
  value: number | undefined;
  bound: Bound | null;
}

const insulation = typedField('MΩ, such as 1850 or ">2000"', (input): Parsed<Insulation> => {
  const written = String(input).trim();
  if (OVER_RANGE.test(written)) return { ok: true, value: { value: undefined, bound: 'above' } };
  const [, above, below, rest = ''] = /^(?:(>=?|≥)|(<=?|≤))?(.*)$/s.exec(written) ?? [];
  const parsed = parseQuantity(rest, 'MΩ');
  if (!parsed.ok) return parsed;
  if (parsed.value < 0 || parsed.value > MAX_MEGOHMS) {
    return { ok: false, reason: `must be from 0 to ${MAX_MEGOHMS} MΩ, not ${parsed.value} MΩ` };
  }
  const bound = above ? 'above' : below ? 'below' : null;
  return { ok: true, value: { value: parsed.value, bound } };
});

/** YYYY-MM-DD, or a whole ISO 8601 time, of which only the date will count. */
export const dateField = typedField('a date such as 2025-10-14', (input): Parsed<string> => {
  const value = String(input).trim();
  const real = /^\d{4}-\d\d-\d\d(T|$)/.test(value) && DateTime.fromISO(value).isValid;
  if (real && value >= EARLIEST_DATE) return { ok: true, value };
  return { ok: false, reason: `must be a date such as 2025-10-14, not "${value.slice(0, 40)}"` };
});

export function dateInZone(dateOrTime: string, timezone: string): string {
  return localDate(DateTime.fromISO(dateOrTime, { zone: timezone }).toMillis(), timezone);
}

/** A form sends an empty text for a field that was left blank. */
function orBlank<T>(field: z.ZodType<T, Typed>): z.ZodType<T | null> {
  const blankAsNull = (given: unknown): unknown =>
    typeof given === 'string' && given.trim() === '' ? null : given;
  return z.preprocess(blankAsNull, field.nullable()).default(null);
}

function measured(name: MeasurementName): z.ZodType<number | null> {
  const { unit, min, max } = measurements[name];
  return orBlank(quantity(unit, { min, max }));
}

export const inspectionSchema = z.strictObject({
  circuit: text(),
  date: orBlank(dateField),
  stage: z.enum(stages).default('pre-season'),
  insulationResistance: insulation,
  insulationBound: z.enum(['above', 'below']).nullish(),
  testVoltage: measured('testVoltage'),
  resistance: measured('resistance'),
  earthResistance: measured('earthResistance'),
  voltage: measured('voltage'),
  current: measured('current'),
  temperature: measured('temperature'),
  setpoint: measured('setpoint'),
  checks: z
    .strictObject(Object.fromEntries(checkNames.map((name) => [name, z.boolean().nullish()])))
    .prefault({}),
  instrument: orBlank(text(textLengths.instrument)),
  inspector: orBlank(text(textLengths.inspector)),
  notes: orBlank(text(textLengths.notes)),
});
export type InspectionInput = z.output<typeof inspectionSchema>;

/** The other keys are the fields that change. They are checked once they are merged. */
export const correctionSchema = z.looseObject({
  reason: text(500),
  withdrawn: z.boolean().default(false),
});
export type CorrectionInput = z.output<typeof correctionSchema>;

/** One day of grace, for a phone in another time zone. */
export function dateMistake(date: string, today: string): string | undefined {
  if (date > addDays(today, 1)) return `${date} is in the future: today is ${today}`;
  return date < EARLIEST_DATE ? `${date} is before ${EARLIEST_DATE}` : undefined;
}

export function toInspection(input: InspectionInput, site: Site, today: string): InspectionFields {
  const date = input.date === null ? today : dateInZone(input.date, site.timezone);
  const problems: Problem[] = [];
  if (!site.circuits.has(input.circuit)) {
    const message = unknownName('circuit', input.circuit, [...site.circuits.keys()]);
    problems.push({ key: 'circuit', message });
  }
  const message = dateMistake(date, today);
  if (message) problems.push({ key: 'date', message });
  if (problems.length > 0) throw new InputError(problems);

  const { value, bound } = input.insulationResistance;
  const made = Object.entries(input.checks).filter(([, passed]) => typeof passed === 'boolean');
  return {
    ...input,
    date,
    insulationResistance: value ?? site.maintenance.testerRangeMohm,
    insulationBound: bound ?? input.insulationBound ?? null,
    checks: Object.fromEntries(made),
  };
}

/** The fields alone, in a fixed order, so that equal inspections give equal JSON. */
export function fieldsOf(inspection: InspectionFields): InspectionFields {
  const keys = Object.keys(inspectionSchema.shape) as (keyof InspectionFields)[];
  const fields = Object.fromEntries(keys.map((key) => [key, inspection[key]]));
  const made = checkNames.filter((name) => inspection.checks[name] !== undefined);
  const checks = Object.fromEntries(made.map((name) => [name, inspection.checks[name]]));
  return { ...(fields as unknown as InspectionFields), checks };
}

export function withChanges(
  original: InspectionFields,
  changes: Record<string, unknown>,
): InspectionInput {
  const merged = { ...fieldsOf(original), ...changes };
  // A new value is a plain one, unless it says otherwise.
  if ('insulationResistance' in changes && !('insulationBound' in changes)) {
    merged.insulationBound = null;
  }
  if (isRecord(changes.checks)) merged.checks = { ...original.checks, ...changes.checks };
  return parseInput(inspectionSchema, merged);
}
