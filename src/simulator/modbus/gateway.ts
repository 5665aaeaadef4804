import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import type { DeviceLayout } from '../layout.js';
import type { Plant } from '../plant.js';
import { answer, exceptions, isWrite, refusal } from './requests.js';

export const LOOPBACK = '127.0.0.1';
/** Transaction, protocol and length. The unit follows, and counts toward the length. */
const PREFIX_BYTES = 6;
const HEADER_BYTES = PREFIX_BYTES + 1;
const LONGEST_BODY_BYTES = 254;

/** A Modbus TCP server for the devices of one bus. */
export class Gateway {
  port = 0;
  requests = 0;
  /** Every write that arrived, also those that were refused or left unanswered. */
  writes = 0;
  private readonly units: Map<number, DeviceLayout>;
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer({ noDelay: true }, (socket) => this.accept(socket));
  private wanted = true;
  private changing = Promise.resolve();

  constructor(
    private readonly plant: Plant,
    readonly bus: string,
  ) {
    const devices = plant.devices.filter((device) => device.bus === bus);
    this.units = new Map(devices.map((device) => [device.unit, device]));
  }

  /** Opens or closes the port to match the plant. Once chosen, the port stays the same. */
  followPlug(): Promise<void> {
    const change = this.changing.then(async () => {
      const plugged = this.port === 0 || !this.plant.links.unplugged.has(this.bus);
      const open = this.wanted && plugged;
      if (open !== this.server.listening) await (open ? this.open() : this.close());
    });
    this.changing = change.catch(() => undefined);
    return change;
  }

  stop(): Promise<void> {
    this.wanted = false;
    return this.followPlug();
  }

  private async open(): Promise<void> {
    await once(this.server.listen(this.port, LOOPBACK), 'listening');
    this.port = (this.server.address() as AddressInfo).port;
  }

  private async close(): Promise<void> {
    for (const socket of this.sockets) socket.destroy();
    await once(this.server.close(), 'close');
  }

  private accept(socket: Socket): void {
    let pending: Buffer = Buffer.alloc(0);
    this.sockets.add(socket);
    socket.on('close', () => this.sockets.delete(socket));
    socket.on('error', () => socket.destroy());
    socket.on('drain', () => socket.resume());
    socket.on('data', (chunk) => {
      pending = this.serveFrames(socket, pending.length ? Buffer.concat([pending, chunk]) : chunk);
    });
  }

  /** Answers each whole frame, and gives back the bytes that remain. */
  private serveFrames(socket: Socket, received: Buffer): Buffer {
    let rest = received;
    while (rest.length >= PREFIX_BYTES) {
      const bodyBytes = rest.readUInt16BE(4);
      if (rest.readUInt16BE(2) !== 0 || bodyBytes < 2 || bodyBytes > LONGEST_BODY_BYTES) {
        socket.destroy();
        break;
      }
      if (rest.length < PREFIX_BYTES + bodyBytes) break;
      const frame = this.replyTo(rest.subarray(0, PREFIX_BYTES + bodyBytes));
      if (frame && !socket.write(frame)) socket.pause();
      rest = rest.subarray(PREFIX_BYTES + bodyBytes);
    }
    return rest;
  }

  private replyTo(frame: Buffer): Buffer | undefined {
    const { plant } = this;
    const request = frame.subarray(HEADER_BYTES);
    const device = this.units.get(frame.readUInt8(PREFIX_BYTES));
    this.requests++;
    if (isWrite(request)) this.writes++;
    if (device && !plant.links.answers(device, plant.timeMs)) return undefined;
    const body = device ? answer(plant, device, request) : refusal(request, exceptions.noSuchUnit);
    const reply = Buffer.concat([frame.subarray(0, HEADER_BYTES), body]);
    reply.writeUInt16BE(body.length + 1, 4);
    return reply;
  }
}
