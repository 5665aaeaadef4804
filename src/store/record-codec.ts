// A history record as bytes, little-endian: observed time, on-time and energy as float32, then for
// each role its code (uint8), count (uint32), and min, mean and max (float32).
import type { HistoryRecord, Summary } from '../history/record.js';
import type { Role } from '../readings/roles.js';

/** Stored on disk: a code never changes or gets reused. */
const roleCodes: Record<Role, number> = {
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
};
const rolesByCode = new Map(Object.entries(roleCodes).map(([role, code]) => [code, role as Role]));

const HEADER_BYTES = 12;
const ROLE_BYTES = 17;

export function encodeRecord(record: HistoryRecord): Buffer {
  const summaries = Object.entries(record.summaries) as [Role, Summary][];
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

function decodeAt(
  circuit: string,
  timeMs: number,
  view: DataView,
  start: number,
  end: number,
): HistoryRecord {
  const summaries: HistoryRecord['summaries'] = {};
  for (let offset = start + HEADER_BYTES; offset + ROLE_BYTES <= end; offset += ROLE_BYTES) {
    const role = rolesByCode.get(view.getUint8(offset));
    if (!role) continue;
    summaries[role] = {
      count: view.getUint32(offset + 1, true),
      min: view.getFloat32(offset + 5, true),
      mean: view.getFloat32(offset + 9, true),
      max: view.getFloat32(offset + 13, true),
    };
  }
  const energyKwh = view.getFloat32(start + 8, true);
  return {
    circuit,
    timeMs,
    observedS: view.getFloat32(start, true),
    onTimeS: view.getFloat32(start + 4, true),
    energyKwh: Number.isNaN(energyKwh) ? null : energyKwh,
    summaries,
  };
}

export function decodeRecord(circuit: string, timeMs: number, bytes: Buffer): HistoryRecord {
  return decodeAt(circuit, timeMs, viewOf(bytes), 0, bytes.length);
}

/** Records that lie one after the other in `bytes`, each with its time and its length. */
export function decodeRecords(
  circuit: string,
  timesMs: readonly number[],
  lengths: readonly number[],
  bytes: Buffer,
): HistoryRecord[] {
  const view = viewOf(bytes);
  let end = 0;
  return timesMs.map((timeMs, index) => {
    const start = end;
    end += lengths[index] ?? 0;
    return decodeAt(circuit, timeMs, view, start, end);
  });
}

/** A stored value at the seven digits that float32 holds: 8.1, not 8.100000381. */
export function storedDigits(value: number): number {
  return Number(value.toPrecision(7));
}
