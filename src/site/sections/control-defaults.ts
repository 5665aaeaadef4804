// The defaults of control that the site file's own checks, diagnosis and reports need too.
import type { CircuitDesign } from '../../design/index.js';
import { HOUR_MS, MINUTE_MS } from '../../time/durations.js';
import type { CircuitControl, Disinfection, SiteControl } from './control.js';

interface Controlled {
  design: Pick<CircuitDesign, 'application' | 'setpointC' | 'disinfectionTemperatureC'>;
  control: CircuitControl;
}

/** The weekly holds of Dutch practice. Below 60 °C it has none, and an hour is assumed. */
function usualHoldMs(targetC: number): number {
  if (targetC >= 70) return 5 * MINUTE_MS;
  if (targetC >= 65) return 10 * MINUTE_MS;
  return targetC >= 60 ? 20 * MINUTE_MS : HOUR_MS;
}

/** The weekly hold, in any mode. A circuit opts in by naming a `disinfectionTemperature`. */
export function disinfectionOf({ design, control }: Controlled): Disinfection | undefined {
  const targetC = design.disinfectionTemperatureC;
  if (targetC === undefined) return undefined;
  const given = control.disinfection ?? {};
  const holdMs = given.holdMs ?? usualHoldMs(targetC);
  return {
    targetC,
    holdMs,
    weekday: given.weekday ?? 7,
    atMinute: given.atMinute ?? 60,
    withinMs: given.withinMs ?? Math.max(4 * HOUR_MS, holdMs + 2 * HOUR_MS),
    retries: given.retries ?? 1,
  };
}

export function hysteresisOf({ control }: Pick<Controlled, 'control'>): number {
  return control.hysteresisK ?? (control.mode === 'hot-water' ? 2 : 1);
}

/** A hold is regulated this far above its target, so that the cycling stays above it. */
export const DISINFECTION_MARGIN_K = 1;

/** The highest temperature at which the mode itself switches the heat off. */
export function highestCutOutC(circuit: Controlled): number | undefined {
  const { mode } = circuit.control;
  const { setpointC, disinfectionTemperatureC: targetC } = circuit.design;
  if (setpointC === undefined) return undefined;
  const disinfects = mode === 'hot-water' && targetC !== undefined;
  return (disinfects ? targetC + DISINFECTION_MARGIN_K : setpointC) + hysteresisOf(circuit);
}

/** After this long without a poll, a relay module goes to its safe states. Undefined: never. */
export function watchdogTimeoutMs(site: {
  control: SiteControl;
  pollMs: number;
}): number | undefined {
  const { watchdogMs = Math.max(2 * MINUTE_MS, 5 * site.pollMs) } = site.control;
  return watchdogMs === false ? undefined : watchdogMs;
}
