import type { ProbedPoint, SiteSettings } from '../../../api/types.js';
import { boundedText } from '../../../format/readings.js';
import type { Format } from '../../../format/use-format.js';
import { idsAt, textAt } from '../../../site-edit/settings.js';

/** The rest between two readings of live values. */
export const LIVE_EVERY_MS = 1000;

export function devicesOn(settings: SiteSettings, bus: string): string[] {
  return idsAt(settings, ['devices']).filter(
    (id) => textAt(settings, ['devices', id, 'bus']) === bus,
  );
}

/** Named by where it is, which is what a person at the panel can check. */
export function usualName(bus: string, unit: number): string {
  return `${bus}-${unit}`;
}

/** With as many digits as a meter's display has. */
export function pointText({ value, unit, table, bound }: ProbedPoint, format: Format): string {
  if (value === null) return 'No reading';
  if (table === 'coil' || table === 'discrete') return value === 0 ? 'Off' : 'On';
  if (unit === null) return String(value);
  const decimals = { A: 2, kWh: 2, V: 1 }[unit as string];
  return boundedText(format.quantity(value, unit, decimals), bound);
}

/** A number stays a number in the site file, and anything else is left for the service to refuse. */
export function numberOrText(typed: string | undefined): number | string | undefined {
  return typed !== undefined && /^\s*-?\d+(\.\d+)?\s*$/.test(typed) ? Number(typed) : typed;
}
