// From the bytes of a reply to a point's value, and back.
import type { BadCause, Reading } from '../readings/poll.js';
import { typeWidths, type ByteOrder, type PointDefinition, type Thermistor } from './model.js';

export type ValueFault = Exclude<BadCause, 'not-read' | 'no-reply' | 'rejected' | 'shared'>;

/** A value in the point's unit, or the reason why there is none. */
export type Decoded = number | ValueFault | { value: number; bound: Reading['bound'] };

export const FLOAT32_DIGITS = 7;
/** Enough for any meter, and few enough to drop the noise of binary arithmetic. */
export const KEPT_DIGITS = 14;
/** No instrument resolves this little: it is a float with its words in the wrong order. */
const SMALLEST_FLOAT = 1e-20;
const KELVIN_AT_0_C = 273.15;
const KELVIN_AT_25_C = 298.15;
/** Beyond these a thermistor's resistance is taken for a broken wire or a short (assumed). */
const THERMISTOR_RANGE_C = { min: -55, max: 150 };

const scratch = Buffer.alloc(8);
const powersOfTen = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** Like `toPrecision`, without making a string. */
export function roundToDigits(value: number, digits: number): number {
  if (Number.isInteger(value)) return value + 0;
  const factor = powersOfTen[digits - 1 - Math.floor(Math.log10(Math.abs(value)))];
  return factor === undefined ? value : Math.round(value * factor) / factor;
}

function arrange(bytes: Buffer, offset: number, width: number, order: ByteOrder): Buffer {
  const lowWordFirst = order === 'CDAB' || order === 'DCBA';
  const bytesSwapped = order === 'BADC' || order === 'DCBA';
  for (let index = 0; index < width; index++) {
    const at = offset + 2 * (lowWordFirst ? width - 1 - index : index);
    scratch.writeUInt16BE(
      bytesSwapped ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at),
      2 * index,
    );
  }
  return scratch;
}

/** The number that the registers at `offset` hold, before scaling. */
export function rawValue(
  { type, order }: Pick<PointDefinition, 'type' | 'order'>,
  bytes: Buffer,
  offset = 0,
): number {
  const arranged = order === 'ABCD' ? bytes : arrange(bytes, offset, typeWidths[type], order);
  const at = order === 'ABCD' ? offset : 0;
  switch (type) {
    case 'int16':
      return arranged.readInt16BE(at);
    case 'uint16':
      return arranged.readUInt16BE(at);
    case 'int32':
      return arranged.readInt32BE(at);
    case 'uint32':
      return arranged.readUInt32BE(at);
    case 'float32':
      return arranged.readFloatBE(at);
    case 'int64':
      return Number(arranged.readBigInt64BE(at));
    case 'uint64':
      return Number(arranged.readBigUInt64BE(at));
    case 'float64':
      return arranged.readDoubleBE(at);
  }
}

/** The B-parameter equation: 1/T = 1/T25 + ln(R/R25)/B. */
function thermistorCelsius(ntc: Thermistor, resistance: number): number | ValueFault {
  const ratio = (resistance * ntc.ohmsPerUnit) / ntc.resistanceAt25Ohm;
  const inverseKelvin = 1 / KELVIN_AT_25_C + Math.log(ratio) / ntc.bKelvin;
  const celsius = 1 / inverseKelvin - KELVIN_AT_0_C;
  if (!(inverseKelvin > 0) || celsius > THERMISTOR_RANGE_C.max) return 'sensor-short';
  return celsius < THERMISTOR_RANGE_C.min ? 'sensor-open' : Math.round(celsius * 100) / 100;
}

function scaledValue(point: PointDefinition, raw: number): number | ValueFault {
  if (Number.isNaN(raw) || point.invalid.includes(raw)) return 'no-value';
  if (!Number.isFinite(raw) || (raw !== 0 && Math.abs(raw) < SMALLEST_FLOAT)) return 'implausible';
  const picked = point.bit === undefined ? raw : (raw >>> point.bit) & 1;
  const tidy = point.type === 'float32' ? roundToDigits(picked, FLOAT32_DIGITS) : picked;
  const value = roundToDigits(tidy * point.scale + point.offset, KEPT_DIGITS);
  if (point.invert) return Number(value === 0);
  return point.ntc ? thermistorCelsius(point.ntc, value) : value;
}

/** `statusWords` holds the content of each of the point's status addresses, in their order. */
export function decodePoint(
  point: PointDefinition,
  raw: number,
  statusWords: readonly number[] = [],
): Decoded {
  let bound: Reading['bound'];
  let rangeEnd: number | undefined;
  for (let index = 0; index < point.status.length; index++) {
    const rule = point.status[index];
    if (!rule || rule.codes.includes((statusWords[index] ?? 0) & rule.mask) === rule.negated)
      continue;
    if (rule.means !== 'above' && rule.means !== 'below') return rule.means;
    bound = rule.means;
    rangeEnd = rule.value;
  }
  const value = rangeEnd ?? scaledValue(point, raw);
  if (typeof value === 'string') return value;
  if (value < (point.min ?? -Infinity) || value > (point.max ?? Infinity)) return 'implausible';
  return bound ? { value, bound } : value;
}

/** The word that sets a writable point to `value`; undefined if it cannot hold that value. */
export function encodeWord(point: PointDefinition, value: number): number | undefined {
  if (!Number.isFinite(value)) return undefined;
  if (value < (point.min ?? -Infinity) || value > (point.max ?? Infinity)) return undefined;
  if ((point.table === 'coil' || point.invert) && value !== 0 && value !== 1) return undefined;
  const exact = ((point.invert ? 1 - value : value) - point.offset) / point.scale;
  const raw = Math.round(exact);
  const lowest = point.type === 'int16' ? -0x8000 : 0;
  if (Math.abs(exact - raw) > 1e-6 || raw < lowest || raw > lowest + 0xffff) return undefined;
  scratch.writeUInt16BE(raw & 0xffff);
  return rawValue({ type: 'uint16', order: point.order }, Buffer.from(scratch));
}
