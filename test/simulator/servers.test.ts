import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { afterEach, describe, expect, it } from 'vitest';
import { forkPlant, loadPlant, servePlant } from '../../src/simulator/index.js';
import { fakeClock } from '../support/fake-clock.js';
import { findPeer } from '../support/peers.js';
import { alwaysOn, pipePlant, relay, START_MS } from './fixtures.js';

const mbpollPath = findPeer('mbpoll');
const running = [];
afterEach(() => Promise.all(running.splice(0).map((servers) => servers.stop())));

async function serve(plant, options = {}) {
  const clock = fakeClock();
  const servers = await servePlant(plant, { clock, ...options });
  running.push(servers);
  return { servers, clock, port: servers.ports.panel };
}

/** Runs mbpoll once. Gives the values that it printed, or its complaint. */
function mbpoll(port, options, ...written) {
  const common = ['-1', '-0', '-o', '10', '-p', String(port)];
  const args = [...common, ...options.split(' '), '127.0.0.1', ...written];
  return new Promise((resolve) => {
    execFile(mbpollPath, args, (error, stdout, stderr) => {
      const values = [...stdout.matchAll(/^\[\d+\]:\s+(\S+)/gm)].map((match) => Number(match[1]));
      resolve(error ? stderr : values);
    });
  });
}

describe.skipIf(!mbpollPath)('read by mbpoll', () => {
  it("has an SDM630's registers", async () => {
    const { port, servers } = await serve(pipePlant(alwaysOn));
    const floats = await mbpoll(port, '-a 1 -t 3:float -B -r 0 -c 7');
    expect(floats).toEqual([230, 0, 0, 4.065, 0, 0, 935]);
    expect(await mbpoll(port, '-a 1 -t 3:float -B -r 52')).toEqual([935]);
    expect(servers.traffic()).toEqual({ requests: 2, writes: 0 });
  });

  it('runs faster than its clock by the speed given', async () => {
    const plant = pipePlant(alwaysOn);
    const { port, clock } = await serve(plant, { speed: 3600 });
    clock.advance(2000);
    expect(plant.timeMs).toBe(START_MS + 7_200_000);
    expect(await mbpoll(port, '-a 1 -t 3:float -B -r 346')).toEqual([1.87]);
  });

  it('has temperatures, sensor markers and contacts on its I/O module', async () => {
    const plant = pipePlant(alwaysOn);
    const { port } = await serve(plant);
    expect(await mbpoll(port, '-a 2 -t 3:hex -r 0')).toEqual([523]);
    expect(await mbpoll(port, '-a 2 -t 3:hex -r 8')).toEqual([0x10000 - 100]);
    expect(await mbpoll(port, '-a 2 -t 1 -r 0 -c 2')).toEqual([1, 0]);
    plant.inject('pipe', { kind: 'sensor-open' });
    expect(await mbpoll(port, '-a 2 -t 3:hex -r 0')).toEqual([0x7fff]);
  });

  it('switches a relay by its coil, and counts refused writes too', async () => {
    const plant = pipePlant(relay);
    const { port, servers } = await serve(plant);
    await mbpoll(port, '-a 2 -t 0 -r 0', '1');
    expect(await mbpoll(port, '-a 2 -t 0 -r 0')).toEqual([1]);
    expect(await mbpoll(port, '-a 1 -t 3:float -B -r 6')).toEqual([4.065]);
    expect(await mbpoll(port, '-a 2 -t 0 -r 0', '0', '0')).toMatch(/Illegal data address/);
    expect(await mbpoll(port, '-a 1 -t 4 -r 0', '7')).toMatch(/Illegal function/);
    expect(plant.truth('pipe').energised).toBe(true);
    expect(servers.traffic().writes).toBe(3);
  });

  it('refuses what a real meter and gateway would', async () => {
    const { port } = await serve(pipePlant());
    expect(await mbpoll(port, '-a 1 -t 3 -r 1 -c 2')).toMatch(/Illegal data address/);
    expect(await mbpoll(port, '-a 1 -t 3 -r 0 -c 82')).toMatch(/Illegal data address/);
    expect(await mbpoll(port, '-a 9 -t 3 -r 0 -c 2')).toMatch(/Target device failed/);
  });

  it('closes the port of an unplugged gateway, and returns on the same one', async () => {
    const plant = pipePlant();
    const { port, servers, clock } = await serve(plant);
    const socket = connect(port, '127.0.0.1').on('error', () => undefined);
    await once(socket, 'connect');
    plant.unplug('panel');
    clock.advance(250);
    await new Promise((resolve) => socket.resume().on('close', resolve));
    plant.plugIn('panel');
    await servers.followPlugs();
    expect(await mbpoll(port, '-a 1 -t 3:float -B -r 0')).toEqual([230]);
  });

  it('serves from a child process that takes faults', async () => {
    const child = await forkPlant(loadPlant({ buses: 2, devicesPerBus: 3 }), { speed: 0 });
    running.push(child);
    const current = async () => (await mbpoll(child.ports['bus-2'], '-a 3 -t 3:float -B -r 6'))[0];
    await child.callForHeat('pipe-24');
    expect(await current()).toBeGreaterThan(0.5);
    await child.inject('pipe-24', { kind: 'open-cable' });
    expect(await current()).toBe(0);
    expect(await child.traffic()).toEqual({ requests: 2, writes: 0 });
    await expect(child.repair('pipe-25')).rejects.toThrow('no circuit "pipe-25"');
    await child.stop();
    await expect(child.truth('pipe-24')).rejects.toThrow('has ended');
  });
});

describe('on the wire', () => {
  const bytes = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

  it('answers split and joined frames, and passes over a silent device', async () => {
    const plant = pipePlant();
    const { port } = await serve(plant);
    plant.holdVoltage(230.2);
    plant.unplug('panel-io-1');
    const socket = connect(port, '127.0.0.1');
    socket.write(bytes('0001 0000 0006 02 04 0000 0001  0002 0000 0006 01 04 0000 0002  0003 00'));
    expect((await once(socket, 'data'))[0]).toEqual(bytes('0002 0000 0007 01 04 04 4366 3333'));
    socket.write(bytes('00 0003 01 04 00'));
    expect((await once(socket, 'data'))[0]).toEqual(bytes('0003 0000 0003 01 84 03'));
    socket.destroy();
  });

  it('hangs up on what is not Modbus', async () => {
    const { port, servers } = await serve(pipePlant());
    const socket = connect(port, '127.0.0.1').on('error', () => undefined);
    socket.write('GET / HTTP/1.1\r\n\r\n');
    await new Promise((resolve) => socket.resume().on('close', resolve));
    expect(servers.traffic().requests).toBe(0);
  });

  it('leaves no timer when stopped', async () => {
    const { servers, clock } = await serve(pipePlant());
    await servers.stop();
    expect(clock.timerCount()).toBe(0);
  });
});
