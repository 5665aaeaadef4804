// A site's own cables: new ones, or built-in ones with figures from their data sheets.
import { z } from 'zod';
import { plainNumber, quantity, text } from '../../input/fields.js';
import type { CableType, OutputPoint, SelfLimitingCable } from '../catalogue/cable-type.js';
import { builtInCatalogue, createCatalogue, type Catalogue } from '../catalogue/catalogue.js';
import { nameKey } from '../catalogue/names.js';
import { ASSUMED_SLOPE_PER_K } from '../catalogue/self-limiting.js';
import { applications } from '../model.js';
import { outputWPerM } from '../output.js';
import * as value from './values.js';

const output = quantity('W/m', { min: 0.1, max: 1000 });

function listOf<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodOptional<z.ZodArray<z.ZodObject<Shape, z.core.$strict>>> {
  return z.array(z.strictObject(shape)).min(1, 'must not be empty').max(500).optional();
}

const entry = z.strictObject({
  technology: z.enum(['constant-wattage', 'self-limiting']).optional(),
  output: output.optional(),
  voltage: value.voltage.optional(),
  aliases: z.array(text(64)).optional(),
  applications: z.array(z.enum(applications)).optional(),
  maxTemperature: value.temperature.optional(),
  maxExposure: value.temperature.optional(),
  minLength: value.length.optional(),
  maxLength: value.length.optional(),
  inPipe: z.boolean().optional(),
  drinkingWater: z.boolean().optional(),
  uvStable: z.boolean().optional(),
  insulationLimit: quantity('MΩ', { above: 0 }).optional(),
  lengths: listOf({ length: value.length, power: quantity('W', { above: 0, max: 1e6 }) }),
  ratedAt: value.temperature.optional(),
  curve: listOf({ temperature: value.temperature, output }),
  slope: quantity('%', { min: 0, max: 10 }).optional(),
  voltageExponent: plainNumber({ min: 0, max: 3 }).optional(),
  voltageFactors: listOf({ voltage: value.voltage, factor: plainNumber({ above: 0, max: 5 }) }),
  maxLengths: listOf({ start: value.temperature, breaker: value.current, length: value.length }),
});
type Entry = z.output<typeof entry>;

const keysOf = {
  'constant-wattage': ['lengths'],
  'self-limiting': ['ratedAt', 'curve', 'slope', 'voltageExponent', 'voltageFactors', 'maxLengths'],
} as const;

function mistakesIn(given: Entry, base: CableType | undefined): [key: string, message: string][] {
  const technology = given.technology ?? base?.technology;
  if (!technology) return [['technology', 'is missing: give constant-wattage or self-limiting']];
  const other = technology === 'self-limiting' ? 'constant-wattage' : 'self-limiting';
  const mistakes = keysOf[other]
    .filter((key) => given[key] !== undefined)
    .map((key): [string, string] => [key, `is for ${other} cables only`]);
  if (!base && given.output === undefined && !given.curve) {
    mistakes.push(['output', 'is missing: give the rated output, such as "18 W/m"']);
  }
  const curve = given.curve?.toSorted((a, b) => a.temperature - b.temperature) ?? [];
  const falls = curve.every((point, index) => {
    const colder = curve[index - 1];
    return !colder || (colder.temperature < point.temperature && colder.output >= point.output);
  });
  if (!falls) mistakes.push(['curve', 'must give each temperature once, and not rise with it']);
  return mistakes;
}

function selfLimiting(given: Entry, name: string, base?: SelfLimitingCable): SelfLimitingCable {
  const ratedAtC = given.ratedAt ?? base?.ratedAtC ?? 10;
  const ratedVoltageV = given.voltage ?? base?.ratedVoltageV ?? 230;
  const rating = given.output ?? base?.ratedOutputWPerM ?? 0;
  const rerated = given.output !== undefined || given.ratedAt !== undefined;
  const points = given.curve
    ?.map((point): OutputPoint => ({ temperatureC: point.temperature, outputWPerM: point.output }))
    .sort((a, b) => a.temperatureC - b.temperatureC);
  const factors = given.voltageFactors
    ?.map(({ voltage, factor }) => ({ voltageV: voltage, factor }))
    .filter(({ voltageV }) => voltageV !== ratedVoltageV)
    .concat({ voltageV: ratedVoltageV, factor: 1 })
    .sort((a, b) => a.voltageV - b.voltageV);
  const limits = given.maxLengths?.map(({ start, breaker, length }) => ({
    startC: start,
    breakerA: breaker,
    lengthM: length,
  }));
  const known = { slope: given.slope ?? points, voltageExponent: given.voltageExponent ?? factors };
  const assumed = (['slope', 'voltageExponent'] as const).filter(
    (key) => known[key] === undefined && (!base || base.assumed?.includes(key)),
  );
  const type: SelfLimitingCable = {
    ...(base ?? { kits: 'generic' }),
    name,
    technology: 'self-limiting',
    ratedVoltageV,
    ratedOutputWPerM: rating,
    ratedAtC,
    curve:
      points ?? (base && !rerated ? base.curve : [{ temperatureC: ratedAtC, outputWPerM: rating }]),
    slopePerK:
      given.slope === undefined ? (base?.slopePerK ?? ASSUMED_SLOPE_PER_K) : given.slope / 100,
    voltageExponent: given.voltageExponent ?? base?.voltageExponent ?? 1,
    voltageFactors: factors ?? (given.voltage === undefined ? base?.voltageFactors : undefined),
    lengthLimits: limits ?? base?.lengthLimits,
    assumed,
  };
  return { ...type, ratedOutputWPerM: rating || outputWPerM({ type, lengthM: 1 }, ratedVoltageV) };
}

