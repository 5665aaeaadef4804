// Ways in which modbus-serial, used as it comes, hangs, crashes or misattributes a value.
import { PassThrough } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { Channel } from '../../src/modbus/channel.js';
import { fakeClock } from '../support/fake-clock.js';
import { findPeer } from '../support/peers.js';
import { faultyChannel, siteOf } from './rig.js';

const serial = findPeer('socat') ? ['serial'] : [];
const write = (address, word) => ({ unit: 1, table: 'holding', address, count: 1, word });

/** Lets `fault` deal with the next request only. */
function once(server, fault) {
  server.behave = (request, act) => {
    server.behave = undefined;
    fault(request, act);
  };
}

describe.each(['tcp', 'rtuOverTcp', ...serial])('on %s', (transport) => {
  test('a silent device times out, and the queue goes on', async () => {
    const { server, read } = await faultyChannel(transport);
    once(server, () => undefined);
    expect([await read(100), await read(200)]).toEqual(['timeout', 200]);
  });

  test('a late reply is not taken for the next one', async () => {
    const { server, read } = await faultyChannel(transport);
    server.behave = ({ address }, act) => act.reply(address === 100 ? 1500 : 800);
    expect([await read(100), await read(200), await read(300)]).toEqual(['timeout', 200, 300]);
  });

  test.each([0, 2, 6, 50])(
    'a reply that comes again %i ms later shifts nothing',
    async (afterMs) => {
      const { server, read } = await faultyChannel(transport);
      server.behave = ({ address }, act) => {
        act.reply(100);
        if (address === 100) act.reply(100 + afterMs);
      };
      const values = [await read(100), await read(200), await read(300), await read(400)];
      expect(values).toEqual([100, 200, 300, 400]);
    },
  );

  test('equal values at two addresses are believed', async () => {
    const { server, read } = await faultyChannel(transport);
    server.memory.set('1 3 100', 7).set('1 3 200', 7);
    expect([await read(100), await read(200), await read(100)]).toEqual([7, 7, 7]);
  });

  test('a reply that comes byte by byte is put together', async () => {
    const { server, read } = await faultyChannel(transport);
    server.behave = (_, act) =>
      act.frame().forEach((byte, at) => act.send(Buffer.of(byte), 5 + at));
    expect(await read(0x0103)).toBe(0x0103);
  });

  test('junk or half a reply costs one read, not those after it', async () => {
    const { server, read } = await faultyChannel(transport);
    once(server, (_, act) => act.send(Buffer.from('01030201ffee0102', 'hex')));
    expect([await read(100), await read(200)]).toEqual(['garbled', 200]);
    once(server, (_, act) => act.send(act.frame().subarray(0, -1)));
    expect([await read(300), await read(400)]).toEqual(['garbled', 400]);
  });

  test("another unit's reply, or one with a wrong byte count, is refused", async () => {
    const { server, read } = await faultyChannel(transport);
    once(server, (_, act) => act.send(act.frame([3, 2, 0, 9], 2)));
    expect(await read(100)).toBe('garbled');
    once(server, (_, act) => act.send(act.frame([3, 2, 0, 9, 0, 9])));
    expect(await read(100, { count: 2 })).toBe('garbled');
  });

  test('300 reads at once each get their own value, from their own unit', async () => {
    const { server, time, ask } = await faultyChannel(transport);
    const addresses = Array.from({ length: 300 }, (_, index) => index);
    const all = Promise.all(addresses.map((address) => ask(address, { unit: 1 + (address % 2) })));
    expect((await time.until(all)).map(({ data }) => data.readUInt16BE())).toEqual(addresses);
    expect(server.requests.filter(({ unit, address }) => unit !== 1 + (address % 2))).toEqual([]);
  });

  test('bits are cut to the number asked for', async () => {
    const { server, time, ask } = await faultyChannel(transport);
    once(server, (_, act) => act.send(act.frame([1, 1, 0b1111_1101])));
    const { data } = await time.until(ask(0, { table: 'coil', count: 3 }));
    expect(data.toString('hex')).toBe('000100000001');
  });

  test('closing ends the request in flight and those that wait', async () => {
    const { server, time, channel, ask } = await faultyChannel(transport);
    server.behave = () => undefined;
    const replies = Promise.all([ask(1), ask(2)]);
    await time.advance(100);
    await time.until(channel.close());
    expect((await replies).map(({ ok }) => ok)).toEqual([false, false]);
    expect(time.timerCount()).toBe(0);
  });

  test('a write goes ahead of the reads that wait', async () => {
    const { server, time, channel, timing, ask } = await faultyChannel(transport);
    const reads = [ask(1), ask(2), ask(3)];
    await time.advance(transport === 'tcp' ? 1 : 51);
    await time.until(Promise.all([...reads, channel.sendUrgent(write(9, 1), timing)]));
    expect(server.requests.map(({ address }) => address)).toEqual([1, 9, 2, 3]);
  });

  test('an acknowledgement of something else is no acknowledgement', async () => {
    const { server, time, channel, timing } = await faultyChannel(transport);
    once(server, (_, act) => act.send(act.frame([6, 0, 8, 0, 1])));
    const reply = await time.until(channel.sendUrgent(write(9, 1), timing));
    expect(reply).toMatchObject({ ok: false, fault: 'garbled' });
  });
});

