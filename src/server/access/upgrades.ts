import { STATUS_CODES, type IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { UserRole } from '../../accounts/roles.js';
import type { CancelTimer, Clock } from '../../time/clock.js';
import { SECOND_MS } from '../../time/durations.js';
import { HttpError } from '../http/errors.js';
import type { Gate } from './gate.js';

const RECHECK_MS = 10 * SECOND_MS;
const MOST_SOCKETS = 200;

export interface UpgradeTarget {
  matches: (path: string) => boolean;
  role: UserRole;
  accept: (request: IncomingMessage, socket: Duplex, head: Buffer) => void;
}

/** Sends each WebSocket to its one owner, if it may pass, and ends it when its login is revoked. */
export class Upgrades {
  private readonly open = new Map<Duplex, () => void>();
  private readonly cancelRechecks: CancelTimer;

  constructor(
    private readonly gate: Gate,
    private readonly targets: readonly UpgradeTarget[],
    clock: Clock,
  ) {
    this.cancelRechecks = clock.every(RECHECK_MS, () => this.recheck());
  }

  readonly handle = (request: IncomingMessage, socket: Duplex, head: Buffer): void => {
    socket.on('error', () => socket.destroy());
    const [path = ''] = (request.url ?? '').split('?');
    const target = this.targets.find(({ matches }) => matches(path));
    try {
      // Node-RED resolves dot segments, which could lead from one target to another.
      if (!target || URL.parse(path, 'http://localhost')?.pathname !== path) {
        throw new HttpError(404, 'No such WebSocket');
      }
      const admit = (): void => void this.gate.admit(request, target.role);
      admit();
      if (this.open.size >= MOST_SOCKETS) throw new HttpError(503, 'Too many WebSockets');
      this.open.set(socket, admit);
      socket.once('close', () => this.open.delete(socket));
      target.accept(request, socket, head);
      // Node-RED leaves a request hanging when none of its nodes listens on the path.
      if (request.socket.bytesWritten === 0) throw new HttpError(404, 'No such WebSocket');
    } catch (error) {
      const status = error instanceof HttpError ? error.status : 500;
      const reply = `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}\r\nConnection: close\r\n\r\n`;
      socket.end(reply, () => socket.destroy());
    }
  };

  close(): void {
    this.cancelRechecks();
    for (const socket of this.open.keys()) socket.destroy();
  }

  private recheck(): void {
    for (const [socket, admit] of this.open) {
      try {
        admit();
      } catch {
        socket.destroy();
      }
    }
  }
}
