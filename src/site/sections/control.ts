import { z } from 'zod';
import type { Mistake } from '../../input/validate.js';
import type { Circuit } from '../model.js';

export type ControlMode =
  'external' | 'thermostat' | 'ambient' | 'hot-water' | 'always-on' | 'follow';

export interface CircuitControl {
  mode: ControlMode;
}

export type SiteControl = Record<string, never>;

const mode = z.enum(['external', 'thermostat', 'ambient', 'hot-water', 'always-on', 'follow']);

export const circuitControlSchema: z.ZodType<CircuitControl> = z
  .preprocess((raw) => (typeof raw === 'string' ? { mode: raw } : raw), z.looseObject({ mode }))
  .prefault('external');

export const siteControlSchema: z.ZodType<SiteControl> = z.strictObject({}).prefault({});

/** Mistakes that only show across keys or circuits. Gets the circuits that could be read. */
export function controlMistakes(circuits: readonly Circuit[]): Mistake[] {
  return circuits
    .filter(({ control, points }) => control.mode !== 'external' && !points.output)
    .map(({ id }) => ({
      path: ['circuits', id, 'control'],
      message: 'needs an output point to switch: add points.output',
    }));
}
