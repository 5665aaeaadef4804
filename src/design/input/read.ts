import { z } from 'zod';
import { InputError } from '../../input/problems.js';
import { parseInput, type Mistake } from '../../input/validate.js';
import { builtInCatalogue, type Catalogue } from '../catalogue/catalogue.js';
import type { CircuitDesign, ZoneDesign } from '../model.js';
import { circuitDesignFields, toCircuitDesign } from './circuit.js';
import { toZoneDesign, zoneDesignFields } from './zone.js';

export function toInputError(mistakes: readonly Mistake[]): InputError {
  return new InputError(mistakes.map(({ path, message }) => ({ key: path.join('.'), message })));
}

/** A circuit's design from the site file's keys. Throws an InputError that lists its mistakes. */
export function readCircuitDesign(
  keys: unknown,
  {
    catalogue = builtInCatalogue,
    voltageV = 230,
  }: { catalogue?: Catalogue; voltageV?: number } = {},
): CircuitDesign {
  const fields = parseInput(z.strictObject(circuitDesignFields(catalogue)), keys);
  const { design, mistakes } = toCircuitDesign(fields, { voltageV }, []);
  if (mistakes.length === 0) return design;
  throw toInputError(mistakes);
}

export function readZoneDesign(keys: unknown): ZoneDesign {
  return toZoneDesign(parseInput(z.strictObject(zoneDesignFields), keys));
}
