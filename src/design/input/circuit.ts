// The keys that describe an installed circuit, and the design that they make.
import { z } from 'zod';
import { applicationOf } from '../../applications/index.js';
import { plainNumber, text } from '../../input/fields.js';
import type { KeyPath, Mistake } from '../../input/validate.js';
import { formatQuantity, type UnitSystem } from '../../units/format.js';
import type { Catalogue } from '../catalogue/catalogue.js';
import { cableVoltageV, connections } from '../connection.js';
import {
  applications,
  hotWaterUses,
  media,
  methods,
  type Conditions,
  type DescribedCable,
  type Installation,
} from '../model.js';
import { asInstalled, cableContradictions, cableKeys, cablesField } from './cables.js';
import { pipe } from './pipe.js';
import * as value from './values.js';

/** Every key but `application` and `cable`. Sizing takes its conditions from among them. */
export const conditionFields = {
  voltage: value.voltage.optional(),
  breaker: value.breaker.optional(),
  setpoint: value.temperature.optional(),
  minAmbient: value.temperature.optional(),
  startTemperature: value.temperature.optional(),
  thermostat: value.thermostat.optional(),
  rcd: value.rcd.optional(),
  supply: text(64).optional(),

  pipe: pipe.optional(),
  method: z.enum(methods).optional(),
  safetyFactor: plainNumber({ min: 1, max: 3 }).optional(),
  placement: z.enum(['on-pipe', 'in-pipe']).optional(),
  medium: z.enum(media).optional(),
  mediumTemperature: value.temperature.optional(),
  steamFlushed: z.boolean().optional(),
  indoors: z.boolean().optional(),
  sunExposed: z.boolean().optional(),
  connections: value.count.optional(),
  fittingAllowance: value.smallLength(2000).optional(),

  use: z.enum(hotWaterUses).optional(),
  disinfectionTemperature: value.temperature.optional(),
  circulation: z.boolean().optional(),
  tapDistance: value.length.optional(),

  area: value.area.optional(),
  gutterLength: value.length.optional(),
  spacing: value.spacing.optional(),
  doorway: z
    .strictObject({
      width: value.length.optional(),
      depth: value.length.optional(),
      crossesJoint: z.boolean().optional(),
    })
    .optional(),
  frame: z
    .strictObject({
      length: value.length.optional(),
      part: z.enum(['seal', 'slide-bar']).default('seal'),
    })
    .optional(),
};

const application = z.enum(applications);
const connection = z.enum(connections).optional();

export type CircuitDesignShape = typeof conditionFields & {
  application: typeof application;
  connection: typeof connection;
  cable: z.ZodType<DescribedCable[] | undefined>;
};
export type CircuitDesignFields = z.output<z.ZodObject<CircuitDesignShape>>;
export type ConditionFields = Omit<CircuitDesignFields, 'cable' | 'connection'>;

export interface SiteDefaults {
  voltageV: number;
  units?: UnitSystem;
}

export function circuitDesignFields(catalogue: Catalogue): CircuitDesignShape {
  return { application, cable: cablesField(catalogue), connection, ...conditionFields };
}

export function toConditions(fields: ConditionFields, defaults: SiteDefaults): Conditions {
  const { doorway, frame } = fields;
  return {
    application: fields.application,
    voltageV: fields.voltage ?? defaults.voltageV,
    breakerA: fields.breaker?.ratedA,
    breakerCurve: fields.breaker?.curve,
    setpointC: fields.setpoint,
    minAmbientC: fields.minAmbient,
    startTemperatureC: fields.startTemperature,
    thermostat: fields.thermostat,
    rcd: fields.rcd,
    supply: fields.supply,
    pipe: fields.pipe ?? [],
    method: fields.method,
    safetyFactor: fields.safetyFactor,
    placement: fields.placement,
    medium: fields.medium,
    mediumTemperatureC: fields.mediumTemperature,
    steamFlushed: fields.steamFlushed,
    indoors: fields.indoors,
    sunExposed: fields.sunExposed,
    connections: fields.connections,
    fittingAllowanceM: fields.fittingAllowance,
    use: fields.use,
    disinfectionTemperatureC: fields.disinfectionTemperature,
    circulation: fields.circulation,
    tapDistanceM: fields.tapDistance,
    areaM2: fields.area,
    gutterLengthM: fields.gutterLength,
    spacingM: fields.spacing,
    doorway: doorway && {
      widthM: doorway.width,
      depthM: doorway.depth,
      crossesJoint: doorway.crossesJoint,
    },
    frame: frame && { lengthM: frame.length, part: frame.part },
  };
}

/** Values that are each possible, but not together. */
export function contradictions(design: Conditions, path: KeyPath, units?: UnitSystem): Mistake[] {
  const { setpointC, minAmbientC, disinfectionTemperatureC } = design;
  const show = (celsius: number): string => formatQuantity(celsius, '°C', units);
  const mistakes: Mistake[] = [];
  const add = (key: string, message: string): void => {
    mistakes.push({ path: [...path, key], message });
  };
  if (setpointC !== undefined && minAmbientC !== undefined && minAmbientC > setpointC) {
    add(
      'minAmbient',
      `${show(minAmbientC)} is above the setpoint of ${show(setpointC)}, so no heat would be lost. Give the lowest temperature around the pipe, with its minus sign if it has one`,
    );
  }
  if (setpointC !== undefined && (disinfectionTemperatureC ?? setpointC) < setpointC) {
    add('disinfectionTemperature', `must not be below the setpoint of ${show(setpointC)}`);
  }
  if (design.method === 'us' && !applicationOf(design).design.pipe.hasUsTables) {
    add('method', 'the US method is for pipe-frost circuits only');
  } else if (design.method === 'us' && design.safetyFactor !== undefined) {
    add('safetyFactor', 'does not apply to the US method, which takes its losses from tables');
  }
  for (const { lengthM, shortBranchesM } of design.pipe) {
    if (shortBranchesM.reduce((sum, branchM) => sum + branchM, 0) > (lengthM ?? Infinity)) {
      add('pipe', "shortBranches add up to more than the segment's length, which includes them");
    }
  }
  return mistakes;
}

export function toCircuitDesign(
  fields: CircuitDesignFields,
  defaults: SiteDefaults,
  path: KeyPath,
): { design: Installation; mistakes: Mistake[] } {
  const conditions = toConditions(fields, defaults);
  const { connection } = fields;
  const supply = { voltageV: cableVoltageV(fields, conditions.voltageV), units: defaults.units };
  const described = asInstalled(fields.cable ?? [], supply.voltageV);
  // A spread would give every design a hidden class of its own, and slow each poll that reads it.
  const design = Object.assign(conditions, cableKeys(described), { connection });
  const mistakes = [
    ...cableContradictions(described, supply, path),
    ...contradictions(design, path, defaults.units),
  ];
  return { design, mistakes };
}
