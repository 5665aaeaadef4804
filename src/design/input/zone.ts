import { z } from 'zod';
import type { Columns, ZoneDesign } from '../model.js';
import * as value from './values.js';

const GROUND_TEMPERATURE_C = 5;

/** Assumed: a typical figure for reinforced concrete. */
const COLUMN_CONDUCTIVITY_W_PER_MK = 2.3;

const columns = z
  .strictObject({
    count: value.count,
    area: value.area,
    conductivity: value.conductivity.default(COLUMN_CONDUCTIVITY_W_PER_MK),
  })
  .transform(({ count, area, conductivity }): Columns => ({
    count,
    areaM2: area,
    conductivityWPerMK: conductivity,
  }));

export const zoneDesignFields = {
  area: value.area.optional(),
  roomTemperature: value.temperature.optional(),
  groundTemperature: value.temperature.optional(),
  insulation: value.insulation.optional(),
  perimeter: value.length.optional(),
  columns: columns.optional(),
};

export type ZoneDesignFields = z.output<z.ZodObject<typeof zoneDesignFields>>;

export function toZoneDesign(fields: ZoneDesignFields): ZoneDesign {
  return {
    areaM2: fields.area,
    roomTemperatureC: fields.roomTemperature,
    groundTemperatureC: fields.groundTemperature ?? GROUND_TEMPERATURE_C,
    insulation: fields.insulation,
    perimeterM: fields.perimeter,
    columns: fields.columns,
  };
}
