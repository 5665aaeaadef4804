// From a cable's name, as people write it, to its type.
import type { CableType } from './cable-type.js';
import { BY_RESISTANCE, families, FILLERS, type Family } from './other-makers.js';
import { ASSUMED_HOT_WATER_SLOPE_PER_K, ASSUMED_SLOPE_PER_K } from './self-limiting.js';

const STATED_VOLTAGE = /\b(\d{3}) ?v(?:ac)?\b/;
const HOT_WATER_FROM_C = 40;
/** The loading that a cable sold by its resistance is usually cut for. */
const USUAL_OUTPUT_W_PER_M = 20;

/** Lower case, with single spaces for all punctuation but a decimal point. */
function plainName(name: string): string {
  return name
    .toLowerCase()
    .replace(/(?<=\d),(?=\d)/g, '.')
    .replace(/(?<!\d)\.|\.(?!\d)|[^\p{L}\p{N}.]+/gu, ' ')
    .replace(/ +/g, ' ')
    .replace(/(?:devi )+(?:devi ?)?(?=[a-z])/, 'devi')
    .replace(/\b(devipipe|deviice|devihot|opti) /, '$1')
    .replace(FILLERS, ' ');
}

function nearest(values: readonly number[], wanted: number): number {
  return values.reduce((a, b) => (Math.abs(b - wanted) < Math.abs(a - wanted) ? b : a));
}

function ofFamily(family: Family, plain: string, statedV?: number): CableType | undefined {
  const { grade: written = '', mains } = family.pattern.exec(plain)?.groups ?? {};
  const grade = written.replace(' ', '').toUpperCase();
  if (!Object.hasOwn(family.grades, grade)) return undefined;
  const [outputWPerM = 0, atC = 10, wetOutputWPerM] = family.grades[grade] ?? [];
  const { voltagesV = [230] } = family;
  const namedV = mains === undefined ? statedV : { 1: 120, 2: 230 }[mains];
  const ratedVoltageV = nearest(voltagesV, namedV ?? voltagesV[0] ?? 230);
  const suffix = ratedVoltageV === voltagesV[0] ? '' : ` ${ratedVoltageV}V`;
  const rating = {
    name: family.name.replace('#', grade) + suffix,
    ratedVoltageV,
    ratedOutputWPerM: outputWPerM,
    ...(namedV === undefined && voltagesV.length > 1 && { soldForV: voltagesV }),
    ...(!family.verified && { unverified: true }),
  };
  if (family.technology === 'constant-wattage') return { ...rating, technology: family.technology };
  return {
    ...rating,
    technology: family.technology,
    ratedAtC: atC,
    curve: [{ temperatureC: atC, outputWPerM }],
    slopePerK: atC >= HOT_WATER_FROM_C ? ASSUMED_HOT_WATER_SLOPE_PER_K : ASSUMED_SLOPE_PER_K,
    voltageExponent: 1,
    kits: 'generic',
    assumed: ['slope', 'voltageExponent'],
    ...(wetOutputWPerM !== undefined && { wetOutputWPerM }),
  };
}

function byResistance(plain: string, statedV?: number): CableType | undefined {
  const resistanceOhmPerM = Number(BY_RESISTANCE.exec(plain)?.groups?.ohms);
  if (!(resistanceOhmPerM > 0)) return undefined;
  return {
    name: `Ensto Tash ${resistanceOhmPerM}`,
    technology: 'constant-wattage',
    ratedVoltageV: statedV ?? 230,
    ratedOutputWPerM: USUAL_OUTPUT_W_PER_M,
    resistanceOhmPerM,
    ...(statedV === undefined && { soldForV: [230, 400] }),
    unverified: true,
  };
}

/** Undefined unless both the family and its grade are known. A rating is never guessed. */
export function recogniseCable(name: string): CableType | undefined {
  const written = plainName(name);
  const stated = STATED_VOLTAGE.exec(written)?.[1];
  const statedV = stated === undefined ? undefined : Number(stated);
  const plain = written.replace(STATED_VOLTAGE, ' ').replace(/ +/g, ' ').trim();
  for (const family of families) {
    const type = ofFamily(family, plain, statedV);
    if (type) return type;
  }
  return byResistance(plain, statedV);
}

/** Every name that is recognised, as its maker prints it, for suggestions. */
export const recognisedNames: readonly string[] = families.flatMap(({ name, grades }) =>
  Object.keys(grades).map((grade) => name.replace('#', grade)),
);

/** A name that leaves the voltage open means the version that was made for the circuit's supply. */
export function versionFor(type: CableType, voltageV: number): CableType {
  const ratedVoltageV = nearest(type.soldForV ?? [type.ratedVoltageV], voltageV);
  return ratedVoltageV === type.ratedVoltageV ? type : { ...type, ratedVoltageV };
}
