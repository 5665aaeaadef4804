// How well a profile fits a unit, judged by the values that its map gives.
import type { BadCause } from '../readings/poll.js';
import type { Unit } from '../units/units.js';
import { isUsual } from './hints.js';

export interface SeenPoint {
  id: string;
  table: string;
  address: number;
  /** In the unit that a circuit would see. */
  value: number | null;
  unit: Unit | null;
  cause?: BadCause;
}

export interface Fit {
  /** `likely`: it shows mains voltage, and nothing speaks against it. */
  certainty: 'likely' | 'possible';
  /** Higher is better. */
  score: number;
}

/** Assumed: 100 to 480 V, with a tenth to spare. Few words of another map land here by chance. */
const MAINS_V = { min: 90, max: 530 };
const MAINS_WEIGHT = 3;
/** Of two maps that explain the same values, the one with fewer silent points is the better. */
const SILENT_POINT_COST = 0.01;
/** Voltage, current and power are not read at one instant. */
const POWER_MARGIN = { factor: 1.5, watts: 50 };
/** An unused input, which any map may have. */
const HARMLESS: readonly (BadCause | undefined)[] = ['no-value', 'sensor-open', 'sensor-short'];

/** Whether the device refused the point, or gave what no heating circuit shows. */
export function speaksAgainst({ value, unit, cause }: SeenPoint): boolean {
  if (value === null) return !HARMLESS.includes(cause);
  // A dead phase picks up a few volts, and a clamp that is on backwards gives a negative power.
  if (unit === 'V') return value > MAINS_V.max;
  if (unit === '%') return value < 0 || value > 100;
  return !isUsual(unit === 'W' ? Math.abs(value) : value, unit);
}

function isMains({ value, unit }: SeenPoint): boolean {
  return unit === 'V' && value !== null && value >= MAINS_V.min;
}

/** No load takes more power than its voltage times its current. */
function hasImpossiblePower(points: readonly SeenPoint[]): boolean {
  const values = new Map(points.map(({ id, value }) => [id, value]));
  return points.some(({ id, value }) => {
    const channel = /^power(-.+)$/.exec(id)?.[1];
    const [volts, amps] = ['voltage', 'current'].map((name) => values.get(name + (channel ?? '?')));
    if (value === null || !volts || !amps) return false;
    return Math.abs(value) > volts * amps * POWER_MARGIN.factor + POWER_MARGIN.watts;
  });
}

/** Undefined if the map cannot be this unit's, or if nothing but zeros speaks for it. */
export function fitOf(all: readonly SeenPoint[]): Fit | undefined {
  if (all.some(speaksAgainst) || hasImpossiblePower(all)) return undefined;
  const points = [
    ...new Map(all.map((point) => [`${point.table} ${point.address}`, point])).values(),
  ];
  const measuring = points.filter(({ unit }) => unit !== null);
  const telling = measuring.filter((point) =>
    point.unit === 'V' ? isMains(point) : Boolean(point.value),
  );
  const mains = telling.filter(isMains).length;
  if (measuring.length > 0 && telling.length === 0) return undefined;
  if (mains === 0 && measuring.some(({ unit, value }) => unit === 'V' && value)) return undefined;
  const silent = measuring.length - telling.length;
  return {
    certainty: mains > 0 ? 'likely' : 'possible',
    score: telling.length + (MAINS_WEIGHT - 1) * mains - SILENT_POINT_COST * silent,
  };
}
