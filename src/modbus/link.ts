// One connection with one modbus-serial client. It is never reopened: a new attempt is a new link.
import { EventEmitter } from 'node:events';
import modbusSerial from 'modbus-serial';
import { dataBytes } from '../devices/line-timing.js';
import { isBitTable, type Bus } from '../devices/model.js';
import type { CancelTimer, Clock } from '../time/clock.js';
import { exception, type Reply, type Request } from './exchange.js';
import { RtuFraming, TcpFraming, type Framing } from './framing.js';
import { describeWireError, type Wire } from './wire.js';

const ModbusClient = modbusSerial as unknown as typeof modbusSerial.default;
const CLOSE_DEADLINE_MS = 2000;
const readFunctions = {
  coil: 'writeFC1',
  discrete: 'writeFC2',
  holding: 'writeFC3',
  input: 'writeFC4',
} as const;

interface LibraryResult {
  buffer?: Buffer;
  address?: number;
  state?: boolean;
  value?: number;
}

const garbled = (reason: string): Reply => ({ ok: false, fault: 'garbled', reason });

function bitsAsWords(packed: Buffer, count: number): Buffer {
  const words = Buffer.alloc(2 * count);
  for (let bit = 0; bit < count; bit++) {
    words[2 * bit + 1] = (packed.readUInt8(bit >> 3) >> (bit & 7)) & 1;
  }
  return words;
}

function toReply(request: Request, error: unknown, result: LibraryResult = {}): Reply {
  if (error) {
    // The library's errors are not all Error objects.
    const { modbusCode, message = '' } = error as { modbusCode?: number; message?: string };
    if (modbusCode !== undefined) return exception(modbusCode);
    const otherUnit = /expected address \d+ got (\d+)/.exec(message)?.[1];
    return garbled(otherUnit ? `unit ${otherUnit} answered instead` : `a bad reply (${message})`);
  }
  if (request.word !== undefined) {
    const word = result.value ?? Number(result.state);
    if (result.address === request.address && word === request.word) {
      return { ok: true, data: Buffer.of(word >> 8, word & 0xff) };
    }
    return garbled('the device acknowledged another address or value');
  }
  const { buffer } = result;
  if (buffer?.length !== dataBytes(request)) return garbled('a reply of the wrong length');
  return {
    ok: true,
    data: isBitTable(request.table) ? bitsAsWords(buffer, request.count) : buffer,
  };
}

/** What the library's client takes for a port. Its timeouts and transaction ids go unused. */
class LibraryPort extends EventEmitter {
  readonly isOpen = true;

  constructor(readonly write: (frame: Buffer) => void) {
    super();
  }

  open(done: () => void): void {
    done();
  }
}

export class Link {
  private readonly framing: Framing;
  private readonly port: LibraryPort;
  private readonly client: InstanceType<typeof ModbusClient>;
  private settle: ((reply: Reply) => void) | undefined;
  private released: Promise<void> | undefined;

  constructor(
    private readonly wire: Wire,
    private readonly transport: Bus['transport'],
    private readonly clock: Clock,
    private readonly onClosed: (reason: string) => void,
  ) {
    this.framing = transport === 'tcp' ? new TcpFraming() : new RtuFraming();
    this.port = new LibraryPort((frame) => wire.stream.write(this.framing.begin(frame)));
    this.client = new ModbusClient(this.port);
    this.client.open();
    const gone = transport === 'serial' ? 'the serial port is gone' : 'the connection was closed';
    // These stay for good: a serial write can fail after the port was closed.
    wire.stream
      .on('data', (chunk: Buffer) => this.receive(chunk))
      .on('error', (error) => void this.close(describeWireError(error)))
      .on('end', () => void this.close(gone))
      .on('close', () => void this.close(gone));
  }

  get isClosed(): boolean {
    return this.released !== undefined;
  }

  async open(timeoutMs: number): Promise<Reply> {
    const reply = await this.withDeadline(timeoutMs, () => {
      this.wire.opened.then(
        () => this.settle?.({ ok: true, data: Buffer.alloc(0) }),
        (error: unknown) => this.close(describeWireError(error)),
      );
    });
    if (reply.ok) return reply;
    const reason = reply.fault === 'lost' ? reply.reason : `no connection within ${timeoutMs} ms`;
    void this.close(reason);
    return { ok: false, fault: 'unreachable', reason };
  }

  /** Never rejects. The caller sends one request at a time. */
  exchange(request: Request, timeoutMs: number): Promise<Reply> {
    const { unit, table, address, count, word } = request;
    const done = (error: unknown, result?: LibraryResult): void =>
      this.finish(toReply(request, error, result));
    return this.withDeadline(timeoutMs, () => {
      if (word === undefined) this.client[readFunctions[table]](unit, address, count, done);
      else if (table === 'coil') this.client.writeFC5(unit, address, word === 1, done);
      else this.client.writeFC6(unit, address, word, done);
    });
  }

  /** Ends the request in flight at once, and resolves when the wire is released. */
  close(reason: string): Promise<void> {
    if (this.released) return this.released;
    let cancel: CancelTimer;
    this.released = new Promise<void>((resolve) => {
      cancel = this.clock.after(CLOSE_DEADLINE_MS, resolve);
      void this.wire.release().then(resolve);
    }).then(() => cancel());
    this.settle?.({ ok: false, fault: 'lost', reason });
    this.onClosed(reason);
    return this.released;
  }

  private withDeadline(timeoutMs: number, start: () => void): Promise<Reply> {
    return new Promise((resolve) => {
      const settle = (reply: Reply): void => {
        this.settle = undefined;
        cancel();
        resolve(reply);
      };
      // After a stall of our own, timers run before the bytes that came meanwhile are read.
      const cancel = this.clock.after(timeoutMs, () => {
        setImmediate(() => this.settle === settle && this.expire(timeoutMs));
      });
      this.settle = settle;
      start();
    });
  }

  private expire(timeoutMs: number): void {
    const reason = `no reply within ${Math.round(timeoutMs)} ms`;
    const heardNoise = this.framing.abandon();
    this.finish(heardNoise ? this.noise() : { ok: false, fault: 'timeout', reason });
  }

  private receive(chunk: Buffer): void {
    const frame = this.framing.receive(chunk);
    if (frame === 'corrupt') this.finish(this.noise());
    else if (frame) this.port.emit('data', frame);
  }

  private noise(): Reply {
    return garbled(
      this.transport === 'tcp'
        ? 'a reply that is not valid Modbus TCP'
        : 'a garbled reply; check baud rate, parity, wiring, and that no two devices share a unit',
    );
  }

  private finish(reply: Reply): void {
    this.settle?.(reply);
    // A TCP stream has no gaps between frames by which to find the start of the next one.
    if (this.transport === 'tcp' && !reply.ok && reply.fault === 'garbled') {
      void this.close(reply.reason);
    }
  }
}
