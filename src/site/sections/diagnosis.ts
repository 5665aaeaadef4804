import { z } from 'zod';

export type SiteDiagnosisSettings = Record<string, never>;
export type CircuitDiagnosisSettings = Record<string, never>;

export const siteDiagnosisSchema: z.ZodType<SiteDiagnosisSettings> = z
  .strictObject({})
  .prefault({});
export const circuitDiagnosisSchema: z.ZodType<CircuitDiagnosisSettings> = z
  .strictObject({})
  .prefault({});
