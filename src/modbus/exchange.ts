// One request to a device, and what can come of it.
import type { Span } from '../devices/plan.js';

export interface Request extends Span {
  readonly unit: number;
  /** Makes it a write of this word (to a coil, 0 or 1) at `address`. */
  readonly word?: number;
}

export type Failure =
  /** The device, or a gateway in front of it, said no. */
  | { ok: false; fault: 'exception'; code: number; reason: string }
  /** The request went out. */
  | { ok: false; fault: 'timeout' | 'garbled' | 'lost'; reason: string }
  /** The request did not go out. */
  | { ok: false; fault: 'unreachable' | 'cancelled'; reason: string };

/** `data` holds a big-endian word for each address read; a bit is a word of 0 or 1. */
export type Reply = { ok: true; data: Buffer } | Failure;

const exceptionReasons: Record<number, string> = {
  1: 'the device does not support this table',
  2: 'the device has no such address',
  3: 'the device refused the value or the size of the request',
  4: 'the device reports an internal failure',
  5: 'the device is busy',
  6: 'the device is busy',
  10: 'the gateway has no path to this unit',
  11: 'the gateway got no reply from this unit',
};

export function exception(code: number): Failure {
  const reason = `${exceptionReasons[code] ?? 'the device refused the request'} (exception ${code})`;
  return { ok: false, fault: 'exception', code, reason };
}

export function isException(reply: Reply, ...codes: number[]): boolean {
  return !reply.ok && reply.fault === 'exception' && codes.includes(reply.code);
}

/** A refusal from the device shows that it is there; one from its gateway does not. */
export function deviceAnswered(reply: Reply): boolean {
  return reply.ok || (reply.fault === 'exception' && !isException(reply, 10, 11));
}

/** Devices answer a request that is too long with either code. */
export function isAddressRefusal(reply: Reply): boolean {
  return isException(reply, 2, 3);
}

export function isBusy(reply: Reply): boolean {
  return isException(reply, 5, 6);
}

export function wasSent(reply: Reply): boolean {
  return reply.ok || (reply.fault !== 'unreachable' && reply.fault !== 'cancelled');
}
