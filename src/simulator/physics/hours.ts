import { DAY_MS, HOUR_MS } from '../../time/durations.js';

export function hourOfDay(timeMs: number): number {
  return (timeMs % DAY_MS) / HOUR_MS;
}

/** The hours may run over midnight. */
export function isWithin(hours: { fromHour: number; untilHour: number }, timeMs: number): boolean {
  const { fromHour, untilHour } = hours;
  return (hourOfDay(timeMs) - fromHour + 24) % 24 < (untilHour - fromHour + 24) % 24;
}