function withTechnology(given: Entry, name: string, base: CableType | undefined): CableType {
  if (base?.technology === 'self-limiting') return selfLimiting(given, name, base);
  if (given.technology === 'self-limiting') return selfLimiting(given, name);
  const lengths = given.lengths
    ?.map(({ length, power }) => ({ lengthM: length, powerW: power }))
    .sort((a, b) => a.lengthM - b.lengthM);
  return {
    ...base,
    name,
    technology: 'constant-wattage',
    ratedVoltageV: given.voltage ?? base?.ratedVoltageV ?? 230,
    ratedOutputWPerM: given.output ?? base?.ratedOutputWPerM ?? 0,
    lengths: lengths ?? (given.output === undefined ? base?.lengths : undefined),
  };
}

function toCableType(given: Entry, name: string, base: CableType | undefined): CableType {
  return {
    ...withTechnology(given, base?.name ?? name, base),
    aliases: [...(base?.aliases ?? []), ...(given.aliases ?? [])],
    applications: given.applications ?? base?.applications,
    maxTemperatureC: given.maxTemperature ?? base?.maxTemperatureC,
    maxExposureC: given.maxExposure ?? base?.maxExposureC,
    minLengthM: given.minLength ?? base?.minLengthM,
    maxLengthM: given.maxLength ?? base?.maxLengthM,
    inPipe: given.inPipe ?? base?.inPipe,
    drinkingWater: given.drinkingWater ?? base?.drinkingWater,
    uvStable: given.uvStable ?? base?.uvStable,
    insulationLimitMohm: given.insulationLimit ?? base?.insulationLimitMohm,
  };
}

/** An entry that is whole in itself owes nothing to a cable that is only known by its name. */
function builtInFor(name: string, given: Entry): CableType | undefined {
  const found = builtInCatalogue.findCable(name);
  if (!found || builtInCatalogue.cables.includes(found)) return found;
  const isRated = given.output !== undefined || given.curve !== undefined;
  if (isRated && given.technology) return undefined;
  const confirmed = { unverified: false, resistanceOhmPerM: undefined };
  const soldForV = given.voltage === undefined ? found.soldForV : undefined;
  return { ...found, aliases: [name], soldForV, ...(isRated && confirmed) };
}

/** Cables by name. An entry with a built-in cable's name changes only the keys that it gives. */
export const customCablesSchema: z.ZodType<CableType[]> = z
  .record(z.string(), entry)
  .transform((entries, context) => {
    const seen = new Set<string>();
    return Object.entries(entries).flatMap(([name, given]) => {
      const builtIn = builtInFor(name, given);
      const alike = (given.technology ?? builtIn?.technology) === builtIn?.technology;
      const base = alike ? builtIn : undefined;
      const issues = mistakesIn(given, base).map(([key, message]) => ({
        path: [name, key],
        message,
      }));
      const key = nameKey(base?.name ?? name);
      if (seen.has(key))
        issues.push({ path: [name], message: 'names a cable for the second time' });
      seen.add(key);
      issues.forEach((issue) => context.addIssue({ code: 'custom', ...issue }));
      return issues.length > 0 ? [] : [toCableType(given, name, base)];
    });
  });

/** Keeps the names of faulty entries known, so that their circuits are not blamed as well. */
export function standInCables(names: readonly string[]): CableType[] {
  return names
    .filter((name) => !builtInCatalogue.findCable(name))
    .map((name) => toCableType({ technology: 'self-limiting', output: 1 }, name, undefined));
}

export function buildCatalogue(customCables: readonly CableType[] | undefined): Catalogue {
  return customCables ? createCatalogue(customCables) : builtInCatalogue;
}
