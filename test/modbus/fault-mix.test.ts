import { expect, test } from 'vitest';
import { Random } from '../../src/simulator/index.js';
import { findPeer } from '../support/peers.js';
import { RESPONSE_MS } from './faulty-server.js';
import { faultyChannel } from './rig.js';

const READS = 10_000;
const FAULT_SHARE = 0.2;
const transports = ['tcp', 'rtuOverTcp', ...(findPeer('socat') ? ['serial'] : [])];

function faultsFor(transport, below) {
  const junk = () => Buffer.from(Array.from({ length: 1 + below(12) }, () => below(256)));
  const otherUnit = (request, act) => act.frame([request.code, 2, 0xde, 0xad], request.unit + 10);
  const everywhere = {
    silence: () => undefined,
    refusal: (_, act) => act.refuse(4),
    junk: (_, act) => act.send(junk()),
    junkBefore: (_, act) => act.send(Buffer.concat([junk(), act.frame()])),
    junkAfter: (_, act) => act.send(Buffer.concat([act.frame(), junk()])),
    late: (_, act) => act.reply(1050 + below(900)),
    twiceAtOnce: (_, act) => act.send(Buffer.concat([act.frame(), act.frame()])),
    // The copy arrives after the next request has gone out, and ahead of its reply.
    twiceInARow(_, act) {
      act.reply();
      act.reply(RESPONSE_MS + (transport === 'serial' ? 6 : 2));
    },
    split(_, act) {
      const frame = act.frame();
      const cut = 1 + below(frame.length - 1);
      act.send(frame.subarray(0, cut));
      act.send(frame.subarray(cut), RESPONSE_MS + 20);
    },
    cutShort: (_, act) => act.send(act.frame().subarray(0, -1 - below(4))),
    otherUnit: (request, act) => act.send(otherUnit(request, act)),
    otherUnitFirst: (request, act) =>
      act.send(Buffer.concat([otherUnit(request, act), act.frame()])),
  };
  const onSockets = {
    reset: (_, act) => act.hangUp(),
    close: (_, act) => act.hangUp('end'),
    halfOpen: (request) => (request.connection.isDead = true),
  };
  const withCrc = {
    echo: (request, act) => act.send(Buffer.concat([request.bytes, act.frame()])),
    flippedBit(_, act) {
      const frame = act.frame();
      frame[below(frame.length)] ^= 1 << below(8);
      act.send(frame);
    },
  };
  return {
    ...everywhere,
    ...(transport !== 'serial' && onSockets),
    ...(transport !== 'tcp' && withCrc),
  };
}

test.each(transports)(
  'no value reaches the wrong request in 10,000 reads under mixed faults: %s',
  async (transport) => {
    const random = new Random(20260115);
    const below = (limit) => Math.floor(random.between(0, limit));
    // Reopening a serial port drops bytes on their way, and simulated time would wait for them.
    const options = transport === 'serial' ? { silenceLimit: Infinity } : {};
    const { time, server, ask } = await faultyChannel(transport, options);
    const faults = Object.entries(faultsFor(transport, below));
    const injected = new Set();
    server.behave = (request, act) => {
      if (request.connection.isDead) return;
      // Every fifth connection ignores what is asked in its first moments.
      const { number, openedMs } = request.connection;
      if (number % 5 === 0 && request.atMs < openedMs + 200) return;
      if (!random.chance(FAULT_SHARE)) return act.reply();
      const [name, inject] = faults[below(faults.length)];
      injected.add(name);
      inject(request, act);
    };

    const wrong = [];
    let answered = 0;
    async function readAll() {
      for (let read = 0; read < READS; read++) {
        // Few units and shapes, so that a stray reply usually fits the request in flight.
        const unit = 1 + below(2);
        const [address, count] = [20_000 * unit + below(20_000), 1 + below(2)];
        const reply = await ask(address, { unit, count });
        if (!reply.ok) continue;
        answered++;
        const words = Array.from({ length: count }, (_, at) => reply.data.readUInt16BE(2 * at));
        if (words.some((word, at) => word !== address + at)) wrong.push({ read, address, words });
      }
    }
    await time.until(readAll());

    expect(wrong).toEqual([]);
    expect(injected.size).toBe(faults.length);
    // Even if each fault cost its read, and a dead connection three, this many would be left.
    expect(answered).toBeGreaterThan(0.75 * READS);
  },
  300_000,
);
