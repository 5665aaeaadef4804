import type { roleUnits } from '../../../src/readings/roles.js';
import type { BadCause, ReadingView, Role } from '../api/types.js';
import type { Format } from './use-format.js';

interface RoleWords<R extends Role> {
  label: string;
  unit: (typeof roleUnits)[R];
  /** For a signal without a unit: the words for zero, and for anything else. */
  states?: [string, string];
}

/** In the order in which a circuit's readings are shown. */
export const roleWords: { [R in Role]: RoleWords<R> } = {
  temperature: { label: 'Temperature', unit: '°C' },
  current: { label: 'Current', unit: 'A' },
  insulationResistance: { label: 'Insulation resistance', unit: 'MΩ' },
  leakage: { label: 'Leakage to earth', unit: 'mA' },
  ambient: { label: 'Surroundings', unit: '°C' },
  voltage: { label: 'Voltage', unit: 'V' },
  power: { label: 'Power', unit: 'W' },
  energy: { label: 'Energy meter', unit: 'kWh' },
  moisture: { label: 'Moisture sensor', unit: null, states: ['Dry', 'Wet'] },
  demand: { label: 'Thermostat', unit: null, states: ['Satisfied', 'Calls for heat'] },
  output: { label: 'Relay', unit: null, states: ['Off', 'On'] },
  trip: { label: 'Ground-fault device', unit: null, states: ['Set', 'Tripped'] },
  follow: { label: 'Switching signal', unit: null, states: ['Off', 'On'] },
  controllerAlarm: { label: 'Controller', unit: null, states: ['No alarm', 'Alarm'] },
};

const roles = Object.keys(roleWords) as Role[];
export const measuredRoles = roles.filter((role) => roleWords[role].unit !== null);
export const chartedRoles: Role[] = [...measuredRoles, 'moisture'];
export const signalRoles = roles.filter((role) => roleWords[role].unit === null);

export const causeWords: Record<BadCause, string> = {
  'not-read': 'Not read yet',
  'no-reply': 'The device does not answer',
  rejected: 'The device refused the request',
  'no-value': 'The device has no value',
  implausible: 'The value is impossible',
  'sensor-open': 'The sensor wire is broken',
  'sensor-short': 'The sensor is shorted',
  shared: 'Its share of the meter cannot be told',
};

const boundSigns = { above: '>\u00a0', below: '<\u00a0' };

/** A value at the end of an instrument's range says only that the truth lies beyond it. */
export function boundedText(text: string, bound: ReadingView['bound'] | null): string {
  return bound ? boundSigns[bound] + text : text;
}

/** A missing reading is never shown as a number. */
export function readingText(role: Role, reading: ReadingView, format: Format): string {
  if (reading.value === null) return reading.cause === 'shared' ? 'Unknown' : 'No reading';
  const { unit, states } = roleWords[role];
  if (unit === null) return states?.[reading.value === 0 ? 0 : 1] ?? String(reading.value);
  const decimals = unit === 'A' && reading.value < 0.1 ? 2 : undefined;
  return boundedText(format.quantity(reading.value, unit, decimals), reading.bound);
}
