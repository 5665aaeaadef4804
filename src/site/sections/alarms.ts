import { z } from 'zod';
import { duration } from '../../input/fields.js';
import type { PointRef } from '../../devices/model.js';
import type { SiteNames } from '../names.js';

export interface SiteAlarmSettings {
  /** Replaces every kind's own on-delay and off-delay. */
  delayMs: number | undefined;
  /** The outputs that signal alarms on site. */
  outputPoints: PointRef[];
}

export interface CircuitAlarmSettings {
  delayMs: number | undefined;
}

export const siteAlarmsSchema: (names: SiteNames) => z.ZodType<SiteAlarmSettings> = () =>
  z
    .strictObject({ delay: duration().optional() })
    .prefault({})
    .transform(({ delay }) => ({ delayMs: delay, outputPoints: [] }));

export const circuitAlarmsSchema: z.ZodType<CircuitAlarmSettings> = z
  .strictObject({ delay: duration().optional() })
  .prefault({})
  .transform(({ delay }) => ({ delayMs: delay }));
