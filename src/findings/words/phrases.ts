// The pieces that all findings are worded with.
import { DateTime } from 'luxon';
import type { Role } from '../../readings/roles.js';
import { formatQuantity, type UnitSystem } from '../../units/format.js';
import type { Unit } from '../../units/units.js';

/** Whom the words are for. A site is one. */
export interface Reader {
  units: UnitSystem;
  timezone: string;
}

export interface Words {
  message: string;
  advice: string;
}

/** One function for each member of a union of facts. */
export type Tellers<Facts extends { about: string }> = {
  [About in Facts['about']]: (facts: Facts & { about: About }, reader: Reader) => Words;
};

export function quantity(value: number, unit: Unit, { units }: Reader, decimals?: number): string {
  return formatQuantity(value, unit, units, decimals);
}

export function degrees(valueC: number, reader: Reader, decimals?: number): string {
  return quantity(valueC, '°C', reader, decimals);
}

export function percent(share: number): string {
  return `${Math.round(100 * share)} %`;
}

export function localTime(timeMs: number, { units, timezone }: Reader): string {
  const time = DateTime.fromMillis(timeMs, { zone: timezone, locale: 'en-US' });
  return time.toFormat(units === 'us' ? 'ccc, LLL d, h:mm a ZZZZ' : 'ccc d LLL, HH:mm ZZZZ');
}

/** Joins the sentences that apply. */
export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

const MOST_NAMES = 8;

/** "a, b and c", or for a long list its first names and a count of the rest. */
export function nameList(names: readonly string[]): string {
  const shown =
    names.length > MOST_NAMES + 1
      ? [...names.slice(0, MOST_NAMES), `${names.length - MOST_NAMES} more`]
      : names;
  return shown.length > 1
    ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1) ?? ''}`
    : shown.join('');
}

export const roleNames: Record<Role, string> = {
  current: 'current sensor',
  voltage: 'voltage reading',
  power: 'power reading',
  energy: 'energy counter',
  temperature: 'temperature sensor',
  ambient: 'air sensor',
  leakage: 'leakage sensor',
  insulationResistance: 'insulation monitor',
  demand: 'thermostat contact',
  output: 'relay output',
  trip: 'RCD trip contact',
  follow: 'defrost signal',
  controllerAlarm: 'controller alarm point',
  moisture: 'moisture sensor',
};
