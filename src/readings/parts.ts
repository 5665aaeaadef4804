// A role that is read from a list of points: several sensors, or the three lines of a supply.
import { goodValue, type Reading } from './poll.js';
import type { Role } from './roles.js';

export const sensorListRoles = ['temperature', 'ambient'] as const;
export const lineRoles = ['current', 'voltage', 'power', 'energy'] as const;

/** The values of single lines that logs and the history name. */
export const lineSeries = {
  current: ['current-l1', 'current-l2', 'current-l3'],
  voltage: ['voltage-l1', 'voltage-l2', 'voltage-l3'],
} as const;
export type LineRole = keyof typeof lineSeries;
export type Series = Role | (typeof lineSeries)[LineRole][number];
export const allLineSeries = [...lineSeries.current, ...lineSeries.voltage];

export function roleOf(series: Series): Role {
  return series.replace(/-l\d$/, '') as Role;
}

/** Behind a blown fuse, the load feeds up to half the voltage back onto the dead line. */
const LIVE_SHARE_OF_HIGHEST = 0.75;

export function isLivePhase(voltageV: number, all: readonly number[]): boolean {
  return voltageV >= LIVE_SHARE_OF_HIGHEST * Math.max(...all);
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

function valueOfLines(role: Role, values: readonly number[]): number {
  if (role === 'power' || role === 'energy') return sum(values);
  const counted = role === 'voltage' ? values.filter((one) => isLivePhase(one, values)) : values;
  return sum(counted) / counted.length;
}

function coldest(parts: readonly Reading[]): Reading | undefined {
  let found: Reading | undefined;
  for (const part of parts) {
    if ((goodValue(part) ?? Infinity) < (found?.value ?? Infinity)) found = part;
  }
  return found ?? parts[0];
}

/**
 * The coldest good sensor; the mean current of the lines; the mean voltage of the live phases; the
 * sum of power and of energy. A sensor may be missing, but a line may not.
 */
export function combined(role: Role, parts: readonly Reading[]): Reading {
  const timeMs = Math.min(...parts.map((part) => part.timeMs));
  const isSensor = role === 'temperature' || role === 'ambient';
  const chosen = isSensor ? coldest(parts) : parts.find(({ value }) => value === null);
  if (chosen) return { ...chosen, parts };
  const quality = parts.every((part) => part.quality === 'good') ? 'good' : 'stale';
  const values = parts.map(({ value }) => value ?? NaN);
  return { value: valueOfLines(role, values), quality, timeMs, parts };
}

/** For a high limit. */
export function hottestValue(reading: Reading | undefined): number | undefined {
  const valueC = goodValue(reading);
  if (valueC === undefined || !reading?.parts) return valueC;
  return Math.max(valueC, ...reading.parts.map((part) => goodValue(part) ?? -Infinity));
}

export type Lines = readonly [l1: number, l2: number, l3: number];

/** Undefined unless all three are good. */
export function lineValues(reading: Reading | undefined): Lines | undefined {
  if (!reading?.parts || reading.quality !== 'good') return undefined;
  const [l1, l2, l3] = reading.parts.map(goodValue);
  return l1 === undefined || l2 === undefined || l3 === undefined ? undefined : [l1, l2, l3];
}
