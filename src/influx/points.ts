// The InfluxDB schema. The client library checks nothing and escapes little, so that happens here.
import type { IPoint } from 'influx';
import type { StoredRecord } from '../store/history.js';
import type { EventPoint } from '../store/influx-queue.js';
import { storedDigits } from '../store/record-codec.js';
import { isClockSet } from '../time/wall-clock.js';

/** A line break in a tag starts a new measurement, and a final backslash voids the line. */
function safeTags(tags: Record<string, string>): Record<string, string> {
  const entries = Object.entries(tags).map(([key, value]) => [
    key,
    value.replace(/[\p{Cc}\\]/gu, ' ').trim(),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== '')) as Record<string, string>;
}

/** InfluxDB takes 64 kB, and a character can be three bytes. */
const LONGEST_TEXT = 10_000;

/** The library doubles a backslash that stands before an apostrophe, so that one becomes typographic. */
function safeText(text: string): string {
  return text
    .slice(0, LONGEST_TEXT)
    .replace(/\p{Cc}/gu, ' ')
    .replaceAll("\\'", '\\’');
}

/** One field that is NaN or null makes the server reject its whole point. */
function safeFields(fields: EventPoint['fields']): NonNullable<IPoint['fields']> {
  const safe: NonNullable<IPoint['fields']> = {};
  for (const [key, value] of Object.entries(fields)) {
    if (typeof value === 'string') safe[key] = safeText(value);
    else if (typeof value === 'boolean' || Number.isFinite(value)) safe[key] = value;
  }
  return safe;
}

export function circuitPoint(site: string, record: StoredRecord): IPoint {
  const fields: EventPoint['fields'] = {};
  for (const [series, { min, mean, max }] of Object.entries(record.summaries)) {
    // A hyphen would have to be quoted in every query.
    const role = series.replace('-', '_');
    fields[role] = storedDigits(mean);
    fields[`${role}_min`] = storedDigits(min);
    fields[`${role}_max`] = storedDigits(max);
  }
  if (record.observedS > 0) {
    fields.observed_time = storedDigits(record.observedS);
    fields.on_time = storedDigits(record.onTimeS);
  }
  if (record.energyKwh !== null) fields.energy_used = storedDigits(record.energyKwh);
  return {
    measurement: 'circuit',
    tags: { site, circuit: record.circuit, application: record.application },
    fields: safeFields(fields),
    timestamp: record.timeMs,
  };
}

/** Undefined for an event with nothing to say, and for an alarm whose time never became known. */
export function eventPoint(site: string, event: EventPoint): IPoint | undefined {
  const { measurement, timeMs } = event;
  const fields = safeFields(event.fields);
  if (Object.keys(fields).length === 0) return undefined;
  if (measurement === 'alarm' && !isClockSet(timeMs)) return undefined;
  return { measurement, tags: safeTags({ ...event.tags, site }), fields, timestamp: timeMs };
}
