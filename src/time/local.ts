import { DateTime } from 'luxon';

export function minuteOfDay(timeMs: number, zone: string): number {
  const { hour, minute } = DateTime.fromMillis(timeMs, { zone });
  return 60 * hour + minute;
}

/** From midnight to five, when the sun is down and little water is drawn. */
export function isDeadOfNight(timeMs: number, zone: string): boolean {
  return minuteOfDay(timeMs, zone) < 5 * 60;
}
