// What is asked of sizing: the site file's own keys, without the cable's length.
import { z } from 'zod';
import { identifier, text } from '../../input/fields.js';
import { conditionFields as field } from './circuit.js';
import { pipe } from './pipe.js';
import * as value from './values.js';
import { zoneDesignFields as zone } from './zone.js';

function whenMissing(what: string): z.core.$ZodObjectParams {
  return { error: ({ input }) => (input === undefined ? `is missing: give ${what}` : undefined) };
}

const common = {
  /** The id of the circuit or zone in the snippet. */
  id: identifier.optional(),
  units: z.enum(['metric', 'us']).optional(),
  /** Sizes with this cable only. It is looked up when the catalogue is known. */
  cable: text().optional(),
  voltage: field.voltage,
  breaker: field.breaker,
  thermostat: field.thermostat,
  setpoint: field.setpoint,
};

const onPipe = {
  ...common,
  pipe,
  minAmbient: value.temperature,
  startTemperature: field.startTemperature,
  connections: field.connections,
};

const calculated = {
  ...onPipe,
  safetyFactor: field.safetyFactor,
  mediumTemperature: field.mediumTemperature,
  steamFlushed: field.steamFlushed,
};

export const requestSchemas = {
  pipe: z.strictObject({
    ...calculated,
    method: field.method,
    placement: field.placement,
    medium: field.medium,
    indoors: field.indoors,
    sunExposed: field.sunExposed,
    fittingAllowance: field.fittingAllowance,
  }),
  'hot-water': z.strictObject({
    ...calculated,
    use: field.use,
    disinfectionTemperature: field.disinfectionTemperature,
    circulation: field.circulation,
    tapDistance: field.tapDistance,
  }),
  drain: z.strictObject({
    ...onPipe,
    minAmbient: field.minAmbient,
    placement: field.placement,
    sunExposed: field.sunExposed,
  }),
  floor: z.strictObject({
    ...common,
    ...zone,
    area: value.area,
    roomTemperature: value.temperature,
    insulation: value.insulation,
    spacing: field.spacing,
  }),
  doorway: z.strictObject({
    ...common,
    doorway: z.strictObject(
      { width: value.length, depth: value.length.optional() },
      whenMissing('its width'),
    ),
  }),
  'door-frame': z.strictObject({
    ...common,
    frame: z.strictObject(
      {
        length: value.length,
        part: z.enum(['seal', 'slide-bar']).default('seal'),
      },
      whenMissing('its length'),
    ),
  }),
};

export type DesignKind = keyof typeof requestSchemas;
export const designKinds = Object.keys(requestSchemas) as DesignKind[];

/** Quantities are text with a unit, metric or US, or bare numbers as in the site file. */
export type DesignRequest<Kind extends DesignKind = DesignKind> = z.input<
  (typeof requestSchemas)[Kind]
>;

export type ParsedRequest = z.output<(typeof requestSchemas)[DesignKind]>;
