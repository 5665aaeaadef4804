// When a de-icing circuit is meant to heat, whether Heatwarden switches it or a controller on site.
import { applicationOf } from '../../applications/index.js';
import type { Circuit } from '../model.js';

export interface DeIcingSettings {
  /** Heat is of use between these temperatures. */
  fromC: number;
  toC: number;
  afterRunMs: number;
  /** The sensor that the upper end goes by, where the circuit has both. */
  goesBy: 'ambient' | 'temperature';
}

/** Undefined for any other application. */
export function deIcingSettings({
  design,
  control,
}: Pick<Circuit, 'design' | 'control'>): DeIcingSettings | undefined {
  const { deIcing } = applicationOf(design);
  if (!deIcing) return undefined;
  return {
    fromC: control.offBelowC ?? deIcing.window.fromC,
    toC: design.setpointC ?? deIcing.window.toC,
    afterRunMs: control.runOnMs ?? deIcing.afterRunMs,
    goesBy: deIcing.goesBy,
  };
}
