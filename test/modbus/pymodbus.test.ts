import { describe, expect, test } from 'vitest';
import { findPeer } from '../support/peers.js';
import { pymodbus } from '../support/pymodbus.js';
import { peer, ref, startPoller } from './rig.js';

const socat = findPeer('socat');
const good = (value) => ({ value, quality: 'good' });

function panel(transport, server) {
  const points = {
    t1: { table: 'input', address: 0, type: 'int16', scale: 0.1, unit: '°C', invalid: [0x8000] },
    riso: { table: 'holding', address: 10, type: 'float32', order: 'CDAB', unit: 'kΩ' },
    call1: { table: 'discrete', address: 9 },
    relay1: { table: 'coil', address: 3 },
    unused: { table: 'holding', address: 500 },
  };
  const garage = {
    current: 'meter.current-l1',
    voltage: 'meter.voltage-l1',
    temperature: 'io.t1',
    insulationResistance: 'io.riso',
    demand: 'io.call1',
    output: 'io.relay1',
  };
  return {
    buses: { panel: { [transport]: server.endpoint, timeout: '2 s' } },
    devices: {
      meter: { bus: 'panel', unit: 1, profile: 'eastron-sdm630' },
      io: { bus: 'panel', unit: 2, points },
    },
    circuits: { garage },
  };
}

describe.skipIf(!pymodbus || !socat).each(['tcp', 'rtuOverTcp', 'serial'])('%s', (transport) => {
  test('reads all four tables, only where points are used, and never writes', async () => {
    const server = await peer({ units: [1, 2], transport });
    await server.set(1, 'input', 0, [0x4366, 0x3334, 0, 0, 0, 0, 0x4090, 0]);
    await server.set(2, 'input', 0, 0xff90);
    await server.set(2, 'holding', 10, [0x8000, 0x44bb]);
    await server.set(2, 'discrete', 9, 1);
    const { readings } = startPoller(panel(transport, server));

    await expect
      .poll(() => readings('garage'))
      .toMatchObject({
        voltage: good(230.2),
        current: good(4.5),
        temperature: good(-11.2),
        insulationResistance: good(1.5),
        demand: good(1),
        output: good(0),
      });
    await server.set(2, 'input', 0, 0x8000);
    await expect
      .poll(() => readings('garage'))
      .toMatchObject({
        temperature: { value: null, quality: 'bad', cause: 'no-value' },
        current: good(4.5),
      });
    expect(await server.functionCodes()).toEqual([1, 2, 3, 4]);
    expect((await server.requests()).filter(({ address }) => address > 10)).toEqual([]);
  });

  test('confirms a write by reading it back', async () => {
    const server = await peer({ units: [1, 2], transport });
    const { poller } = startPoller(panel(transport, server));
    expect(await poller.write(ref('io.relay1'), 1)).toEqual({ outcome: 'confirmed' });
    expect(await server.get(2, 'coil', 2, 3)).toEqual([0, 1, 0]);
    expect(await server.writes()).toMatchObject([
      { unit: 2, functionCode: 5, address: 3, value: 1 },
    ]);
  });

  test('reports one offline bus while the far end is gone, and recovers by itself', async () => {
    const server = await peer({ units: [1, 2], transport });
    await server.setFloat(1, 'input', 6, 4.5);
    const { readings, polls, poller } = startPoller(panel(transport, server));
    await expect.poll(() => readings('garage')?.current).toMatchObject(good(4.5));

    await server.stop();
    await server.pty?.unplug();
    await expect.poll(() => polls.at(-1).buses[0].online).toBe(false);
    expect(polls.at(-1).buses[0].reason).toMatch(/refused|plugged in/);
    expect(polls.at(-1).devices.map((device) => device.online)).toEqual([null, null]);
    expect(readings('garage').current).toMatchObject({ value: null, cause: 'no-reply' });
    expect(await poller.write(ref('io.relay1'), 1)).toMatchObject({ outcome: 'failed' });

    await server.setFloat(1, 'input', 6, 2.25);
    await server.pty?.plugIn();
    await server.start();
    await expect.poll(() => readings('garage').current).toMatchObject(good(2.25));
    await expect.poll(() => polls.at(-1).devices.map(({ online }) => online)).toEqual([true, true]);
    expect(await server.writes()).toEqual([]);
  });
});
