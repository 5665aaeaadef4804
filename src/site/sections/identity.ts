import { IANAZone } from 'luxon';
import { z } from 'zod';
import { identifier, quantity, text, typedField } from '../../input/fields.js';
import { closestName } from '../../input/suggest.js';
import type { Parsed } from '../../units/quantity.js';

export const DEFAULT_VOLTAGE_V = 230;

const timezone = typedField('a time zone, such as Europe/Berlin', (input): Parsed<string> => {
  const value = String(input);
  if (IANAZone.isValidZone(value)) return { ok: true, value };
  const zones = Intl.supportedValuesOf('timeZone');
  const closest = closestName(value, zones) ?? zones.find((zone) => zone.endsWith(`/${value}`));
  const advice = closest ? `Did you mean "${closest}"?` : 'Use a name such as Europe/Berlin.';
  return { ok: false, reason: `unknown time zone "${value}". ${advice}` };
});

/** The `site` section. */
export const identitySchema = z.strictObject({
  id: identifier,
  name: text().optional(),
  timezone: timezone.default('UTC'),
  units: z.enum(['metric', 'us']).default('metric'),
  voltage: quantity('V', { min: 12, max: 1000 }).default(DEFAULT_VOLTAGE_V),
});
