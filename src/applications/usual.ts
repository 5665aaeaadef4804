// What holds for an application unless its descriptor says otherwise. The figures are assumptions.
import type { Descriptor, DesignTraits, PipeMethod } from './descriptor.js';

export const usual = {
  switchedBy: 'thermostat',
  deIcing: null,
  canBurst: false,
  canHeave: false,
  mayStandStill: false,
  holdsHotWater: false,
  restsInSummer: false,
  // Wider than half a thermostat's band and the difference between two sensors.
  clearlyUnderK: 2,
  tooColdUnderSetpointK: 5,
  tooHotC: 50,
} satisfies Partial<Descriptor>;

export const usualDeIcing = {
  ...usual,
  switchedBy: 'weather',
  restsInSummer: true,
  // Snow covers the sensor.
  mayStandStill: true,
  // In a dry frost it is as cold as the air, and rightly so.
  tooColdUnderSetpointK: null,
  tooHotC: 80,
} satisfies Partial<Descriptor>;

export const yearly = { everyMonths: 12, beforeSeason: true };

export const pipeChecklist = [
  'Thermal insulation is whole and dry',
  'Warning labels are in place',
] as const;

/** The figures are those of Danfoss's manual "Pipe Frost Protection". */
export const usualPipeMethod: PipeMethod = {
  safetyFactor: 1.3,
  tolerance: 1,
  connectionM: 0.5,
  spiral: 'unusual',
  tooFewLines: 'error',
  byRating: false,
  hasUsTables: false,
};

export const usualDesign = {
  technology: null,
  unofferedCable: 'warning',
  mayRunAtHalfVoltage: false,
  mayLieInSun: false,
  needsZone: false,
  leastSetpointC: null,
  pipe: usualPipeMethod,
} satisfies Partial<DesignTraits>;
