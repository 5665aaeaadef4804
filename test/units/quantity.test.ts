import { describe, expect, it } from 'vitest';
import { formatQuantity } from '../../src/units/format.js';
import { parseQuantity } from '../../src/units/quantity.js';

describe('quantities', () => {
  it.each([
    ['52 m', 'm', 52],
    [52, 'm', 52],
    ['5,5 m', 'm', 5.5],
    ['5.5m', 'm', 5.5],
    ['170 ft', 'm', 51.816],
    ['1 1/2"', 'mm', 38.1],
    ['1½ in', 'mm', 38.1],
    ['1-1/2 inch', 'mm', 38.1],
    ['1 500 mm', 'm', 1.5],
    ['1.234,5 m', 'm', 1234.5],
    ['1,234.5 m', 'm', 1234.5],
    ['0,035', 'W/(m·K)', 0.035],
    ['0.04 W/mK', 'W/(m·K)', 0.04],
    ['41 °F', '°C', 5],
    ['-4F', '°C', -20],
    ['−20\u00A0ºC', '°C', -20],
    ['5 ℃', '°C', 5],
    ['9 °F', 'K', 5],
    ['2 °C', 'K', 2],
    ['46 m2', 'm²', 46],
    ['100 sq ft', 'm²', 9.290304],
    ['2 GΩ', 'MΩ', 2000],
    ['500 kOhm', 'MΩ', 0.5],
    ['20 M\u2126', 'MΩ', 20],
    ['2 min', 'ms', 120_000],
    ['30 mA', 'A', 0.03],
  ])('reads %s in %s as %d', (input, unit, value) => {
    expect(parseQuantity(input, unit)).toEqual({ ok: true, value });
  });

  it.each([
    ['1,500 m', 'm', 'write 1500 or 1.500'],
    ['5 kg', 'm', '"kg" is not a unit of length'],
    ['5 V', 'A', 'not a unit of current'],
    ['20 mΩ', 'MΩ', 'not a unit of resistance'],
    ['long', 'm', 'not a number'],
    ['1.2.3 m', 'm', 'not a number'],
    ['5 5 m', 'm', 'not a number'],
    ['1/0 in', 'm', 'not a number'],
    [Infinity, 'm', 'not a number'],
  ])('refuses %s', (input, unit, reason) => {
    expect(parseQuantity(input, unit).reason).toContain(reason);
  });

  it('shows metric values in US units', () => {
    expect(formatQuantity(5, '°C', 'us')).toBe('41 °F');
    expect(formatQuantity(5, 'K', 'us')).toBe('9 °F');
    expect(formatQuantity(30.48, 'm', 'us')).toBe('100 ft');
    expect(formatQuantity(-0.01, '°C')).toBe('0 °C');
  });
});
