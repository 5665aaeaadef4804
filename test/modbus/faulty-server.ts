// A Modbus server that misbehaves on request. Each register holds its own address, so a value
// that reaches the wrong request shows. It shares no code with the client.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { tempFolder } from '../support/files.js';
import { findPeer } from '../support/peers.js';
import { startProcess, waitFor } from '../support/processes.js';

export const RESPONSE_MS = 5;

function withCrc(body) {
  let crc = 0xffff;
  for (const byte of body) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return Buffer.from([...body, crc & 0xff, crc >> 8]);
}

const bytesOf = (word) => [word >> 8, word & 0xff];

/** The function code and data of a proper answer. Coils and holding registers keep what is written. */
function answer({ unit, code, address, count }, memory) {
  const at = (readCode, index) => memory.get(`${unit} ${readCode} ${address + index}`);
  if (code > 4) {
    memory.set(`${unit} ${code === 5 ? 1 : 3} ${address}`, code === 5 ? count >> 15 : count);
    return [code, ...bytesOf(address), ...bytesOf(count)];
  }
  const indexes = Array.from({ length: count }, (_, index) => index);
  if (code > 2)
    return [code, 2 * count, ...indexes.flatMap((i) => bytesOf(at(code, i) ?? address + i))];
  const packed = Buffer.alloc(Math.ceil(count / 8));
  for (const index of indexes) packed[index >> 3] |= (at(code, index) ?? 0) << (index % 8);
  return [code, packed.length, ...packed];
}

/**
 * Set `behave(request, act)` to decide what happens to each request; by default `act.reply()`.
 * A write's `count` is its value. For `serial`, socat joins a pseudo-terminal to the server.
 */
export async function startFaultyServer(transport, time) {
  const sockets = new Set();
  const faulty = { requests: [], connections: 0, sockets, memory: new Map(), behave: undefined };

  function serve(socket) {
    const far = { sent: 0, received: 0, closing: false };
    const connection = { openedMs: time.clock.now().monotonicMs, number: ++faulty.connections };
    time.farEnds.set(transport === 'serial' ? 'serial' : socket.remotePort, far);
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket)).on('error', () => socket.destroy());

    function send(bytes, delayMs = RESPONSE_MS) {
      time.clock.after(delayMs, () => {
        far.sent += bytes.length;
        if (socket.writable) socket.write(bytes);
      });
    }

    function handle(bytes) {
      const body = transport === 'tcp' ? bytes.subarray(6) : bytes;
      const [unit, code] = body;
      const [address, count] = [body.readUInt16BE(2), body.readUInt16BE(4)];
      const atMs = time.clock.now().monotonicMs;
      const request = { unit, code, address, count, bytes, atMs, connection };
      const frame = (pdu = answer(request, faulty.memory), from = unit) =>
        transport === 'tcp'
          ? Buffer.from([bytes[0], bytes[1], 0, 0, 0, pdu.length + 1, from, ...pdu])
          : withCrc([from, ...pdu]);
      const act = {
        frame,
        send,
        reply: (delayMs) => send(frame(), delayMs),
        refuse: (exception) => send(frame([code | 0x80, exception])),
        hangUp(how = 'resetAndDestroy') {
          far.closing = true;
          socket[how]();
        },
      };
      faulty.requests.push(request);
      if (faulty.behave) faulty.behave(request, act);
      else act.reply();
    }

    if (faulty.greeting) send(faulty.greeting);
    const size = transport === 'tcp' ? 12 : 8;
    let pending = Buffer.alloc(0);
    socket.on('data', (chunk) => {
      far.received += chunk.length;
      pending = Buffer.concat([pending, chunk]);
      for (; pending.length >= size; pending = pending.subarray(size))
        handle(pending.subarray(0, size));
    });
  }

  const server = createServer({ noDelay: true }, serve).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const address = `127.0.0.1:${server.address().port}`;
  if (transport !== 'serial') return Object.assign(faulty, { endpoint: address });

  const link = join(tempFolder(), 'adapter');
  const ends = [`pty,raw,echo=0,link=${link}`, `tcp:${address},nodelay`];
  const socat = startProcess(findPeer('socat'), ends);
  onTestFinished(() => socat.stop());
  await waitFor('the pseudo-terminal', () => existsSync(link) && sockets.size > 0);
  return Object.assign(faulty, { endpoint: link });
}
