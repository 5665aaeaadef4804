// Finds the reply to the request in flight among whatever arrives. modbus-serial's own ports keep
// old bytes and trust length headers, and so can hand one register's value to another.
import { createRequire } from 'node:module';

const crc16 = createRequire(import.meta.url)('modbus-serial/utils/crc16') as (
  bytes: Buffer,
) => number;

const NOTHING: Buffer = Buffer.alloc(0);
const CRC_BYTES = 2;

/** Frames are given and returned in RTU form (unit, function, data, CRC), as the library uses. */
export interface Framing {
  /** Starts a request, and gives the bytes to send. */
  begin(request: Buffer): Buffer;
  /** Takes bytes that arrived. Gives the reply once it is whole, or `corrupt`. */
  receive(chunk: Buffer): Buffer | 'corrupt' | undefined;
  /** Gives the request up. True if bytes had come that made no sense. */
  abandon(): boolean;
}

const HEADER_BYTES = 6;
const BODY_BYTES = { min: 3, max: 254 };

/** Modbus TCP. Replies are matched on all 16 bits of the transaction id; others are dropped. */
export class TcpFraming implements Framing {
  private pending = NOTHING;
  private transaction = 0;
  private waiting = false;

  begin(request: Buffer): Buffer {
    this.transaction = (this.transaction + 1) & 0xffff;
    this.waiting = true;
    const bodyLength = request.length - CRC_BYTES;
    const frame = Buffer.allocUnsafe(HEADER_BYTES + bodyLength);
    frame.writeUInt16BE(this.transaction, 0);
    frame.writeUInt32BE(bodyLength, 2);
    request.copy(frame, HEADER_BYTES, 0, bodyLength);
    return frame;
  }

  receive(chunk: Buffer): Buffer | 'corrupt' | undefined {
    const bytes = this.pending.length > 0 ? Buffer.concat([this.pending, chunk]) : chunk;
    let reply: Buffer | undefined;
    let start = 0;
    while (bytes.length - start >= HEADER_BYTES) {
      // The protocol id, which must be 0, is read as the length's upper half.
      const bodyLength = bytes.readUInt32BE(start + 2);
      if (bodyLength < BODY_BYTES.min || bodyLength > BODY_BYTES.max) return 'corrupt';
      const end = start + HEADER_BYTES + bodyLength;
      if (end > bytes.length) break;
      if (this.waiting && bytes.readUInt16BE(start) === this.transaction) {
        reply = withCrc(bytes.subarray(start + HEADER_BYTES, end));
        this.waiting = false;
      }
      start = end;
    }
    this.pending = start === bytes.length ? NOTHING : bytes.subarray(start);
    // With no checksum, a short reply that stray bytes filled up shows only by what is left over.
    return reply && this.pending.length > 0 ? 'corrupt' : reply;
  }

  abandon(): boolean {
    this.waiting = false;
    return this.pending.length > 0;
  }
}

function withCrc(body: Buffer): Buffer {
  const frame = Buffer.allocUnsafe(body.length + CRC_BYTES);
  body.copy(frame);
  frame.writeUInt16LE(crc16(body), body.length);
  return frame;
}

const EXCEPTION_FLAG = 0x80;
const EXCEPTION_BYTES = 5;
const LAST_READ_FUNCTION = 4;
const MOST_BYTES_KEPT = 1024;

function replyLength(request: Buffer): number {
  const code = request.readUInt8(1);
  if (code > LAST_READ_FUNCTION) return request.length;
  const count = request.readUInt16BE(4);
  return EXCEPTION_BYTES + (code <= 2 ? Math.ceil(count / 8) : 2 * count);
}

/** The frames in `bytes` that have the unit, function, length and CRC of a reply to `request`. */
function repliesIn(bytes: Buffer, request: Buffer): Buffer[] {
  const code = request.readUInt8(1);
  const replies: Buffer[] = [];
  for (let start = 0; start + EXCEPTION_BYTES <= bytes.length; start++) {
    const isRefusal = bytes[start + 1] === (code | EXCEPTION_FLAG);
    if (bytes[start] !== request[0] || (!isRefusal && bytes[start + 1] !== code)) continue;
    const end = start + (isRefusal ? EXCEPTION_BYTES : replyLength(request));
    if (end > bytes.length) continue;
    const crcAt = end - CRC_BYTES;
    if (bytes.readUInt16LE(crcAt) !== crc16(bytes.subarray(start, crcAt))) continue;
    replies.push(bytes.subarray(start, end));
    start = end - 1;
  }
  return replies;
}

/** Modbus RTU. Only bytes that arrive after a request was sent can answer it. */
export class RtuFraming implements Framing {
  private request: Buffer | undefined;
  private received = NOTHING;
  private echoSeen = false;
  private adapterEchoes = false;

  begin(request: Buffer): Buffer {
    this.request = request;
    this.received = NOTHING;
    this.echoSeen = false;
    return request;
  }

  receive(chunk: Buffer): Buffer | 'corrupt' | undefined {
    const { request } = this;
    if (!request) return undefined;
    this.received = Buffer.concat([this.received, chunk]).subarray(-MOST_BYTES_KEPT);
    this.dropEcho(request);
    const [reply, ...others] = repliesIn(this.received, request);
    if (!reply) return undefined;
    this.request = undefined;
    return others.every((other) => other.equals(reply)) ? reply : 'corrupt';
  }

  abandon(): boolean {
    this.request = undefined;
    return this.received.length > 0;
  }

  /** A write's echo looks like its acknowledgement, so reads have to show if the adapter echoes. */
  private dropEcho(request: Buffer): void {
    const isRead = request.readUInt8(1) <= LAST_READ_FUNCTION;
    if (this.echoSeen || !(isRead || this.adapterEchoes)) return;
    this.echoSeen = this.received.subarray(0, request.length).equals(request);
    if (isRead) this.adapterEchoes = this.echoSeen;
    if (this.echoSeen) this.received = this.received.subarray(request.length);
  }
}
