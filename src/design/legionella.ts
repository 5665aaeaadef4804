// What keeps Legionella down in a hot-water pipe. The design check, the diagnosis and the record
// all ask here. The dashboard loads this file too, so it imports types only.
import type { CircuitDesign } from './model.js';

export const GROWTH_RANGE_C = { min: 20, max: 45 };
export const LEAST_DISINFECTION_C = 55;

/** How far under its setpoint a thermostat lets the water fall. Assumed. */
const THERMOSTAT_SWING_K = 1;

type HotWaterDesign = Pick<CircuitDesign, 'use' | 'setpointC' | 'disinfectionTemperatureC'>;

/** A safety shower must be tepid, so only flushing is left to it. */
export type LegionellaGuard = 'heat' | 'disinfection' | 'flushing' | 'none';

/** The least setpoint that needs no disinfection: EN 806-2, and HSG274 for healthcare. */
export function leastSafeC({ use }: HotWaterDesign): number {
  return use === 'healthcare' ? 55 : 50;
}

/** Undefined where the design says too little to tell. */
export function legionellaGuard(design: HotWaterDesign): LegionellaGuard | undefined {
  const { use, setpointC, disinfectionTemperatureC = -Infinity } = design;
  if (setpointC !== undefined && setpointC >= leastSafeC(design)) return 'heat';
  if (disinfectionTemperatureC >= LEAST_DISINFECTION_C) return 'disinfection';
  if (use === 'safety-shower') return 'flushing';
  return setpointC === undefined ? undefined : 'none';
}

/**
 * What it means when this pipe's water is in the growth range.
 * - `too-cold`: it is set to be hotter, so something has failed.
 * - `accepted`: it is set to be tepid, and is disinfected or flushed. Its hours are only counted.
 * - `unguarded`: it is set to be tepid, and nothing makes up for that.
 */
export function tepidWaterIs(design: HotWaterDesign): 'too-cold' | 'accepted' | 'unguarded' {
  const { setpointC = Infinity } = design;
  if (setpointC > GROWTH_RANGE_C.max + THERMOSTAT_SWING_K) return 'too-cold';
  return legionellaGuard(design) === 'none' ? 'unguarded' : 'accepted';
}

/** How to guard a pipe that has no guard, without a setpoint that its use forbids. */
export function legionellaRemedy(
  design: HotWaterDesign,
  show: (celsius: number) => string,
): string {
  const disinfect = `disinfect weekly at ${show(LEAST_DISINFECTION_C)} or more`;
  if (design.use === 'unmixed') return `${disinfect}, at a time when nobody draws water`;
  const valves = design.use === 'healthcare' ? ' with a mixing valve at each outlet' : '';
  return `hold ${show(leastSafeC(design))} or more${valves}, or ${disinfect}`;
}
