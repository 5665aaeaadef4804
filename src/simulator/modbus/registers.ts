import type { Indication } from '../instruments.js';
import type { DeviceLayout, PointLayout, Table } from '../layout.js';
import type { Plant } from '../plant.js';

/** What a temperature input gives in place of a value. */
export const sensorMarkers = { 'sensor-open': 0x7fff, 'sensor-short': 0x8000 } as const;

const SDM630 = {
  registers: 0x017e,
  mostPerRead: 80,
  totals: [
    { role: 'power', address: 0x0034 },
    { role: 'energy', address: 0x0048 },
  ],
} as const;
const MODULE_ADDRESSES = 64;
const NO_PROBE = Buffer.from([0x80, 0x00]);
const SMALL_MODULE_CHANNELS = 8;

const usualTables: Table[] = ['input', 'discrete', 'coil'];
const tablesByProfile: Partial<Record<string, Table[]>> = {
  'eletechsup-r4dcb08': ['holding'],
  'waveshare-io-8': ['discrete', 'coil'],
};

export function hasTable(device: DeviceLayout, table: Table): boolean {
  return (tablesByProfile[device.profile ?? ''] ?? usualTables).includes(table);
}

export function holdsWords(table: Table): boolean {
  return table === 'input' || table === 'holding';
}

/** Whether the device has these addresses, and would take a request for them. */
export function serves(device: DeviceLayout, table: Table, start: number, count: number): boolean {
  if (!device.profile) return start + count <= MODULE_ADDRESSES;
  if (device.profile !== 'eastron-sdm630') return start + count <= SMALL_MODULE_CHANNELS;
  const wholeFloats = start % 2 === 0 && count % 2 === 0;
  const fits = count <= SDM630.mostPerRead && start + count <= SDM630.registers;
  return table === 'input' && wholeFloats && fits;
}

function encode(image: Buffer, point: PointLayout, shown: Indication): void {
  const offset = 2 * point.address;
  if (typeof shown === 'string') image.writeUInt16BE(sensorMarkers[shown], offset);
  else if (point.type === 'float32') image.writeFloatBE(shown, offset);
  else {
    const raw = Math.round(shown / (point.scale ?? 1));
    image.writeInt16BE(Math.max(-0x7fff, Math.min(0x7ffe, raw)), offset);
  }
}

/** Shared by all devices: a request is encoded and copied out before the next one begins. */
const image = Buffer.alloc(2 * SDM630.registers);

function encodeTotals(plant: Plant, device: DeviceLayout): void {
  for (const { role, address } of SDM630.totals) {
    const phases = device.points.filter((point) => point.role === role);
    const total = phases.reduce(
      (sum, { circuit }) => sum + Number(plant.measure(circuit, role)),
      0,
    );
    image.writeFloatBE(total, 2 * address);
  }
}

/** The bytes of a run of registers, valid until the next call. Unused ones read as 0. */
export function readRegisters(
  plant: Plant,
  device: DeviceLayout,
  start: number,
  count: number,
): Buffer {
  const block = image.subarray(2 * start, 2 * (start + count)).fill(0);
  if (device.profile === 'eletechsup-r4dcb08') block.fill(NO_PROBE);
  for (const point of device.points) {
    // A float that begins one register early still reaches into the block.
    if (holdsWords(point.table) && point.address >= start - 1 && point.address < start + count) {
      const shown = plant.measure(point.circuit, point.role, point.line);
      // A digital probe is there or not, and has one marker for that.
      encode(
        image,
        point,
        point.table === 'holding' && shown === 'sensor-open' ? 'sensor-short' : shown,
      );
    }
  }
  if (device.profile === 'eastron-sdm630') encodeTotals(plant, device);
  return block;
}

/** A run of coils or discrete inputs, packed with the first in the lowest bit. */
export function readBits(
  plant: Plant,
  device: DeviceLayout,
  table: Table,
  start: number,
  count: number,
): Buffer {
  const bytes = Buffer.alloc(Math.ceil(count / 8));
  for (const point of device.points) {
    const bit = point.address - start;
    if (point.table !== table || bit < 0 || bit >= count) continue;
    if (plant.measure(point.circuit, point.role) === 1) {
      bytes.writeUInt8(bytes.readUInt8(bit >> 3) | (1 << (bit & 7)), bit >> 3);
    }
  }
  return bytes;
}
