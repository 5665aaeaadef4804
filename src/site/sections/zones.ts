import { z } from 'zod';
import { waiversField } from '../../design/waivers.js';
import { reference, text } from '../../input/fields.js';
import { validate, type Mistake, type Validated } from '../../input/validate.js';
import type { Circuit, Zone } from '../model.js';
import type { SiteNames } from '../names.js';
import { toZoneDesign, zoneDesignFields } from './design.js';

/** Gives a reader of one entry of `zones`. Its mistakes have paths from that entry. */
export function zoneReader(names: SiteNames): (id: string, raw: unknown) => Validated<Zone> {
  const circuit = reference('circuit', names.circuits);
  const schema = z.strictObject({
    name: text().optional(),
    ...zoneDesignFields,
    waivers: waiversField,
    main: circuit,
    reserve: circuit.optional(),
  });

  return (id, raw) => {
    const parsed = validate(schema, raw);
    if (!parsed.ok) return parsed;
    const { name = id, main, reserve, waivers } = parsed.value;
    const design = toZoneDesign(parsed.value);
    return { ok: true, value: { id, name, design, waivers, main, reserve } };
  };
}

/** Tells each circuit which zone it heats. A circuit can have only one duty. */
export function assignDuties(zones: Iterable<Zone>, circuits: Map<string, Circuit>): Mistake[] {
  const mistakes: Mistake[] = [];
  for (const zone of zones) {
    for (const duty of ['main', 'reserve'] as const) {
      const circuit = circuits.get(zone[duty] ?? '');
      if (circuit?.zone) {
        const taken = `the ${circuit.zone.duty} circuit of zone "${circuit.zone.id}"`;
        const message = `"${circuit.id}" is already ${taken}. Name another circuit.`;
        mistakes.push({ path: ['zones', zone.id, duty], message });
      } else if (circuit) {
        circuit.zone = { id: zone.id, duty };
      }
    }
  }
  return mistakes;
}
