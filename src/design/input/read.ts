import { z } from 'zod';
import { InputError } from '../../input/problems.js';
import { parseInput } from '../../input/validate.js';
import { builtInCatalogue, type Catalogue } from '../catalogue/catalogue.js';
import { hasOneCable, type CircuitDesign, type Installation, type ZoneDesign } from '../model.js';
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
}: ReadOptions): z.ZodType<Installation> {
  return z.strictObject(circuitDesignFields(catalogue)).transform((fields, context) => {
    const { design, mistakes } = toCircuitDesign(fields, { voltageV }, []);
    for (const { path, message } of mistakes)
      context.addIssue({ code: 'custom', path: [...path], message });
    return design;
  });
}

/** A circuit from the site file's keys. Throws an InputError that lists its mistakes. */
export function readInstallation(keys: unknown, options: ReadOptions = {}): Installation {
  return parseInput(circuitSchema(options), keys);
}

/** The same, for a caller that needs one type of cable and its length. */
export function readCircuitDesign(keys: unknown, options: ReadOptions = {}): CircuitDesign {
  const design = readInstallation(keys, options);
  if (hasOneCable(design)) return design;
  const message = 'must give one type and its length. readInstallation takes less';
  throw new InputError([{ key: 'cable', message }]);
}

/** A zone's keys, with the keys of its circuits under `main` and `reserve`. */
export function readZone(keys: unknown, options: ReadOptions = {}): Zone<Installation> {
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
