import { switchingOf } from '../description.js';
import type { DeviceLayout, Table } from '../layout.js';
import type { Plant } from '../plant.js';
import { hasTable, holdsWords, readBits, readRegisters, serves } from './registers.js';

export const exceptions = { function: 1, address: 2, value: 3, noSuchUnit: 11 } as const;

const WRITE_COIL = 5;
const WRITE_COILS = 15;
const COIL_ON = 0xff00;
/** Function code, address, and a count or a value. */
const BASIC_REQUEST_BYTES = 5;

const writeFunctions = new Set([WRITE_COIL, 6, WRITE_COILS, 16, 21, 22, 23]);
const tablesByFunction: Partial<Record<number, Table>> = {
  1: 'coil',
  2: 'discrete',
  3: 'holding',
  4: 'input',
};

export function isWrite(request: Buffer): boolean {
  return writeFunctions.has(request.readUInt8(0));
}

export function refusal(request: Buffer, exception: number): Buffer {
  return Buffer.from([request.readUInt8(0) | 0x80, exception]);
}

function read(plant: Plant, device: DeviceLayout, table: Table, request: Buffer): Buffer {
  const start = request.readUInt16BE(1);
  const count = request.readUInt16BE(3);
  const most = holdsWords(table) ? 125 : 2000;
  if (count < 1 || count > most) return refusal(request, exceptions.value);
  if (!serves(device, table, start, count)) return refusal(request, exceptions.address);
  const data = holdsWords(table)
    ? readRegisters(plant, device, start, count)
    : readBits(plant, device, table, start, count);
  const reply = Buffer.allocUnsafe(2 + data.length);
  reply.writeUInt8(request.readUInt8(0), 0);
  reply.writeUInt8(data.length, 1);
  data.copy(reply, 2);
  return reply;
}

/** The states that a write asks for, or undefined if it is malformed. */
function wantedStates(request: Buffer): boolean[] | undefined {
  const word = request.readUInt16BE(3);
  if (request[0] === WRITE_COIL) return word === 0 || word === COIL_ON ? [word !== 0] : undefined;
  const data = request.subarray(BASIC_REQUEST_BYTES + 1);
  if (word < 1 || data.length !== Math.ceil(word / 8)) return undefined;
  return Array.from(
    { length: word },
    (_, bit) => ((data.readUInt8(bit >> 3) >> (bit & 7)) & 1) > 0,
  );
}

/** The circuit whose contactor this coil drives. */
function circuitAtCoil(plant: Plant, device: DeviceLayout, address: number): string | undefined {
  const point = device.points.find((each) => each.table === 'coil' && each.address === address);
  const circuit = plant.description.circuits.find(({ id }) => id === point?.circuit);
  return circuit && switchingOf(circuit).kind === 'relay' ? circuit.id : undefined;
}

function writeCoils(plant: Plant, device: DeviceLayout, request: Buffer): Buffer {
  const states = wantedStates(request);
  if (!states) return refusal(request, exceptions.value);
  const start = request.readUInt16BE(1);
  const writes: [string, boolean][] = [];
  for (const [offset, on] of states.entries()) {
    const circuit = circuitAtCoil(plant, device, start + offset);
    if (circuit === undefined) return refusal(request, exceptions.address);
    writes.push([circuit, on]);
  }
  for (const [circuit, on] of writes) plant.setOutput(circuit, on);
  return request.subarray(0, BASIC_REQUEST_BYTES);
}

/** A device's reply to one request, both without their transport's framing. */
export function answer(plant: Plant, device: DeviceLayout, request: Buffer): Buffer {
  const code = request.readUInt8(0);
  const table = tablesByFunction[code];
  const writesCoils = code === WRITE_COIL || code === WRITE_COILS;
  if (table ? !hasTable(device, table) : !writesCoils) return refusal(request, exceptions.function);
  if (request.length < BASIC_REQUEST_BYTES) return refusal(request, exceptions.value);
  return table ? read(plant, device, table, request) : writeCoils(plant, device, request);
}
