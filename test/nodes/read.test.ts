import { readdirSync } from 'node:fs';
import helper from 'node-red-node-test-helper';
import { afterEach, describe, expect, onTestFinished, test } from 'vitest';
import readNode from '../../nodes/read/heatwarden-read.js';
import { systemClock } from '../../src/time/clock.js';
import { peer } from '../modbus/rig.js';
import { lastStatus, loadFlow, received } from '../support/nodes.js';
import { waitFor } from '../support/processes.js';
import { pymodbus } from '../support/pymodbus.js';
import { exampleSiteData, startSite } from '../support/site.js';

const flow = [
  { id: 'read', type: 'heatwarden-read', site: 'site', wires: [['first'], ['second']] },
  { id: 'first', type: 'helper' },
  { id: 'second', type: 'helper' },
];

function runSite(changes, options) {
  const { running, clock } = startSite({ ...exampleSiteData(), ...changes }, options);
  onTestFinished(() => running.stop());
  return { running, clock };
}

/** Timers that hold the process open, and every open socket and serial port. */
function resources() {
  const kinds = process.getActiveResourcesInfo();
  const count = (pattern) => kinds.filter((kind) => pattern.test(kind)).length;
  return { timers: count(/Timeout/), sockets: count(/TCP/), files: readdirSync('/dev/fd').length };
}

afterEach(() => helper.unload());

describe.skipIf(!pymodbus)('the read node', () => {
  test('sends each poll to both outputs, and shows what is offline', async () => {
    const server = await peer({ units: [1, 2] });
    await server.setFloat(1, 'input', 6, 4.5);
    const buses = { panel: { tcp: server.endpoint, timeout: '3 s' } };
    const { running } = runSite({ buses, poll: '200 ms' }, { clock: systemClock });
    await loadFlow([readNode], flow, running);
    const [first, second] = [received('first'), received('second')];

    const current = (messages) => messages.at(-1)?.payload.samples[0].readings.current;
    await expect.poll(() => current(first)).toMatchObject({ value: 4.5, quality: 'good' });
    await expect.poll(() => current(second)).toMatchObject({ value: 4.5, quality: 'good' });
    await expect
      .poll(() => lastStatus('read'))
      .toMatchObject({ fill: 'green', text: '3 circuits' });
    await server.stop();
    await expect
      .poll(() => lastStatus('read'))
      .toMatchObject({ fill: 'red', text: 'panel offline' });
  });

  test('leaves sockets, serial ports and timers flat over 50 redeploys', async () => {
    const meter = await peer({ units: [1] });
    const io = await peer({ units: [2], transport: 'serial' });
    const { devices } = exampleSiteData();
    const buses = { panel: { tcp: meter.endpoint }, riser: { serial: io.endpoint, baud: 115_200 } };
    devices.io.bus = 'riser';
    const { running, clock } = runSite({ buses, devices });
    const ownListeners = running.events.listeners('poll');

    async function deploy() {
      const cycles = () => running.service.poller.statistics().buses[1].cycles;
      const before = cycles();
      await loadFlow([readNode], flow, running);
      await waitFor('a cycle', () => cycles() > before);
      const [, riser] = running.service.poller.statistics().buses;
      await helper.unload();
      return riser.reason;
    }

    await deploy();
    const before = { ...resources(), clockTimers: clock.timerCount() };
    const reasons = new Set();
    for (let count = 0; count < 50; count++) reasons.add(await deploy());
    expect([...reasons]).toEqual([null]);
    expect(clock.timerCount()).toBe(before.clockTimers);
    for (const kind of ['timers', 'sockets', 'files']) {
      await expect
        .poll(() => resources()[kind], { message: kind })
        .toBeLessThanOrEqual(before[kind] + 2);
    }
    expect(running.events.listeners('poll')).toEqual(ownListeners);
  });
});
