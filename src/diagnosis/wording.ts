import type { Role } from '../readings/roles.js';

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
};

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

export function percent(share: number): string {
  return `${Math.round(100 * share)} %`;
}

/** For figures in the API, which should not show the noise of arithmetic. */
export function rounded(value: number, decimals: number): number {
  const scale = 10 ** decimals;
  return Math.round(value * scale) / scale + 0;
}
