// The catalogue as JSON, for forms and scripts.
import { round } from '../arithmetic.js';
import { applications, type Application } from '../model.js';
import { accessories, type Accessory } from './accessories.js';
import type { CableType } from './cable-type.js';
import type { Catalogue } from './catalogue.js';
import { insulationMaterials, pipeSizes } from './pipes.js';
import { thermostats } from './thermostats.js';

export interface ListedCable {
  name: string;
  aliases: readonly string[];
  technology: CableType['technology'];
  applications: readonly Application[];
  voltage: number;
  /** W/m; for a self-limiting cable, at `ratedAt`. */
  output: number;
  ratedAt?: number;
  lengths?: { length: number; power: number }[];
  maxLength?: number;
  maxLengths?: { start: number; breaker: number; length: number }[];
  voltageFactors?: { voltage: number; factor: number }[];
  /** Percent of the rating for each kelvin. */
  slope?: number;
  maxTemperature?: number;
  drinkingWater: boolean;
  /** The keys whose values are assumptions. */
  assumed: readonly string[];
}

export interface CatalogueListing {
  cables: ListedCable[];
  thermostats: { name: string; versions: { min: number; max: number; rating: number }[] }[];
  /** `outerDiameter` is in metres and `nps` in inches. */
  pipeSizes: { size: string; nps: number; outerDiameter: number }[];
  insulationMaterials: { name: string; conductivity: number }[];
  accessories: { name: string; article?: string; description?: string }[];
}

function listTechnology(type: CableType): Partial<ListedCable> {
  if (type.technology === 'constant-wattage') {
    return { lengths: type.lengths?.map((sold) => ({ length: sold.lengthM, power: sold.powerW })) };
  }
  return {
    ratedAt: round(type.ratedAtC),
    slope: round(type.slopePerK * 100),
    voltageFactors: type.voltageFactors?.map(({ voltageV, factor }) => ({
      voltage: voltageV,
      factor,
    })),
    maxLengths: type.lengthLimits?.map(({ startC, breakerA, lengthM }) => ({
      start: startC,
      breaker: breakerA,
      length: lengthM,
    })),
  };
}

function listCable(type: CableType): ListedCable {
  return {
    name: type.name,
    aliases: type.aliases ?? [],
    technology: type.technology,
    applications: type.applications ?? applications,
    voltage: type.ratedVoltageV,
    output: round(type.ratedOutputWPerM),
    ...listTechnology(type),
    maxLength: type.maxLengthM && round(type.maxLengthM),
    maxTemperature: type.maxTemperatureC && round(type.maxTemperatureC),
    drinkingWater: type.drinkingWater ?? false,
    assumed: type.assumed ?? [],
  };
}

export function listCatalogue(catalogue: Catalogue): CatalogueListing {
  return {
    cables: catalogue.cables.map(listCable),
    thermostats: thermostats.map(({ name, versions }) => ({
      name,
      versions: versions.map(({ minC, maxC, ratedA }) => ({
        min: minC,
        max: maxC,
        rating: ratedA,
      })),
    })),
    pipeSizes: pipeSizes.map(({ dn, nps, outerDiameterMm }) => ({
      size: `DN${dn}`,
      nps,
      outerDiameter: outerDiameterMm / 1000,
    })),
    insulationMaterials: insulationMaterials.map(({ name, conductivityWPerMK }) => ({
      name,
      conductivity: round(conductivityWPerMK, 4),
    })),
    accessories: Object.values<Accessory>(accessories).map(({ name, article, description }) => ({
      name,
      article,
      description,
    })),
  };
}