describe.each(['tcp', 'rtuOverTcp'])('a %s connection', (transport) => {
  test.each(['resetAndDestroy', 'end'])('is replaced at once after %s', async (how) => {
    const { server, time, read } = await faultyChannel(transport);
    once(server, (_, act) => act.hangUp(how));
    expect(await read(100)).toBe(100);
    await time.advance(0);
    expect(server.connections).toBe(2);
    await expect.poll(() => server.sockets.size).toBe(1);
  });

  test('is replaced when it is half open', async () => {
    const { server, read } = await faultyChannel(transport);
    server.behave = ({ connection }, act) => connection.number > 1 && act.reply();
    const values = [await read(1), await read(2), await read(3), await read(4)];
    expect(values).toEqual(['timeout', 'timeout', 'timeout', 4]);
  });

  test('is kept while a gateway answers for its dead unit', async () => {
    const { server, read } = await faultyChannel(transport);
    server.behave = (_, act) => act.refuse(11);
    for (let round = 0; round < 8; round++) expect(await read(1)).toBe('exception');
    expect(server.connections).toBe(1);
  });

  test('is given time by a device that goes deaf when asked in its first 5 seconds', async () => {
    const { server, read } = await faultyChannel(transport);
    server.behave = ({ connection, atMs }, act) => {
      connection.isDeaf ??= atMs - connection.openedMs < 5000;
      if (!connection.isDeaf) act.reply();
    };
    const values = [];
    while (values.length < 20) values.push(await read(7));
    expect(values.slice(-4)).toEqual([7, 7, 7, 7]);
  });

  test('does not carry a waiting write over to the next one', async () => {
    const { server, time, channel, timing, ask } = await faultyChannel(transport);
    once(server, (_, act) => time.clock.after(500, () => act.hangUp()));
    const reading = ask(1);
    await time.advance(100);
    const reply = await time.until(channel.sendUrgent(write(9, 1), timing));
    expect(reply).toMatchObject({ fault: 'cancelled' });
    expect(await time.until(reading)).toMatchObject({ ok: true });
    expect(server.requests.map(({ code }) => code)).toEqual([3, 3]);
  });
});

