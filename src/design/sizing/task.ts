// Turns a request into a task, with the usual choices for whatever it leaves open.
import { applicationOf } from '../../applications/index.js';
import { InputError } from '../../input/problems.js';
import { validate, type Mistake } from '../../input/validate.js';
import type { UnitSystem } from '../../units/format.js';
import type { CableType } from '../catalogue/cable-type.js';
import { builtInCatalogue, type Catalogue } from '../catalogue/catalogue.js';
import { findThermostat, versionName } from '../catalogue/thermostats.js';
import { contradictions, toConditions } from '../input/circuit.js';
import type { DesignKind, ParsedRequest } from '../input/request.js';
import { cableType } from '../input/values.js';
import { toZoneDesign } from '../input/zone.js';
import { RCD_RATING_MA, THERMOSTAT_SUPPLY_V, thermostatRatingA } from '../limits.js';
import type { Application, Conditions, ThermostatDesign } from '../model.js';
import { setpointForUse } from '../rules/hot-water.js';
import type { Task } from './plan.js';

export interface SizingOptions {
  catalogue?: Catalogue;
  /** For a request that gives none. */
  voltageV?: number;
  units?: UnitSystem;
}

interface Usual {
  application: Application;
  setpointC?: number;
  thermostat?: string;
  sensor?: ThermostatDesign['sensor'];
}

const usualByKind: Record<DesignKind, Usual> = {
  pipe: { application: 'pipe-frost', setpointC: 5, thermostat: 'ECtemp 330', sensor: 'pipe' },
  'hot-water': { application: 'hot-water', setpointC: 55, thermostat: 'DHB 330', sensor: 'pipe' },
  drain: { application: 'drain-line' },
  floor: { application: 'frost-heave', setpointC: 5, thermostat: 'EFET 330', sensor: 'floor' },
  doorway: { application: 'doorway-floor', setpointC: 5, thermostat: 'EFET 330', sensor: 'floor' },
  'door-frame': { application: 'door-frame', setpointC: 5, thermostat: 'EFET 330' },
};

const usualFeed = {
  standard: { voltageV: 230, breakerA: 16 },
  us: { voltageV: 240, breakerA: 20 },
};

/** The version of the usual model that reaches the temperatures, if the voltage suits it. */
function chooseThermostat(conditions: Conditions, { thermostat, sensor }: Usual): ThermostatDesign {
  const {
    setpointC = 0,
    disinfectionTemperatureC = setpointC,
    voltageV,
    breakerA = 0,
  } = conditions;
  if (thermostat === undefined) return { fitted: false, contactor: false };
  const model = conditions.method === 'us' ? undefined : findThermostat(thermostat);
  const version = model?.versions.find(
    ({ minC, maxC }) => minC <= setpointC && disinfectionTemperatureC <= maxC,
  );
  const type = version && (findThermostat(versionName(thermostat, version)) ?? model);
  const chosen = { fitted: true, type, sensor, contactor: false };
  const ratedA = thermostatRatingA({ ...conditions, thermostat: chosen }) ?? Infinity;
  const suppliable = voltageV >= THERMOSTAT_SUPPLY_V.min && voltageV <= THERMOSTAT_SUPPLY_V.max;
  return { ...chosen, contactor: type !== undefined && (ratedA < breakerA || !suppliable) };
}

function pipeMistakes(design: Conditions): Mistake[] {
  const calculated = !applicationOf(design).design.pipe.byRating;
  return design.pipe.flatMap((segment, index) => {
    const lacking = {
      length: segment.lengthM === undefined && 'give a length, such as "50 m"',
      size: calculated && !segment.outerDiameterM && 'give a size such as DN40, or outerDiameter',
      insulation: calculated && !segment.insulation && 'give its thickness',
    };
    const path = design.pipe.length > 1 ? ['pipe', index] : ['pipe'];
    return Object.entries(lacking).flatMap(([key, advice]) =>
      advice ? { path: [...path, key], message: `is missing: ${advice}` } : [],
    );
  });
}

function floorMistakes({ zone }: Task): Mistake[] {
  if ((zone.roomTemperatureC ?? -Infinity) <= zone.groundTemperatureC) return [];
  const message =
    'is above the ground temperature, so no frost can reach the ground. Check its sign';
  return [{ path: ['roomTemperature'], message }];
}

/** Throws an InputError that lists the request's mistakes. */
export function toTask(
  kind: DesignKind,
  fields: ParsedRequest,
  options: SizingOptions,
): { task: Task; cable?: CableType } {
  const usual = usualByKind[kind];
  const us = 'method' in fields && fields.method === 'us';
  const feed = usualFeed[us ? 'us' : 'standard'];
  const given = toConditions(
    { ...fields, application: usual.application },
    { voltageV: options.voltageV ?? feed.voltageV },
  );
  const usualC =
    usual.setpointC && given.use ? setpointForUse(given.use, usual.setpointC) : usual.setpointC;
  const conditions: Conditions = {
    ...given,
    setpointC: given.setpointC ?? usualC,
    breakerA: given.breakerA ?? feed.breakerA,
    rcd: { fitted: true, ratedMa: RCD_RATING_MA },
    // A floor's area belongs to its zone.
    areaM2: undefined,
  };
  conditions.thermostat = given.thermostat
    ? { ...given.thermostat, sensor: given.thermostat.sensor ?? usual.sensor }
    : chooseThermostat(conditions, usual);

  const units = fields.units ?? options.units ?? (us ? 'us' : 'metric');
  const zone = toZoneDesign('roomTemperature' in fields ? fields : {});
  const task = { id: fields.id ?? kind, units, conditions, zone };
  const cable = validate(cableType(options.catalogue ?? builtInCatalogue).optional(), fields.cable);
  const mistakes = [
    ...(cable.ok ? [] : cable.mistakes.map(({ message }) => ({ path: ['cable'], message }))),
    ...contradictions(conditions, [], units),
    ...pipeMistakes(conditions),
    ...floorMistakes(task),
  ];
  if (cable.ok && cable.value?.unverified) {
    const message = `the rating of ${cable.value.name} is unverified: give its data sheet's output under cables to size with it`;
    mistakes.push({ path: ['cable'], message });
  }
  if (cable.ok && mistakes.length === 0) return { task, cable: cable.value };
  throw new InputError(mistakes.map(({ path, message }) => ({ key: path.join('.'), message })));
}
