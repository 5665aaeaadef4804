import { describe, expect, test } from 'vitest';
import { faultySite, ref } from './rig.js';

async function relays(behave) {
  const points = {
    relay1: { invert: false },
    relay2: { invert: true },
    level: { table: 'holding', address: 20, type: 'int16', scale: 0.5 },
  };
  const site = await faultySite({
    devices: { io: { unit: 1, profile: 'wiren-board-wb-mr6c', points } },
    circuits: { a: { output: 'io.relay1', demand: 'io.relay3' }, b: { output: 'io.relay2' } },
    extraPoints: ['io.level', 'io.input1'],
    behave,
  });
  await site.time.advance(500);
  return {
    ...site,
    write: (point, value) => site.time.until(site.poller.write(ref(point), value)),
    written: () =>
      site.server.requests.filter(({ code }) => code > 4).map((r) => [r.address, r.count]),
  };
}

const onWrites = (fault) => (request, act) =>
  request.code > 4 ? fault(request, act) : act.reply();

describe('a write', () => {
  test('is confirmed by reading it back, inverted and scaled as its point says', async () => {
    const { write, written, time, readings } = await relays();
    for (const [point, value] of [
      ['io.relay1', 1],
      ['io.relay2', 1],
      ['io.level', -1.5],
    ]) {
      expect(await write(point, value)).toEqual({ outcome: 'confirmed' });
    }
    expect(written()).toEqual([
      [0, 0xff00],
      [1, 0],
      [20, 0xfffd],
    ]);
    await time.advance(2000);
    expect([readings('a').output.value, readings('b').output.value]).toEqual([1, 1]);
  });

  test.each([
    ['io.relay3', 1, /not named as an output/],
    ['io.relay4', 1, /not named as an output/],
    ['nowhere.relay1', 1, /not named as an output/],
    ['io.input1', 1, /not writable/],
    ...[NaN, undefined, 'false', 2, 0.5, -1].map((value) => ['io.relay1', value, /cannot be set/]),
    ...[NaN, 1.9, 16_384, Infinity].map((value) => ['io.level', value, /cannot be set/]),
  ])('to %s of %s is refused unsent', async (point, value, reason) => {
    const { write, written } = await relays();
    expect(await write(point, value)).toEqual({
      outcome: 'failed',
      reason: expect.stringMatching(reason),
    });
    expect(written()).toEqual([]);
  });

  test.each([
    ['is refused', 'failed', (_, act) => act.refuse(3)],
    ['is acknowledged but ignored', 'failed', (r, act) => act.send(r.bytes)],
    ['gets no reply', 'unknown', () => undefined],
    ['is lost behind a gateway', 'unknown', (_, act) => act.refuse(11)],
    ['loses its connection', 'unknown', (_, act) => act.hangUp()],
  ])('that %s has %s, and is not sent again', async (_, outcome, fault) => {
    const { write, written, time } = await relays(onWrites(fault));
    expect(await write('io.relay1', 1)).toMatchObject({ outcome });
    await time.advance(10_000);
    expect(written()).toHaveLength(1);
  });

  test('that cannot be read back is unknown', async () => {
    const { write, server } = await relays();
    server.behave = ({ code }, act) => code > 4 && act.reply();
    expect(await write('io.relay1', 1)).toMatchObject({ outcome: 'unknown' });
  });

  test('to a silent device takes those behind it along, so that reads go on', async () => {
    const { poller, time, written } = await relays(onWrites(() => undefined));
    const both = Promise.all(
      ['io.relay1', 'io.relay2'].map((point) => poller.write(ref(point), 1)),
    );
    expect((await time.until(both)).map(({ outcome }) => outcome)).toEqual(['unknown', 'failed']);
    expect(written()).toHaveLength(1);
  });

  test('fails once the poller is stopped', async () => {
    const { poller, write } = await relays();
    await poller.stop();
    expect(await write('io.relay1', 1)).toEqual({
      outcome: 'failed',
      reason: 'polling is not running',
    });
  });
});

describe('the watchdog', () => {
  const safeStates = new Map([
    ['relay1', true],
    ['relay2', true],
  ]);

  test('gets its safe states before its timeout, and is not rewritten when it has them', async () => {
    const { poller, time, written } = await relays();
    const arm = () => time.until(poller.armWatchdog('io', { timeoutMs: 29_500, safeStates }));
    expect([await arm(), await arm()]).toEqual([
      { outcome: 'confirmed' },
      { outcome: 'confirmed' },
    ]);
    expect(written()).toEqual([
      [930, 1],
      [938, 1],
      [931, 0],
      [939, 1],
      [8, 30],
    ]);
  });

  test('is not started on firmware that has no safe states', async () => {
    const behave = ({ address }, act) => (address >= 930 ? act.refuse(2) : act.reply());
    const { poller, time, written } = await relays(behave);
    const result = await time.until(poller.armWatchdog('io', { timeoutMs: 30_000, safeStates }));
    expect(result).toMatchObject({ outcome: 'failed', reason: expect.stringContaining('930') });
    expect(written()).toEqual([]);
  });

  test.each([
    [30_000, new Map([['relay4', true]])],
    [30_000, new Map([['level', true]])],
    [30_000, new Map()],
    [0, safeStates],
    [NaN, safeStates],
    [1e9, safeStates],
  ])('refuses a timeout of %d ms with %o', async (timeoutMs, states) => {
    const { poller, written } = await relays();
    const result = await poller.armWatchdog('io', { timeoutMs, safeStates: states });
    expect([result.outcome, written()]).toEqual(['failed', []]);
  });
});
