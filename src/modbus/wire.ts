// The socket or serial port under a link. We own it, because modbus-serial hides resets, leaks
// sockets on reconnecting, and can hang in close().
import { createRequire } from 'node:module';
import { connect } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Bus, NetworkBus, SerialBus } from '../devices/model.js';
import { errorCode, errorMessage } from '../input/problems.js';

export interface Wire {
  stream: Duplex;
  /** Rejects if the wire cannot be opened. */
  opened: Promise<void>;
  /** Releases the wire in whatever state it is, a pending attempt to open it included. */
  release(): Promise<void>;
}

interface SerialStream extends Duplex {
  open(done: (error: Error | null) => void): void;
  close(done: () => void): void;
}

interface SerialPortModule {
  SerialPort: new (options: Record<string, unknown>) => SerialStream;
}

const KEEP_ALIVE_MS = 10_000;

/** All sockets read into this, and each copies its bytes out at once. */
const incoming = Buffer.alloc(16_384);

const systemReasons: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was reset',
  EPIPE: 'the connection was reset',
  ETIMEDOUT: 'the host does not answer',
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'the network cannot be reached',
  ENOTFOUND: 'the host name is unknown',
  EAI_AGAIN: 'the host name could not be looked up',
};

/** The serial driver gives no error codes. */
const serialReasons: [RegExp, string][] = [
  [/no such file/i, 'the serial port does not exist; is the adapter plugged in?'],
  [/permission denied/i, 'no permission to open the serial port; add the user to "dialout"'],
  [/cannot lock|resource busy/i, 'the serial port is in use, perhaps by the running service'],
];

export function describeWireError(error: unknown): string {
  const message = errorMessage(error);
  const serialReason = serialReasons.find(([pattern]) => pattern.test(message))?.[1];
  return systemReasons[errorCode(error) ?? ''] ?? serialReason ?? message;
}

function socketWire({ host, port }: NetworkBus): Wire {
  const options = { noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS };
  // Without a buffer of our own, Node takes 64 kB from the allocator for every reply.
  const callback = (length: number): boolean => {
    socket.emit('data', Buffer.from(incoming.subarray(0, length)));
    return true;
  };
  const socket = connect({ host, port, onread: { buffer: incoming, callback }, ...options });
  const closed = new Promise<void>((resolve) => socket.once('close', () => resolve()));
  return {
    stream: socket,
    opened: new Promise((resolve, reject) => socket.once('connect', resolve).once('error', reject)),
    release() {
      socket.destroy();
      return closed;
    },
  };
}

/** `serialport` is an optional, native dependency of modbus-serial. */
function loadSerialPort(): SerialPortModule {
  try {
    const library = createRequire(import.meta.url).resolve('modbus-serial');
    return createRequire(library)('serialport') as SerialPortModule;
  } catch (cause) {
    const advice = 'install Heatwarden again with its optional dependencies';
    throw new Error(`the package "serialport" could not be loaded; ${advice}`, { cause });
  }
}

function serialWire({ path, line }: SerialBus): Wire {
  const { SerialPort } = loadSerialPort();
  const { baud: baudRate, parity, stopBits } = line;
  const port = new SerialPort({ path, baudRate, parity, stopBits, autoOpen: false });
  const opened = new Promise<void>((resolve, reject) => {
    port.open((error) => (error ? reject(error) : resolve()));
  });
  // Only close() gives up the port's lock. It fails if the port is gone, which is as good.
  const close = (): Promise<void> => new Promise((resolve) => port.close(() => resolve()));
  return { stream: port, opened, release: () => opened.then(close, () => undefined) };
}

export function openWire(bus: Bus): Wire {
  return bus.transport === 'serial' ? serialWire(bus) : socketWire(bus);
}
