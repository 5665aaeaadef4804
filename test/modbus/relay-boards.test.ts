import { describe, expect, test } from 'vitest';
import { faultySite, ref } from './rig.js';

/** Answers each read of coils with `size` of them from the first, whichever were asked for. */
function allFromFirst(size) {
  let coils = 0;
  return ({ code, address, count }, act) => {
    if (code === 5) {
      coils = count ? coils | (1 << address) : coils & ~(1 << address);
      return act.reply();
    }
    const bytes = [coils & 0xff, coils >> 8].slice(0, size / 8);
    return act.send(act.frame([code, bytes.length, ...bytes]));
  };
}

async function board({ address, behave, ...device }, transport = 'tcp') {
  const site = await faultySite({
    transport,
    devices: { io: { unit: 1, points: { relay: { table: 'coil', address } }, ...device } },
    circuits: { a: { output: 'io.relay' } },
    behave,
  });
  await site.time.advance(2500);
  /** The outcome of a write, and what later polls read. */
  async function switchTo(value) {
    const { outcome } = await site.time.until(site.poller.write(ref('io.relay'), value));
    await site.time.advance(4000);
    return [outcome, site.readings('a').output.value];
  }
  return { ...site, switchTo };
}

describe('a board that answers with all its coils from the first', () => {
  test.each(['tcp', 'rtuOverTcp'])('switches relay 3 of 8 over %s', async (transport) => {
    const { switchTo } = await board({ address: 2, behave: allFromFirst(8) }, transport);
    expect(await switchTo(1)).toEqual(['confirmed', 1]);
    expect(await switchTo(0)).toEqual(['confirmed', 0]);
  });

  test('switches relay 11 of 16, once it is given their number', async () => {
    const limits = { align: 16 };
    const { switchTo, server } = await board({ address: 10, behave: allFromFirst(16), limits });
    expect(await switchTo(1)).toEqual(['confirmed', 1]);
    const reads = server.requests.filter(({ code }) => code === 1);
    expect(new Set(reads.map(({ address, count }) => `${address}+${count}`))).toEqual(
      new Set(['0+16']),
    );
  });
});

test.each([
  ['refuses', (act) => act.refuse(2)],
  ['ignores', () => undefined],
])('a device that %s the coils before its first is read from there', async (_, misbehave) => {
  const behave = ({ address }, act) => (address < 100 ? misbehave(act) : act.reply());
  const { switchTo, time, server, polls, readings } = await board({ address: 100, behave });
  expect(await switchTo(1)).toEqual(['confirmed', 1]);
  await time.advance(10_000);
  server.requests.length = 0;
  await time.advance(10_000);
  expect(new Set(server.requests.map(({ address }) => address))).toEqual(new Set([100]));
  const causes = polls.map((poll) => readings('a', poll).output.cause);
  expect(causes).not.toContain('no-reply');
  expect(causes).not.toContain('rejected');
});
