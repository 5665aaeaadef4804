// The words are IEEE 754 and two's complement patterns, worked out by hand.
import { describe, expect, test } from 'vitest';
import { decodePoint, rawValue } from '../../src/devices/decode.js';
import { decodingHints, numberingHint } from '../../src/devices/hints.js';
import { pointSchema } from '../../src/devices/point-schema.js';
import { roleConverter } from '../../src/devices/role-value.js';

const pointOf = (keys) => pointSchema.parse({ table: 'input', address: 0, ...keys });
const bytes = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

function decode(keys, hex) {
  const point = pointOf(keys);
  return decodePoint(point, rawValue(point, bytes(hex)));
}

// prettier-ignore
describe.each([
  ['int16', -2, 'FFFE', 'FFFE', 'FEFF', 'FEFF'],
  ['uint16', 65_534, 'FFFE', 'FFFE', 'FEFF', 'FEFF'],
  ['int32', -100_000, 'FFFE 7960', '7960 FFFE', 'FEFF 6079', '6079 FEFF'],
  ['uint32', 0x81020304, '8102 0304', '0304 8102', '0281 0403', '0403 0281'],
  ['float32', 230.2, '4366 3334', '3334 4366', '6643 3433', '3433 6643'],
  ['int64', -100_000, 'FFFF FFFF FFFE 7960', '7960 FFFE FFFF FFFF', 'FFFF FFFF FEFF 6079', '6079 FEFF FFFF FFFF'],
  ['uint64', 0x010203040506, '0000 0102 0304 0506', '0506 0304 0102 0000', '0000 0201 0403 0605', '0605 0403 0201 0000'],
  ['float64', 0.1, '3FB9 9999 9999 999A', '999A 9999 9999 3FB9', 'B93F 9999 9999 9A99', '9A99 9999 9999 B93F'],
])('%s', (type, value, ABCD, CDAB, BADC, DCBA) => {
  test.each(Object.entries({ ABCD, CDAB, BADC, DCBA }))('in the order %s', (order, hex) => {
    expect(decode({ type, order }, hex)).toBe(value);
  });
});

test.each([
  [{ scale: 0.1, offset: -40 }, '0191', 0.1],
  [{ bit: 15 }, '8000', 1],
  [{ bit: 14 }, 'BFFF', 0],
  [{ type: 'uint32', bit: 31, invert: true }, '8000 0000', 0],
  [{ type: 'int16', invalid: 0x8000 }, '8000', 'no-value'],
  [{ type: 'int16', invalid: -32_768 }, '8000', 'no-value'],
  [{ type: 'float32', invalid: 0x7f7fffff }, '7F7F FFFF', 'no-value'],
  [{ type: 'float32' }, '7FC0 0000', 'no-value'],
  [{ type: 'float32' }, 'FF80 0000', 'implausible'],
  [{ type: 'float32' }, '0000 4366', 'implausible'],
  [{ min: 4, max: 20 }, '0003', 'implausible'],
  [{ min: 4, max: 20 }, '0014', 20],
])('%j reads %s as %s', (keys, hex, value) => {
  expect(decode(keys, hex)).toBe(value);
});

describe('a 15 kΩ thermistor with B = 3400', () => {
  const sensor = { scale: 0.01, unit: 'kΩ', ntc: { b: 3400 } };

  // 15 kΩ × exp(3400 × (1/273.15 − 1/298.15)) = 42.60 kΩ
  test.each([
    ['05DC', 25],
    ['10A4', 0],
  ])('reads %s as %d °C', (hex, celsius) => {
    expect(decode(sensor, hex)).toBeCloseTo(celsius, 1);
  });

  test('tells a broken lead from a shorted one', () => {
    expect(decode({ ...sensor, scale: 1 }, 'FFFF')).toBe('sensor-open');
    expect([decode(sensor, '0000'), decode(sensor, '0001')]).toEqual([
      'sensor-short',
      'sensor-short',
    ]);
  });

  test('needs its B value', () => {
    expect(() => pointOf({ ...sensor, ntc: {} })).toThrow('is missing');
  });
});

test.each([
  ['°F', 41, 'temperature', 5],
  ['mA', 4500, 'current', 4.5],
  ['A', 0.03, 'leakage', 30],
  ['kΩ', 1500, 'insulationResistance', 1.5],
  ['Wh', 2500, 'energy', 2.5],
  ['A', -0.1, 'current', 0],
  ['A', -4.5, 'current', undefined],
  ['°C', 3276.7, 'temperature', undefined],
])('in %s, %d as a %s is %s', (unit, value, role, converted) => {
  expect(roleConverter(pointOf({ unit }), role)(value)).toBe(converted);
});

test.each([
  [30_001, 'table: input, address: 0'],
  [40_101, 'table: holding, address: 100'],
  [412_001, 'table: holding, address: 12000'],
])('the register number %d is hinted to be %s', (number, meant) => {
  expect(numberingHint(number)).toContain(meant);
});

test.each([
  [{ type: 'float32', unit: 'A' }, 'C090 0000', ['with scale: -1 it would be 4.5 A']],
  [{ scale: 0.1, unit: '°C' }, 'FFEC', ['with type: int16 it would be -2 °C']],
  [
    { type: 'uint32', min: 65_537, max: 65_539 },
    '0002 0001',
    ['with order: CDAB it would be 65538'],
  ],
  [{ type: 'float32', unit: 'V' }, '4366 3334', []],
  [{ type: 'int16', unit: '°C', invalid: 0x8000 }, '8000', []],
])('%j holding %s gets the hints %j', (keys, hex, hints) => {
  const point = pointOf(keys);
  expect(decodingHints(point, point.unit ?? null, bytes(hex))).toEqual(hints);
});
