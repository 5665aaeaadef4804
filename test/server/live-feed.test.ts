import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { LiveFeed } from '../../src/server/live/live-feed.js';
import { exampleSiteData, pollOf, siteFrom, startSite } from '../support/site.js';

const heating = {
  current: 4.07,
  voltage: 230,
  temperature: 4.8,
  demand: 1,
  insulationResistance: 1500,
};

describe('the live feed', () => {
  let running, clock, feed, server, sockets;

  beforeEach(async () => {
    ({ running, clock } = startSite({ ...exampleSiteData(), alarms: { delay: '0 s' } }));
    feed = new LiveFeed(running, false);
    sockets = [];
    server = createServer().on('upgrade', (request, socket, head) => {
      sockets.push(socket);
      feed.accept(request, socket, head);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
  });

  afterEach(async () => {
    feed.close();
    server.close();
    await running.stop();
  });

  function poll(pipe) {
    const { diagnosis, alarms, watchdog } = running.service;
    alarms.process(diagnosis.diagnose(pollOf(clock, { pipe })).batch);
    watchdog.passed('diagnose');
    watchdog.passed('alarms');
  }

  async function connect() {
    const client = new WebSocket(`ws://127.0.0.1:${server.address().port}`);
    const messages = [];
    client.on('message', (data) => messages.push(JSON.parse(data)));
    await once(client, 'message');
    /** Everything that the server has sent since the last call. */
    async function take() {
      client.ping();
      await once(client, 'pong');
      return messages.splice(0);
    }
    return { client, take };
  }

  it('sends a snapshot, then only what changed', async () => {
    poll(heating);
    const { take } = await connect();
    const [snapshot] = await take();
    expect(snapshot).toMatchObject({ type: 'snapshot', site: { id: 'depot' }, alarms: [] });
    expect(snapshot.circuits.map(({ id, status }) => `${id} ${status}`)).toEqual([
      'pipe heating',
      'main unknown',
      'reserve unknown',
    ]);

    poll({ ...heating, insulationResistance: 1400 });
    clock.advance(1000);
    const [{ circuits }] = await take();
    expect(circuits).toEqual([
      { id: 'pipe', readings: { insulationResistance: expect.objectContaining({ value: 1400 }) } },
    ]);
  });

  it('sends an alarm without waiting for the next second', async () => {
    poll(heating);
    const { take } = await connect();
    await take();
    poll({ ...heating, insulationResistance: 2 });
    clock.advance(0);
    expect(await take()).toMatchObject([
      { alarms: [{ kind: 'insulation-resistance-low', subject: 'pipe' }] },
    ]);
  });

  it('sends the changes of a poll at once, but of quick polls only once a second', async () => {
    const { take } = await connect();
    await take();
    poll(heating);
    clock.advance(10);
    expect(await take()).toMatchObject([{ circuits: [{ id: 'pipe', status: 'heating' }] }]);

    for (let count = 0; count < 20; count++) {
      clock.advance(490);
      poll(heating);
      clock.advance(10);
    }
    expect(await take()).toHaveLength(10);
  });

  it('goes on sending while no poll comes', async () => {
    const { take } = await connect();
    await take();
    clock.advance(5000);
    expect((await take()).map(({ circuits }) => circuits)).toEqual([[], [], [], [], []]);
  });

  it('marks readings stale when polls stop', async () => {
    poll(heating);
    clock.advance(15_000);
    const [{ circuits, health }] = await (await connect()).take();
    expect(health.ok).toBe(false);
    expect(circuits[0]).toMatchObject({
      status: 'unknown',
      readings: { current: { quality: 'stale' } },
    });
  });

  it('starts afresh when the site file changes', async () => {
    const { take } = await connect();
    await take();
    const data = exampleSiteData();
    delete data.circuits.pipe;
    await running.reload(siteFrom(data));
    expect((await take()).at(-1)).toMatchObject({
      type: 'snapshot',
      circuits: [{ id: 'main' }, { id: 'reserve' }],
    });
  });

  it('drops a client that stops reading, instead of queueing for it', async () => {
    const { client } = await connect();
    const [socket] = sockets;
    socket.cork();
    for (let second = 0; second < 20_000 && !socket.destroyed; second++) {
      poll({ ...heating, insulationResistance: 1000 + (second % 2) });
      clock.advance(1000);
      if (socket.writableLength > 3_000_000) break;
    }
    expect(socket.destroyed).toBe(true);
    client.terminate();
  });
});