describe.each(['rtuOverTcp', ...serial])('RTU frames on %s', (transport) => {
  // prettier-ignore
  test.each([
    ['an SDM120 voltage', { table: 'input', address: 0, count: 2 }, '01040000000271cb', '010404436633341b38', '43663334'],
    ['an R4DCB08 channel', { address: 1 }, '010300010001d5ca', '010302ff90f9d8', 'ff90'],
    ['an ISOMETER code', { unit: 3, address: 1003 }, '030303eb0001f598', '030302004781b6', '0047'],
    ['Waveshare relays', { table: 'coil', address: 0, count: 8 }, '0101000000083dcc', '0101014191b8', '00010000000000000000000000010000'],
    ['a Waveshare switch-on', { table: 'coil', address: 0, word: 1 }, '01050000ff008c3a', '01050000ff008c3a', '0001'],
  ])("match the vendor's example for %s", async (_, request, sent, reply, words) => {
    const { server, time, ask } = await faultyChannel(transport);
    server.behave = (_, act) => act.send(Buffer.from(reply, 'hex'));
    const { data } = await time.until(ask(0, request));
    expect([server.requests[0].bytes.toString('hex'), data.toString('hex')]).toEqual([sent, words]);
  });

  test("an adapter's echo is neither data nor an acknowledgement", async () => {
    const { server, time, channel, timing, read } = await faultyChannel(transport);
    server.behave = (request, act) => {
      act.send(request.bytes, 1);
      if (request.unit === 1) act.reply();
    };
    expect(await read(100)).toBe(100);
    // The echo of this request is, byte for byte, a well-formed reply to it.
    expect(await read(0x0300, { unit: 2, table: 'coil', count: 24 })).toBe('timeout');
    const send = (unit) => time.until(channel.sendUrgent({ ...write(9, 1), unit }, timing));
    expect([(await send(1)).ok, (await send(2)).fault]).toEqual([true, 'timeout']);
  });

  test('closing waits for a reply that is owed, so that the next user cannot get it', async () => {
    const { server, time, channel, ask } = await faultyChannel(transport);
    server.behave = (_, act) => act.reply(1500);
    void ask(100);
    await time.advance(100);
    await time.until(channel.close());
    expect(time.clock.now().monotonicMs).toBeGreaterThan(server.requests[0].atMs + 1500);
  });

  test('the known limit: a reply later than twice the timeout passes for the next', async () => {
    const { server, read } = await faultyChannel(transport);
    server.behave = ({ address }, act) => act.reply(address === 100 ? 2300 : 800);
    expect([await read(100), await read(200)]).toEqual(['timeout', 100]);
  });
});

test('a reply that a gateway kept from before the connection is dropped', async () => {
  const { server, time, ask } = await faultyChannel('rtuOverTcp');
  server.greeting = Buffer.from('010302ff90f9d8', 'hex');
  server.behave = (_, act) => act.reply(100);
  expect((await time.until(ask(100))).data.readUInt16BE()).toBe(100);
});

describe.skipIf(serial.length === 0)('a serial line', () => {
  test('rests for 3.5 characters between frames, and allows for a long reply', async () => {
    const { server, read } = await faultyChannel('serial');
    await read(1);
    await read(2);
    const [first, second] = server.requests;
    expect(second.atMs - first.atMs - 5).toBeGreaterThanOrEqual((3.5 * 10 * 1000) / 9600);
    server.behave = (_, act) => act.reply(1250);
    expect(await read(3, { count: 125 })).toBe(3);
  });
});

describe('a wire that misbehaves', () => {
  const bus = siteOf({ buses: { bus: { serial: 'never-opened' } } }).buses.get('bus');
  const timing = { timeoutMs: 1000, busPauseMs: 0, devicePauseMs: 0 };
  const request = { unit: 1, table: 'holding', address: 0, count: 1 };
  const never = new Promise(() => undefined);

  test('by neither opening nor closing, hangs nothing', async () => {
    const clock = fakeClock();
    let releases = 0;
    const release = () => (releases++, never);
    const open = () => ({ stream: new PassThrough(), opened: never, release });
    const channel = new Channel(bus, { clock, open });
    const reply = channel.read(request, timing);
    await expect.poll(() => clock.timerCount()).toBe(1);
    clock.advance(2000);
    expect(await reply).toMatchObject({ fault: 'unreachable' });
    const closing = channel.close();
    clock.advance(2000);
    await closing;
    expect(releases).toBe(1);
  });

  test('by failing after it was closed, crashes nothing', async () => {
    const stream = new PassThrough();
    const open = () => ({ stream, opened: Promise.resolve(), release: async () => undefined });
    const channel = new Channel(bus, { clock: fakeClock(), open });
    void channel.read(request, timing);
    await expect.poll(() => channel.connections).toBe(1);
    await channel.close();
    expect(() => stream.emit('error', new Error('Input/output error'))).not.toThrow();
  });

  test('by not loading, gives the reason', async () => {
    const open = () => {
      throw new Error('the package "serialport" could not be loaded');
    };
    const reply = await new Channel(bus, { open }).read(request, timing);
    expect(reply).toMatchObject({
      fault: 'unreachable',
      reason: expect.stringMatching(/serialport/),
    });
  });
});
