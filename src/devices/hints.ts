// Guesses at what was meant, for someone who is commissioning a device.
import { convert, dimensionOf, type Unit } from '../units/units.js';
import { decodePoint, KEPT_DIGITS, rawValue, roundToDigits, type Decoded } from './decode.js';
import {
  byteOrders,
  typeWidths,
  type PointDefinition,
  type Table,
  type ValueType,
} from './model.js';

/** Manuals often put a digit for the table in front of a number that counts from 1. */
const numberings: { table: Table; first: number; size: number }[] = [
  { table: 'discrete', first: 10_001, size: 9999 },
  { table: 'input', first: 30_001, size: 9999 },
  { table: 'holding', first: 40_001, size: 9999 },
  { table: 'discrete', first: 100_001, size: 0x10000 },
  { table: 'input', first: 300_001, size: 0x10000 },
  { table: 'holding', first: 400_001, size: 0x10000 },
];

/** For an address that the device rejected, or that is too large to send. */
export function numberingHint(address: number): string | undefined {
  const match = numberings.find(
    ({ first, size }) => address >= first - 1 && address < first + size,
  );
  if (!match) return undefined;
  const meant = Math.max(address - match.first, 0);
  return `${address} looks like a manual's register number, but addresses count from 0: try table: ${match.table}, address: ${meant}`;
}

/** The values, besides 0, that are usual on a heating circuit. They steer hints and nothing else. */
const usualRanges: { unit: Unit; min: number; max: number }[] = [
  { unit: 'V', min: 90, max: 700 },
  { unit: 'A', min: 1e-5, max: 130 },
  { unit: 'W', min: 0.01, max: 200_000 },
  { unit: 'kWh', min: 1e-4, max: 1e7 },
  { unit: '°C', min: -50, max: 120 },
  { unit: 'MΩ', min: 1e-4, max: 1e6 },
];
/** Closer to 0 than a thermometer resolves, a temperature is a scrambled float. */
const FINEST_TEMPERATURE = 1e-4;
const MOST_HINTS = 3;
const HINT_DIGITS = 6;

const lookAlikes: Partial<Record<ValueType, ValueType[]>> = {
  int16: ['uint16'],
  uint16: ['int16'],
  int32: ['float32'],
  uint32: ['int32', 'float32'],
  float32: ['int32'],
};

export function isUsual(value: number, unit: Unit | null): boolean {
  if (!unit) return true;
  const range = usualRanges.find((entry) => dimensionOf(entry.unit) === dimensionOf(unit));
  if (!range || value === 0) return true;
  const converted = convert(value, unit, range.unit);
  return converted >= range.min && converted <= range.max && Math.abs(value) > FINEST_TEMPERATURE;
}

export function valueWithUnit(value: number, unit: Unit | null | undefined): string {
  if (!unit) return String(value);
  return `${Number(value.toPrecision(HINT_DIGITS))} ${unit}`;
}

/** Changes to a point, likeliest kind first. */
function variantsOf({ type, order, scale }: PointDefinition): Partial<PointDefinition>[][] {
  const isFloat = type.startsWith('float');
  const orders = typeWidths[type] > 1 ? byteOrders.filter((other) => other !== order) : [];
  const scales = (isFloat ? [0.001, 1000] : [0.1, 0.01, 0.001, 10]).map((factor) => ({
    scale: roundToDigits(scale * factor, KEPT_DIGITS),
  }));
  return [
    orders.map((other) => ({ order: other })),
    (lookAlikes[type] ?? []).map((other) => ({ type: other })),
    [{ scale: -scale }],
    scales,
  ];
}

/** Other readings of the same words that would be usual, if the point's own is not. */
export function decodingHints(point: PointDefinition, unit: Unit | null, words: Buffer): string[] {
  const valueWith = (change: Partial<PointDefinition>): Decoded => {
    const variant = { ...point, ...change, status: [] };
    return decodePoint(variant, rawValue(variant, words));
  };
  const own = valueWith({});
  const isMarked = own === 'no-value' && !Number.isNaN(rawValue(point, words));
  if (isMarked || point.ntc || (typeof own === 'number' && isUsual(own, unit))) return [];

  const hintFor = (change: Partial<PointDefinition>): string[] => {
    const value = valueWith(change);
    if (typeof value !== 'number' || value === 0 || !isUsual(value, unit)) return [];
    const keys = Object.entries(change).map(([key, setting]) => `${key}: ${setting as string}`);
    return [`with ${keys.join(', ')} it would be ${valueWithUnit(value, unit)}`];
  };
  const kinds = variantsOf(point).map((changes) => changes.flatMap(hintFor));
  const found = kinds.find((hints) => hints.length > 0)?.slice(0, MOST_HINTS);
  if (found || typeof own !== 'number') return found ?? [];
  return ['unusual on a heating circuit: check the address (it counts from 0), type and unit'];
}
