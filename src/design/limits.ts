// How much cable one feed may carry.
import { highest } from './arithmetic.js';
import type { CableType, LengthLimit } from './catalogue/cable-type.js';
import type { CircuitDesign, Conditions } from './model.js';
import { expectedCurrentA } from './output.js';

export const RCD_RATING_MA = 30;
export const RCD_MOST_CABLE_M = 500;

/** A cable's resistance may be 5 % below its label. */
export const LOW_RESISTANCE_FACTOR = 1 / 0.95;

export const THERMOSTAT_SUPPLY_V = { min: 180, max: 250 };

export function startTemperatureC(design: Conditions): number | undefined {
  return design.startTemperatureC ?? design.minAmbientC;
}

/** The steady current of a cable that is as cold as it gets. Inrush comes on top. */
export function coldCurrentA(design: CircuitDesign): number {
  return expectedCurrentA(design, { temperatureC: startTemperatureC(design) });
}

/** What the thermostat may switch; undefined if that is unknown or a contactor does it. */
export function thermostatRatingA({ thermostat, setpointC }: Conditions): number | undefined {
  if (!thermostat?.fitted || thermostat.contactor) return undefined;
  const versions = thermostat.type?.versions ?? [];
  const fitting = versions.find(
    ({ minC, maxC }) => setpointC === undefined || (minC <= setpointC && setpointC <= maxC),
  );
  return thermostat.ratedA ?? (fitting ?? versions[0])?.ratedA;
}

/** The largest of `values` that is at most `wanted`, or else the smallest. */
function atOrBelow(values: number[], wanted: number): number {
  const below = values.filter((value) => value <= wanted + 1e-6);
  return below.length > 0 ? Math.max(...below) : Math.min(...values);
}

/**
 * The cell of the maker's table for the next colder start and the next smaller breaker. Outside the
 * table it is the cell at its edge, and for an unknown value the most generous one.
 */
export function lengthLimit(
  type: CableType,
  startC = Infinity,
  breakerA = Infinity,
): LengthLimit | undefined {
  if (type.technology !== 'self-limiting' || !type.lengthLimits) return undefined;
  const columnA = atOrBelow(
    type.lengthLimits.map((cell) => cell.breakerA),
    breakerA,
  );
  const column = type.lengthLimits.filter((cell) => cell.breakerA === columnA);
  const rowC = atOrBelow(
    column.map((cell) => cell.startC),
    startC,
  );
  return highest(
    column.filter((cell) => cell.startC === rowC),
    (cell) => -cell.lengthM,
  );
}

/** Whether a cable is made for a voltage: within −15/+10 %, or its maker's published factors. */
export function voltageRangeV(type: CableType): { min: number; max: number } {
  const published = type.technology === 'self-limiting' ? (type.voltageFactors ?? []) : [];
  const voltages = published.map(({ voltageV }) => voltageV);
  return {
    min: Math.min(type.ratedVoltageV * 0.85, ...voltages),
    max: Math.max(type.ratedVoltageV * 1.1, ...voltages),
  };
}
