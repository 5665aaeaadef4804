import { descriptors } from '../../../../src/applications/index.js';
import { isListed, valuesIn, type Entry } from '../../../../src/site/circuit-entry.js';
import type { Application } from '../../api/types.js';
import { withUnit } from '../../format/typed-values.js';

export function applicationText({ application }: Entry): string {
  const known: Partial<typeof descriptors> = descriptors;
  return known[application as Application]?.label ?? 'Application unknown';
}

/** Such as "3 × DEVIsnow 30T, about 190 m". */
export function cableText(entry: Entry): string {
  if (isListed(entry, 'cable')) return 'Several cables';
  const values = valuesIn(entry);
  const [type, length, power, count] = ['type', 'length', 'power', 'count'].map(
    (key) => values[`cable.${key}`],
  );
  const about = values['cable.estimated'] ? 'about ' : '';
  const parts = [
    `${Number(count) > 1 ? `${String(count)} × ` : ''}${String(type ?? 'Unknown cable')}`,
    length && about + withUnit(String(length), 'm'),
    power && withUnit(String(power), 'W'),
  ];
  return parts.filter(Boolean).join(', ');
}

/** One line, to compare with the schedule or the panel. */
export function entryText(entry: Entry): string {
  const values = valuesIn(entry);
  const parts = [
    applicationText(entry),
    cableText(entry),
    values.breaker,
    values.connection && 'three phases',
    values['pipe.size'],
    values.panel,
    values.location,
  ];
  return parts.filter(Boolean).join(' · ');
}
