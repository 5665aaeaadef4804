import { describe, expect, test } from 'vitest';
import { GUEST_IDLE_MS } from '../../src/modbus/guest-reads.js';
import { faultySite, siteOf } from './rig.js';

const timing = { timeoutMs: 500, busPauseMs: 0, devicePauseMs: 0 };
const points = Object.fromEntries(
  [10, 200, 400].map((address) => [`p${address}`, { table: 'holding', address }]),
);
const devices = { io: { unit: 1, points } };
const circuits = { pipe: { current: 'io.p10', energy: 'io.p200', voltage: 'io.p400' } };
const onlyUnitOne = ({ unit }, act) => unit === 1 && act.reply();

async function withGuest(transport, site) {
  const rig = await faultySite({ transport, devices, behave: onlyUnitOne, ...site });
  const bus = siteOf({ buses: { panel: { [transport]: rig.server.endpoint } } }).buses.get('panel');
  const ask = (unit, more) =>
    rig.poller.readAsGuest(bus, { unit, table: 'holding', address: 7, count: 1, ...more }, timing);
  return { ...rig, ask };
}

describe.each(['tcp', 'rtuOverTcp'])('a guest on a %s bus', (transport) => {
  test('asks silent units for a minute, and no poll is later or worse for it', async () => {
    const { time, server, polls, bus, ask } = await withGuest(transport, { circuits });
    await time.advance(2500);
    const scan = async (first) => {
      for (let unit = first; unit < first + 20; unit++) await ask(unit);
    };
    await time.until(Promise.all([scan(2), scan(100)]));

    expect(server.requests.filter(({ unit }) => unit !== 1)).toHaveLength(40);
    const later = polls.slice(1);
    expect(later.length).toBeGreaterThan(10);
    // Three requests of 5 ms each, from the start of the interval.
    expect(new Set(later.map(({ monotonicMs }) => monotonicMs % 2000))).toEqual(new Set([15]));
    expect(later.every(({ samples }) => samples[0].readings.current.quality === 'good')).toBe(true);
    expect(server.connections).toBe(1);
    expect(bus('panel')).toMatchObject({ skippedCycles: 0, timeouts: 0 });
  });

  test('cannot write', async () => {
    const { time, server, ask } = await withGuest(transport, {});
    expect(await time.until(ask(1, { word: 1 }))).toMatchObject({ ok: true });
    expect(server.requests.map(({ code }) => code)).toEqual([3]);
  });

  test('gives back a connection that nobody polls, and keeps one that is polled', async () => {
    for (const [site, connections] of [
      [{}, 2],
      [{ circuits }, 1],
    ]) {
      const { time, server, ask } = await withGuest(transport, site);
      await time.until(ask(1));
      await time.advance(GUEST_IDLE_MS + 1);
      expect(await time.until(ask(1))).toMatchObject({ ok: true });
      expect(server.connections).toBe(connections);
    }
  });

  test('is not left waiting when polling stops', async () => {
    const { time, poller, ask } = await withGuest(transport, { circuits });
    await time.advance(1900);
    const waiting = ask(2);
    await time.until(poller.stop());
    expect(await waiting).toMatchObject({ fault: 'cancelled' });
  });
});
