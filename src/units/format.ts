import { convert, type Unit } from './units.js';

export type UnitSystem = 'metric' | 'us';

const usUnits: Partial<Record<Unit, Unit>> = {
  m: 'ft',
  cm: 'in',
  mm: 'in',
  'm²': 'ft²',
  '°C': '°F',
  K: 'Δ°F',
  'W/m': 'W/ft',
  'W/m²': 'W/ft²',
};

/** The unit in which a metric value is shown to someone who uses `system`. */
export function displayUnit(unit: Unit, system: UnitSystem): Unit {
  return system === 'us' ? (usUnits[unit] ?? unit) : unit;
}

/** Rounds to `decimals`, or else to about three digits. Trailing zeros are left out. */
export function formatNumber(value: number, decimals?: number): string {
  const size = Math.abs(value);
  const places = decimals ?? (size >= 100 ? 0 : size >= 1 ? 1 : size >= 0.1 ? 2 : 3);
  return String(Number(value.toFixed(places)));
}

/** A metric value as text with its unit, such as "5 °C" or, in US units, "41 °F". */
export function formatQuantity(
  value: number,
  unit: Unit,
  system: UnitSystem = 'metric',
  decimals?: number,
): string {
  const shown = displayUnit(unit, system);
  const places = decimals ?? (unit === '°C' || unit === 'K' ? 1 : undefined);
  return `${formatNumber(convert(value, unit, shown), places)} ${shown.replace('Δ', '')}`;
}

/** The share of a period that a total covers. Some is never "0 %", and only a moment may lack in "100 %". */
export function coverageText(share: number): string {
  const percent = Math.min(Math.floor(share * 100 + 0.1), 100);
  return percent === 0 && share > 0 ? 'under 1 %' : `${percent} %`;
}
