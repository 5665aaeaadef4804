// The InfluxDB schema. The client library checks nothing and escapes little, so that happens here.
import type { IPoint } from 'influx';
import type { StoredRecord } from '../store/history.js';
import type { EventPoint } from '../store/influx-queue.js';
import { storedDigits } from '../store/record-codec.js';

/** A line break in a tag starts a new measurement, and a final backslash voids the line. */
function safeTags(tags: Record<string, string>): Record<string, string> {
  const entries = Object.entries(tags).map(([key, value]) => [
    key,
    value.replace(/[\p{Cc}\\]/gu, ' ').trim(),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== '')) as Record<string, string>;
}

/** One field that is NaN or null makes the server reject its whole point. */
function safeFields(fields: EventPoint['fields']): IPoint['fields'] {
  const safe: NonNullable<IPoint['fields']> = {};
  for (const [key, value] of Object.entries(fields)) {
    if (typeof value === 'string') safe[key] = value.replace(/\p{Cc}/gu, ' ');
    else if (typeof value === 'boolean' || Number.isFinite(value)) safe[key] = value;
  }
  return safe;
}

export function circuitPoint(site: string, record: StoredRecord): IPoint {
  const fields: EventPoint['fields'] = {};
  for (const [role, { min, mean, max }] of Object.entries(record.summaries)) {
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

export function eventPoint(site: string, event: EventPoint): IPoint {
  return {
    measurement: event.measurement,
    tags: safeTags({ ...event.tags, site }),
    fields: safeFields(event.fields),
    timestamp: Math.round(event.timeMs),
  };
}
