import type { Unit } from '../units/units.js';

export const tables = ['input', 'holding', 'coil', 'discrete'] as const;
export type Table = (typeof tables)[number];

export function isBitTable(table: Table): boolean {
  return table === 'coil' || table === 'discrete';
}

/** How many addresses a value of each type takes up. */
export const typeWidths = {
  int16: 1,
  uint16: 1,
  int32: 2,
  uint32: 2,
  float32: 2,
  int64: 4,
  uint64: 4,
  float64: 4,
} as const;
export type ValueType = keyof typeof typeWidths;

/** The order of the bytes on the wire, where A is the most significant. */
export const byteOrders = ['ABCD', 'CDAB', 'BADC', 'DCBA'] as const;
export type ByteOrder = (typeof byteOrders)[number];

export const statusMeanings = [
  'no-value',
  'sensor-open',
  'sensor-short',
  'above',
  'below',
] as const;

/** A register or bit that qualifies a point's value, by what its masked content is. */
export interface StatusRule {
  table: Table;
  address: number;
  mask: number;
  /** The rule applies to these codes; or, when `negated`, to all others. */
  codes: readonly number[];
  negated: boolean;
  means: (typeof statusMeanings)[number];
  /** With `above` or `below`: the end of the range, where the device sends a code in its place. */
  value?: number;
}

/** A thermistor, whose resistance the device measures. */
export interface Thermistor {
  resistanceAt25Ohm: number;
  bKelvin: number;
  /** Ohms for each unit of the scaled value. */
  ohmsPerUnit: number;
}

export interface PointDefinition {
  table: Table;
  /** Zero-based, as on the wire. */
  address: number;
  /** A coil or discrete input counts as a `uint16` that is 0 or 1. */
  type: ValueType;
  order: ByteOrder;
  /** The one bit of the value that the point stands for; 0 is the least significant. */
  bit?: number;
  scale: number;
  offset: number;
  /** Of the decoded value. A point without one is in the unit of the role that it is used for. */
  unit?: Unit;
  /** Raw values that mean "no value". */
  invalid: readonly number[];
  invert: boolean;
  /** Values outside these limits, in `unit`, are implausible. */
  min?: number;
  max?: number;
  ntc?: Thermistor;
  status: readonly StatusRule[];
  /** The names of the bits in an alarm word. */
  flags?: { mask: number; label: string }[];
  writable: boolean;
}

export interface PointRef {
  device: string;
  point: string;
}

/** What a role is read from. For a list of points, it is itself the first of its `parts`. */
export interface Binding extends PointRef {
  parts?: readonly PointRef[];
}

export function pointsOf(binding: Binding): readonly PointRef[] {
  return binding.parts ?? [binding];
}

export function pointName({ device, point }: PointRef): string {
  return `${device}.${point}`;
}

/** What one request to a device may ask for. */
export interface RequestLimits {
  maxRegisters: number;
  maxBits: number;
  /** The most unused addresses that are read to save a request. */
  maxGap: number;
  /** A request's start and count are multiples of this. */
  align: number;
  /** The rest that the device needs before a request. */
  pauseMs: number;
}

/** The holding registers of a relay module that falls back to safe states when polls stop. */
export interface Watchdog {
  timeoutAddress: number;
  /** The timeout register counts in steps of this length. */
  stepMs: number;
  maxSteps: number;
  /** By point name. A 1 at `enableAddress` puts the relay under the watchdog. */
  outputs: ReadonlyMap<string, { safeStateAddress: number; enableAddress?: number }>;
}

/** Units on a serial line run from 1 to this. */
export const LAST_SERIAL_UNIT = 247;

export interface Device {
  id: string;
  bus: string;
  unit: number;
  profile?: string;
  points: ReadonlyMap<string, PointDefinition>;
  limits: RequestLimits;
  watchdog?: Watchdog;
}

export interface LineSettings {
  baud: number;
  parity: 'none' | 'even' | 'odd';
  stopBits: 1 | 2;
}

interface BusBase {
  id: string;
  /** How long a device may take to answer, not counting the time on a serial wire. */
  timeoutMs: number;
  /** Silence before every request. */
  pauseMs: number;
  /** How long a device is taken to need for an answer, when the bus's load is estimated. */
  responseMs: number;
}

export interface NetworkBus extends BusBase {
  transport: 'tcp' | 'rtuOverTcp';
  host: string;
  port: number;
  /** The serial line behind a gateway, if the site file describes it. */
  line?: LineSettings;
}

export interface SerialBus extends BusBase {
  transport: 'serial';
  path: string;
  line: LineSettings;
}

export type Bus = NetworkBus | SerialBus;

/** Where a bus is, as people write it. */
export function endpointOf(bus: Bus): string {
  if (bus.transport === 'serial') return bus.path;
  return bus.host.includes(':') ? `[${bus.host}]:${bus.port}` : `${bus.host}:${bus.port}`;
}

/** Where a point really is: two names, or two devices, can stand for one relay. */
export function placeOf(ref: PointRef, devices: ReadonlyMap<string, Device> | undefined): string {
  const device = devices?.get(ref.device);
  const point = device?.points.get(ref.point);
  if (!device || !point) return pointName(ref);
  return [device.bus, device.unit, point.table, point.address, point.bit].join(' ');
}
