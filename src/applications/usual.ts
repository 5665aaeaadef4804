// What holds for an application unless its descriptor says otherwise. The figures are assumptions.
import type { Descriptor, DesignTraits, PipeMethod } from './descriptor.js';

export const usual = {
  switchedBy: 'thermostat',
  canBurst: false,
  canHeave: false,
  holdsHotWater: false,
  restsInSummer: false,
  // Wider than half a thermostat's band and the difference between two sensors.
  clearlyUnderK: 2,
  tooColdUnderSetpointK: 5,
  tooHotC: 50,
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
