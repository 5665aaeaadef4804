import { z } from 'zod';
import { duration, text, typedField } from '../../input/fields.js';
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../../time/durations.js';
import type { Parsed } from '../../units/quantity.js';

export interface HistorySettings {
  intervalMs: number;
  /** How long interval records are kept before only their hourly summaries remain. */
  keepMs: number;
  keepHourlyMs: number;
}

export interface InfluxSettings {
  url: URL;
  database: string;
  username?: string;
  password?: string;
  token?: string;
}

const FIVE_YEARS_MS = 5 * 366 * DAY_MS;

export const historySchema = z
  .strictObject({
    interval: duration({ min: SECOND_MS, max: HOUR_MS }).default(MINUTE_MS),
    keep: duration({ min: DAY_MS }).default(30 * DAY_MS),
    keepHourly: duration({ min: DAY_MS }).optional(),
  })
  .refine(({ keep, keepHourly }) => keepHourly === undefined || keepHourly >= keep, {
    path: ['keepHourly'],
    error: 'must not be shorter than keep',
  })
  .prefault({})
  .transform(({ interval, keep, keepHourly }): HistorySettings => ({
    intervalMs: Math.round(interval),
    keepMs: keep,
    keepHourlyMs: keepHourly ?? Math.max(keep, FIVE_YEARS_MS),
  }));

// The address is not repeated in the messages, as it may hold a password.
const influxUrl = typedField('an address, such as http://127.0.0.1:8086', (input): Parsed<URL> => {
  const url = URL.parse(String(input));
  if (!url || !['http:', 'https:'].includes(url.protocol)) {
    return { ok: false, reason: 'must be an address such as http://127.0.0.1:8086' };
  }
  if (url.username === '' && url.password === '') return { ok: true, value: url };
  return { ok: false, reason: 'must not hold a login: use the keys username and password' };
});

export const influxSchema = z
  .strictObject({
    url: influxUrl,
    database: text()
      .refine((name) => /^[\w./-]+$/.test(name), 'may hold only letters, digits and . / _ -')
      .default('heatwarden'),
    username: text().optional(),
    password: text(1000).optional(),
    token: text(1000).optional(),
  })
  .refine(({ token, password }) => token === undefined || password === undefined, {
    path: ['token'],
    error: 'give either a token or a password, not both',
  })
  .refine(({ username, password }) => password === undefined || username !== undefined, {
    path: ['password'],
    error: 'needs a username beside it',
  });
