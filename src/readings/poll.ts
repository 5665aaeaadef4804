import type { Instant } from '../time/clock.js';
import type { Role } from './roles.js';

/** `stale` is a value that was good once, but is now too old, or stuck, to decide on. */
export type Quality = 'good' | 'stale' | 'bad';

/**
 * The first two say nothing about the sensor; the rest come from a device that did answer. With
 * `shared`, the meter is sound, but this circuit's share of it cannot be told.
 */
export type BadCause =
  | 'not-read'
  | 'no-reply'
  | 'rejected'
  | 'no-value'
  | 'implausible'
  | 'sensor-open'
  | 'sensor-short'
  | 'shared';

/** Why a temperature is not believed. */
export type Doubt = 'implausible' | 'jump' | 'power-on' | 'frozen';

export interface Reading {
  /** In the role's unit. Null exactly when the quality is `bad`. */
  value: number | null;
  quality: Quality;
  /** When the device answered, or failed to, in wall-clock milliseconds. */
  timeMs: number;
  cause?: BadCause;
  /** Set when the instrument is out of range: the true value lies above or below `value`. */
  bound?: 'above' | 'below';
  /** Set by the screening: the value that the device gave, and why it is not believed. */
  screened?: { value: number; doubt: Doubt };
  /** The reading of each point of a list, in its order. See `combined`. */
  parts?: readonly Reading[];
  /** Set by the diagnosis where `value` is this circuit's share of a meter that shows `total`. */
  shared?: { total: number; estimated: boolean };
}

/** Holds an entry for each role that the circuit has a point for. */
export type Readings = Partial<Record<Role, Reading>>;

export interface Sample {
  circuit: string;
  readings: Readings;
}

export interface LinkState {
  id: string;
  /** Null until the first attempt has ended, and for a device behind an offline bus. */
  online: boolean | null;
  /** Why it is offline, in words. */
  reason?: string;
}

/** One reading of the site. Receivers share it and must not change it. */
export interface Poll extends Instant {
  samples: Sample[];
  buses: LinkState[];
  devices: LinkState[];
}

/** The value if it is fit to decide on. Anything else is unknown, not zero. */
export function goodValue(reading: Reading | undefined): number | undefined {
  return reading?.quality === 'good' && reading.value !== null ? reading.value : undefined;
}
