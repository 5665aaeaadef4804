import { z } from 'zod';
import type { SiteNames } from '../names.js';

export type SiteMaintenance = Record<string, never>;
export type CircuitMaintenance = Record<string, never>;

export const siteMaintenanceSchema: (names: SiteNames) => z.ZodType<SiteMaintenance> = () =>
  z.strictObject({}).prefault({});
export const circuitMaintenanceSchema: z.ZodType<CircuitMaintenance> = z
  .strictObject({})
  .prefault({});
