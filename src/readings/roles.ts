import type { Unit } from '../units/units.js';

/**
 * What a point can mean to a circuit, and the unit that its readings have. A role without a unit
 * is a state (0 or 1), except `controllerAlarm`, which is a word of alarm bits.
 */
export const roleUnits = {
  current: 'A',
  voltage: 'V',
  power: 'W',
  energy: 'kWh',
  temperature: '°C',
  ambient: '°C',
  leakage: 'mA',
  insulationResistance: 'MΩ',
  /** The thermostat on site calls for heat. */
  demand: null,
  /** The relay that switches the circuit. */
  output: null,
  /** A ground-fault device has tripped. */
  trip: null,
  /** The signal that a circuit under `follow` control obeys, such as a defrost relay. */
  follow: null,
  /** The alarm bit or bits of a third-party controller. */
  controllerAlarm: null,
  /** The sensor in a gutter or a pavement is wet. */
  moisture: null,
} as const satisfies Record<string, Unit | null>;

export type Role = keyof typeof roleUnits;

export const roles = Object.keys(roleUnits) as Role[];
