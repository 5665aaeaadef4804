import { z } from 'zod';
import { parseInput } from '../../input/validate.js';
import { builtInCatalogue, type Catalogue } from '../catalogue/catalogue.js';
import type { CircuitDesign, ZoneDesign } from '../model.js';
import type { Zone } from '../rules/floor.js';
import { circuitDesignFields, toCircuitDesign } from './circuit.js';
import { toZoneDesign, zoneDesignFields } from './zone.js';

export interface ReadOptions {
  catalogue?: Catalogue;
  /** For a circuit that gives none. */
  voltageV?: number;
}

function circuitSchema({
  catalogue = builtInCatalogue,
  voltageV = 230,
}: ReadOptions): z.ZodType<CircuitDesign> {
  return z.strictObject(circuitDesignFields(catalogue)).transform((fields, context) => {
    const { design, mistakes } = toCircuitDesign(fields, { voltageV }, []);
    for (const { path, message } of mistakes)
      context.addIssue({ code: 'custom', path: [...path], message });
    return design;
  });
}

/** A circuit's design from the site file's keys. Throws an InputError that lists its mistakes. */
export function readCircuitDesign(keys: unknown, options: ReadOptions = {}): CircuitDesign {
  return parseInput(circuitSchema(options), keys);
}

/** A zone's keys, with the keys of its circuits under `main` and `reserve`. */
export function readZone(keys: unknown, options: ReadOptions = {}): Zone {
  const circuit = circuitSchema(options);
  const schema = z.strictObject({
    ...zoneDesignFields,
    main: circuit,
    reserve: circuit.optional(),
  });
  const { main, reserve, ...fields } = parseInput(schema, keys);
  return {
    design: toZoneDesign(fields),
    main: { id: 'main', design: main },
    reserve: reserve && { id: 'reserve', design: reserve },
  };
}

export function readZoneDesign(keys: unknown): ZoneDesign {
  return toZoneDesign(parseInput(z.strictObject(zoneDesignFields), keys));
}
