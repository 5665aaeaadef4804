import { DAY_MS, formatDuration, HOUR_MS, MINUTE_MS } from '../../../src/time/durations.js';

type Time = string | number;

export interface TimeFormat {
  /** "14:05" */
  clock: (time: Time) => string;
  /** "14:05:09" */
  clockWithSeconds: (time: Time) => string;
  /** "21 Dec 2026". A plain date such as "2026-12-21" is shown as it is, in any time zone. */
  date: (time: Time) => string;
  /** "21 Dec" */
  day: (time: Time) => string;
  /** "Dec 2026" */
  month: (time: Time) => string;
  /** "21 Dec 2026, 14:05" */
  dateTime: (time: Time) => string;
  /** "2026-12-21" */
  isoDate: (time: Time) => string;
}

const PLAIN_DATE = /^\d{4}-\d\d-\d\d$/;

/** Times as the clocks on site show them, wherever the browser is. */
export function timeFormat(timeZone: string, locale: string): TimeFormat {
  const using = (
    options: Intl.DateTimeFormatOptions,
    language = locale,
  ): ((time: Time) => string) => {
    const format = new Intl.DateTimeFormat(language, { timeZone, ...options });
    return (time: Time): string => format.format(new Date(time));
  };
  const siteDate = using({ dateStyle: 'medium' });
  const plainDate = using({ dateStyle: 'medium', timeZone: 'UTC' });
  return {
    clock: using({ timeStyle: 'short' }),
    clockWithSeconds: using({ timeStyle: 'medium' }),
    date: (time) => (PLAIN_DATE.test(String(time)) ? plainDate(time) : siteDate(time)),
    day: using({ day: 'numeric', month: 'short' }),
    month: using({ month: 'short', year: 'numeric' }),
    dateTime: using({ dateStyle: 'medium', timeStyle: 'short' }),
    isoDate: using({ dateStyle: 'short' }, 'sv-SE'),
  };
}

export function ago(time: Time, nowMs: number): string {
  const ageMs = nowMs - new Date(time).getTime();
  if (ageMs < 2 * MINUTE_MS) return 'just now';
  const months = Math.round(ageMs / (30.44 * DAY_MS));
  return `${months > 3 ? `${months} months` : formatDuration(ageMs)} ago`;
}

/** The diagnosis looks no further ahead. */
const WEEK_H = 168;

/** Whole hours would be too coarse where few are left. */
function spanText(hours: number): string {
  return hours >= 1 && hours < 10
    ? `${Number(hours.toFixed(1))} h`
    : formatDuration(hours * HOUR_MS);
}

/** A range of hours: "5 h to 9 h", "within 40 min", "30 h or more". */
export function hoursText({ min, max }: { min: number; max: number }): string {
  const isNow = (hours: number): boolean => hours * HOUR_MS < 2 * MINUTE_MS;
  const [soonest, latest] = [spanText(min), spanText(max)];
  if (isNow(min)) return isNow(max) || max >= WEEK_H ? 'any moment' : `within ${latest}`;
  if (max >= WEEK_H) return `${soonest} or more`;
  return soonest === latest ? `about ${latest}` : `${soonest} to ${latest}`;
}
