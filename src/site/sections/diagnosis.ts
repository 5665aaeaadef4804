// The `diagnosis` keys. None is needed: src/diagnosis/limits.ts derives each from the design.
import { z } from 'zod';
import { duration, quantity } from '../../input/fields.js';
import { DAY_MS, HOUR_MS } from '../../time/durations.js';
import { timeOfDay } from './control.js';

export interface SiteDiagnosisSettings {
  /** The share by which the current may differ from what is expected. */
  tolerance?: number;
  inrushMs?: number;
  leakageWarningMa?: number;
  /** A reserve that has not heated for this long is unproven. */
  proveReserveEveryMs?: number;
  /** For how long hot water may dip after a draw-off. */
  drawOffMs?: number;
}

export interface CircuitDiagnosisSettings extends SiteDiagnosisSettings {
  /** Up to this current, the circuit counts as off. */
  offCurrentA?: number;
  lowTemperatureC?: number;
  highTemperatureC?: number;
  /** When another controller lets hot water cool, in minutes of the local day. Else it is learned. */
  setBack?: { fromMinute: number; toMinute: number } | 'none';
}

const sharedKeys = z.strictObject({
  tolerance: quantity('%', { min: 2, max: 100 }).optional(),
  inrush: duration({ max: HOUR_MS }).optional(),
  drawOff: duration({ max: 12 * HOUR_MS }).optional(),
  leakageWarning: quantity('mA', { above: 0 }).optional(),
  proveReserveEvery: quantity('ms', { min: HOUR_MS, max: 1000 * DAY_MS, bare: 'd' }).optional(),
});

function sharedSettings(keys: z.output<typeof sharedKeys>): SiteDiagnosisSettings {
  return {
    tolerance: keys.tolerance === undefined ? undefined : keys.tolerance / 100,
    inrushMs: keys.inrush,
    drawOffMs: keys.drawOff,
    leakageWarningMa: keys.leakageWarning,
    proveReserveEveryMs: keys.proveReserveEvery,
  };
}

export const siteDiagnosisSchema: z.ZodType<SiteDiagnosisSettings> = sharedKeys
  .prefault({})
  .transform(sharedSettings);

const temperature = quantity('°C', { min: -60, max: 250 }).optional();

/** Written as `none`, or as two times. */
const setBack = z
  .preprocess(
    (raw) => (raw === 'none' ? null : raw),
    z
      .strictObject({ from: timeOfDay, to: timeOfDay })
      .refine(({ from, to }) => from !== to, { path: ['to'], error: 'must differ from "from"' })
      .nullable(),
  )
  .transform((keys) => (keys ? { fromMinute: keys.from, toMinute: keys.to } : ('none' as const)));

export const circuitDiagnosisSchema: z.ZodType<CircuitDiagnosisSettings> = sharedKeys
  .extend({
    offCurrent: quantity('A', { above: 0 }).optional(),
    lowTemperature: temperature,
    highTemperature: temperature,
    setBack: setBack.optional(),
  })
  .refine((keys) => (keys.lowTemperature ?? -Infinity) < (keys.highTemperature ?? Infinity), {
    path: ['lowTemperature'],
    error: 'must be below highTemperature',
  })
  .prefault({})
  .transform((keys) => ({
    offCurrentA: keys.offCurrent,
    lowTemperatureC: keys.lowTemperature,
    highTemperatureC: keys.highTemperature,
    setBack: keys.setBack,
    ...sharedSettings(keys),
  }));
