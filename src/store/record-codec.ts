// A history record as bytes, little-endian: observed time, on-time and energy as float32, then for
// each role its code (uint8), count (uint32), and min, mean and max (float32).
import {
  absorbSummary,
  emptyRecord,
  intervalStart,
  type HistoryRecord,
  type Summary,
} from '../history/record.js';
import type { Series } from '../readings/parts.js';

/** Stored on disk: a code never changes or gets reused. */
const roleCodes: Record<Series, number> = {
  current: 1,
  voltage: 2,
  power: 3,
  energy: 4,
  temperature: 5,
  ambient: 6,
  leakage: 7,
  insulationResistance: 8,
  demand: 9,
  output: 10,
  trip: 11,
  follow: 12,
  controllerAlarm: 13,
  moisture: 14,
  'current-l1': 21,
  'current-l2': 22,
  'current-l3': 23,
  'voltage-l1': 24,
  'voltage-l2': 25,
  'voltage-l3': 26,
};
const rolesByCode = new Map(
  Object.entries(roleCodes).map(([role, code]) => [code, role as Series]),
);

const HEADER_BYTES = 12;
const ROLE_BYTES = 17;

export function encodeRecord(record: HistoryRecord): Buffer {
  const summaries = Object.entries(record.summaries) as [Series, Summary][];
  const bytes = Buffer.allocUnsafe(HEADER_BYTES + ROLE_BYTES * summaries.length);
  let offset = bytes.writeFloatLE(record.observedS, 0);
  offset = bytes.writeFloatLE(record.onTimeS, offset);
  offset = bytes.writeFloatLE(record.energyKwh ?? NaN, offset);
  for (const [role, { count, min, mean, max }] of summaries) {
    offset = bytes.writeUInt8(roleCodes[role], offset);
    offset = bytes.writeUInt32LE(count, offset);
    offset = bytes.writeFloatLE(min, offset);
    offset = bytes.writeFloatLE(mean, offset);
    offset = bytes.writeFloatLE(max, offset);
  }
  return bytes;
}

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Every role is read into this one object, as a year's trend reads tens of thousands. */
const stored: Summary = { count: 0, min: NaN, mean: NaN, max: NaN };

function absorbAt(record: HistoryRecord, view: DataView, start: number, end: number): void {
  record.observedS += view.getFloat32(start, true);
  record.onTimeS += view.getFloat32(start + 4, true);
  const energyKwh = view.getFloat32(start + 8, true);
  if (!Number.isNaN(energyKwh)) record.energyKwh = (record.energyKwh ?? 0) + energyKwh;
  for (let offset = start + HEADER_BYTES; offset + ROLE_BYTES <= end; offset += ROLE_BYTES) {
    const role = rolesByCode.get(view.getUint8(offset));
    if (!role) continue;
    stored.count = view.getUint32(offset + 1, true);
    stored.min = view.getFloat32(offset + 5, true);
    stored.mean = view.getFloat32(offset + 9, true);
    stored.max = view.getFloat32(offset + 13, true);
    absorbSummary(record, role, stored);
  }
}

/** Adds a stored record into `record`, and gives that. */
export function absorbStored(record: HistoryRecord, bytes: Buffer): HistoryRecord {
  absorbAt(record, viewOf(bytes), 0, bytes.length);
  return record;
}

export function decodeRecord(circuit: string, timeMs: number, bytes: Buffer): HistoryRecord {
  return absorbStored(emptyRecord(circuit, timeMs), bytes);
}

/** A circuit's records in time order, one after the other in `bytes`. */
export interface PackedRecords {
  circuit: string;
  timesMs: readonly number[];
  lengths: readonly number[];
  bytes: Buffer;
}

/** With a step, the records within each are merged as they are read. */
export function unpack(packed: PackedRecords, stepMs = 1): HistoryRecord[] {
  const { circuit, timesMs, lengths } = packed;
  const view = viewOf(packed.bytes);
  const steps: HistoryRecord[] = [];
  let end = 0;
  timesMs.forEach((recordMs, index) => {
    const timeMs = intervalStart(recordMs, stepMs);
    let step = steps.at(-1);
    if (step?.timeMs !== timeMs) steps.push((step = emptyRecord(circuit, timeMs)));
    const start = end;
    end += lengths[index] ?? 0;
    absorbAt(step, view, start, end);
  });
  return steps;
}

/** A stored value at the seven digits that float32 holds: 8.1, not 8.100000381. */
export function storedDigits(value: number): number {
  return Number(value.toPrecision(7));
}
