// What healthy installations do that no drawing shows. A thermostat's swing and the error of its
// dial are `Deviations`. Hours are in UTC.

/** A controller that sets the share of each period for which it heats. */
export interface Proportional {
  periodS: number;
  /** From no heat to full heat: centred on the setpoint for a pipe, and under it for the air. */
  bandK: number;
  /** The shortest pulse, as a share of the period. Default 0. */
  leastShare?: number;
  /** Its status bit stays on between pulses. */
  steadyStatus?: boolean;
}

/** Another controller's night programme. A running disinfection outranks it. */
export interface SetBack {
  fromHour: number;
  untilHour: number;
  /** Left out, the heating is switched off. */
  toC?: number;
}

/** Mains water that is drawn through a frost pipe by day. */
export interface ColdFlow {
  waterC: number;
  fromHour: number;
  untilHour: number;
  /** The share of those hours in which it flows. */
  share: number;
}

export interface Habits {
  /** The thermostat on site senses the air, and not the pipe. */
  airThermostat?: boolean;
  proportional?: Proportional;
  setBack?: SetBack;
  /** The monitored temperature comes from the thermostat's sensor, and shares its faults. */
  oneSensor?: boolean;
  /** The monitored sensor is at a valve, this share of the way from the pipe to the air. */
  valveShare?: number;
  /** The monitored sensor is beside the cable, and reads this much high after long heating. */
  besideCableK?: number;
  /** What a clear noon adds to a monitored sensor. */
  sunK?: { temperature?: number; ambient?: number };
  /** A controller's own supply, taken behind the meter. */
  standingLoad?: { apparentVa: number; powerFactor: number };
  coldFlow?: ColdFlow;
  /** A 30 mA RCD may trip anywhere from 15 mA. Default 30. */
  rcdTripMa?: number;
}
