/** A value in this unit is `value * factor + offset` in its dimension's base unit. */
interface UnitDefinition {
  dimension: string;
  factor: number;
  offset?: number;
  spellings?: readonly string[];
}

const FOOT_M = 0.3048;
const FAHRENHEIT_K = 5 / 9;

const definitions = {
  m: { dimension: 'length', factor: 1, spellings: ['meter', 'meters', 'metre', 'metres'] },
  cm: { dimension: 'length', factor: 0.01 },
  mm: { dimension: 'length', factor: 0.001 },
  ft: { dimension: 'length', factor: FOOT_M, spellings: ['feet', 'foot', "'", '’'] },
  in: { dimension: 'length', factor: 0.0254, spellings: ['inch', 'inches', '"', '”', "''"] },
  'm²': { dimension: 'area', factor: 1, spellings: ['sqm', 'qm'] },
  'ft²': { dimension: 'area', factor: FOOT_M ** 2, spellings: ['sqft'] },
  '°C': { dimension: 'temperature', factor: 1, spellings: ['C', 'degC', 'celsius'] },
  '°F': {
    dimension: 'temperature',
    factor: FAHRENHEIT_K,
    offset: -32 * FAHRENHEIT_K,
    spellings: ['F', 'degF', 'fahrenheit'],
  },
  K: { dimension: 'temperature difference', factor: 1, spellings: ['°C', 'C', 'degC'] },
  'Δ°F': { dimension: 'temperature difference', factor: FAHRENHEIT_K, spellings: ['°F', 'F'] },
  V: { dimension: 'voltage', factor: 1, spellings: ['VAC', 'VDC', 'volt', 'volts'] },
  kV: { dimension: 'voltage', factor: 1000 },
  A: { dimension: 'current', factor: 1, spellings: ['amp', 'amps', 'ampere'] },
  mA: { dimension: 'current', factor: 1e-3 },
  µA: { dimension: 'current', factor: 1e-6, spellings: ['uA'] },
  W: { dimension: 'power', factor: 1, spellings: ['watt', 'watts'] },
  kW: { dimension: 'power', factor: 1000 },
  kWh: { dimension: 'energy', factor: 1 },
  Wh: { dimension: 'energy', factor: 1e-3 },
  MWh: { dimension: 'energy', factor: 1000 },
  Ω: { dimension: 'resistance', factor: 1, spellings: ['ohm', 'ohms'] },
  kΩ: { dimension: 'resistance', factor: 1e3, spellings: ['kohm', 'kohms', 'kiloohm'] },
  MΩ: {
    dimension: 'resistance',
    factor: 1e6,
    spellings: ['Mohm', 'Mohms', 'megohm', 'megohms', 'megaohm'],
  },
  GΩ: { dimension: 'resistance', factor: 1e9, spellings: ['Gohm', 'Gohms', 'gigaohm'] },
  TΩ: { dimension: 'resistance', factor: 1e12, spellings: ['Tohm', 'Tohms', 'teraohm'] },
  ms: { dimension: 'duration', factor: 1 },
  s: { dimension: 'duration', factor: 1e3, spellings: ['sec', 'second', 'seconds'] },
  min: { dimension: 'duration', factor: 6e4, spellings: ['mins', 'minute', 'minutes'] },
  h: { dimension: 'duration', factor: 3.6e6, spellings: ['hr', 'hrs', 'hour', 'hours'] },
  d: { dimension: 'duration', factor: 8.64e7, spellings: ['day', 'days'] },
  'W/m': { dimension: 'output per length', factor: 1 },
  'W/ft': { dimension: 'output per length', factor: 1 / FOOT_M },
  'W/m²': { dimension: 'output per area', factor: 1 },
  'W/ft²': { dimension: 'output per area', factor: 1 / FOOT_M ** 2 },
  'W/(m·K)': { dimension: 'conductivity', factor: 1, spellings: ['W/m°C'] },
  'BTU/(h·ft·°F)': { dimension: 'conductivity', factor: 1.730735, spellings: ['BTU/hrft°F'] },
  '%': { dimension: 'share', factor: 1, spellings: ['percent', '%RH'] },
} as const satisfies Record<string, UnitDefinition>;

export type Unit = keyof typeof definitions;

const units: Record<Unit, UnitDefinition> = definitions;
const allUnits = Object.keys(units) as Unit[];

function normalise(spelling: string): string {
  return spelling
    .replace(/[º˚]/g, '°')
    .normalize('NFKC')
    .replace(/[\s()·*^.]/g, '')
    .toLowerCase();
}

const unitsBySpelling = new Map<string, Unit[]>();
for (const unit of allUnits) {
  for (const spelling of [unit, ...(units[unit].spellings ?? [])].map(normalise)) {
    unitsBySpelling.set(spelling, [...(unitsBySpelling.get(spelling) ?? []), unit]);
  }
}

export function dimensionOf(unit: Unit): string {
  return units[unit].dimension;
}

export function unitsLike(unit: Unit): Unit[] {
  return allUnits.filter((other) => dimensionOf(other) === dimensionOf(unit));
}

/** The unit that a spelling names; with `like`, only among units of the same dimension. */
export function findUnit(spelling: string, like?: Unit): Unit | undefined {
  // Case is ignored, but milli must never be read as mega.
  if (/^m\s*(Ω|Ohm|Wh)/.test(spelling.normalize('NFKC').trim())) return undefined;
  const candidates = unitsBySpelling.get(normalise(spelling)) ?? [];
  return candidates.find((unit) => !like || dimensionOf(unit) === dimensionOf(like));
}

export function convert(value: number, from: Unit, to: Unit): number {
  if (from === to) return value;
  const source = units[from];
  const target = units[to];
  if (source.dimension !== target.dimension) throw new Error(`Cannot convert ${from} to ${to}`);
  const base = value * source.factor + (source.offset ?? 0);
  return (base - (target.offset ?? 0)) / target.factor;
}
