// From a point's value to what it means for a circuit.
import { roleUnits, type Role } from '../readings/roles.js';
import { convert } from '../units/units.js';
import { KEPT_DIGITS, roundToDigits } from './decode.js';
import { typeWidths, type PointDefinition } from './model.js';

/**
 * What a heating circuit can show, in the role's unit. These are assumptions, and a point's own
 * `min` and `max` replace them. A quantity that cannot be negative may dip to `min` as noise.
 */
export const plausibleRanges: Partial<Record<Role, { min: number; max: number; signed?: true }>> = {
  current: { min: -0.2, max: 1000 },
  voltage: { min: -2, max: 1100 },
  power: { min: -50, max: 1e6 },
  energy: { min: 0, max: 1e9 },
  temperature: { min: -90, max: 300, signed: true },
  ambient: { min: -90, max: 80, signed: true },
  leakage: { min: -1, max: 30_000 },
  insulationResistance: { min: 0, max: 1e7 },
};

/** Gives a value in the role's unit, or undefined if it is implausible. */
export type RoleConverter = (value: number) => number | undefined;

export function roleConverter(point: PointDefinition, role: Role): RoleConverter {
  const unit = roleUnits[role];
  if (role === 'controllerAlarm') {
    const span = 2 ** (16 * typeWidths[point.type]);
    return (value) => (value < 0 ? value + span : value);
  }
  const range = plausibleRanges[role];
  if (unit === null || !range) return (value) => Number(value !== 0);

  const from = point.unit ?? unit;
  const min = point.min === undefined ? range.min : -Infinity;
  const max = point.max === undefined ? range.max : Infinity;
  return (value) => {
    const converted = from === unit ? value : convertExactly(value);
    if (converted < min || converted > max) return undefined;
    return converted < 0 && !range.signed && converted >= range.min ? 0 : converted;
  };

  function convertExactly(value: number): number {
    // Two digits fewer, because the offset between °F and °C cancels leading ones.
    return roundToDigits(convert(value, from, unit ?? from), KEPT_DIGITS - 2);
  }
}
