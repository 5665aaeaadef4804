import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { queueEvent } from '../../src/store/influx-queue.js';
import { append, MINUTE, range, recordOf, START } from '../history/support.js';
import { influxd, startInflux } from '../support/influxd.js';
import { queueMinutes, reply, senderFor, startStandIn } from './support.js';

describe.skipIf(!influxd)('a real InfluxDB', () => {
  let influx;
  let databases = 0;
  beforeAll(async () => (influx = await startInflux()));
  afterAll(() => influx?.stop());

  /** A sender with a database name of its own, which does not exist yet. */
  function rig(url = influx.url) {
    const database = `site-${++databases}`;
    const query = (statement) => influx.query(statement, { db: database });
    return { ...senderFor({ url, database }), database, query };
  }

  function event(store, tags, fields, timeMs = START) {
    queueEvent(store, { measurement: 'alarm', timeMs, tags, fields });
  }

  const timesOf = (rows) => rows.map(({ time }) => (time - START) / MINUTE);

  it('gets its database, and the documented point at the time of the record', async () => {
    const { sender, store, query } = rig();
    const record = recordOf('pipe', START);
    record.summaries.current = { count: 30, min: 0, mean: 4.1, max: 8.2 };
    append(store, [record]);
    expect(await sender.drain()).toBe(true);
    expect(await query('SELECT * FROM circuit GROUP BY *')).toEqual([
      {
        time: START,
        site: 'depot',
        circuit: 'pipe',
        application: 'pipe-frost',
        current: 4.1,
        current_min: 0,
        current_max: 8.2,
        observed_time: 60,
        on_time: 60,
        energy_used: 0.01,
      },
    ]);
    const types = (await query('SHOW FIELD KEYS')).map(({ fieldType }) => fieldType);
    expect(new Set(types)).toEqual(new Set(['float']));
    expect(sender.status()).toMatchObject({ state: 'connected', backlog: 0 });
  });

  it('catches up without a gap after both it and the service were down', async () => {
    const { sender, store, query, database } = rig();
    queueMinutes(store, 5);
    await sender.drain();
    await influx.stop();
    queueMinutes(store, 2500, 5);
    for (let attempt = 0; attempt < 10; attempt++) expect(await sender.drain()).toBe(false);
    expect(sender.status()).toMatchObject({
      state: 'unreachable',
      error: expect.stringContaining('ECONNREFUSED'),
      backlog: 2500,
      oldestQueuedAt: '2026-01-15T00:05:00.000Z',
    });

    await influx.start();
    expect(await senderFor({ url: influx.url, database }, store).sender.drain()).toBe(true);
    expect(timesOf(await query('SELECT current FROM circuit'))).toEqual(range(2505));
    queueMinutes(store, 1, 2505);
    expect(await sender.drain()).toBe(true);
  });

  it.each([
    ['cut off', (response) => response.writeHead(200).write('x', () => response.destroy())],
    ['lost', (response) => response.destroy()],
  ])('holds each point once after an answer was %s on its way', async (_, spoil) => {
    let spoilt = false;
    const proxy = await startStandIn(async ({ url, body }, response) => {
      const answer = await fetch(influx.url + url, { method: 'POST', body });
      if (answer.status !== 204 || spoilt)
        return reply(response, answer.status, await answer.text());
      spoilt = true;
      spoil(response);
    });
    const { sender, store, query } = rig(proxy.url);
    queueMinutes(store, 3);
    expect([await sender.drain(), await sender.drain()]).toEqual([false, true]);
    expect(timesOf(await query('SELECT current FROM circuit'))).toEqual([0, 1, 2]);
  });

  it("keeps users' text as text", async () => {
    const { sender, store, query } = rig();
    const comment = 'Said "ok", 5 °C; C:\\new\\';
    event(
      store,
      { subject: 'a b,c=d\nstray x=1', kind: 'end\\', empty: '', nul: 'x\0\0' },
      { comment },
    );
    event(store, { subject: 'b' }, { comment: "two\nlines \\' and \\'" }, START + 1);
    event(store, { subject: 'c' }, { comment: '€'.repeat(70_000) }, START + 2);
    await sender.drain();
    expect(await query('SHOW MEASUREMENTS')).toEqual([{ name: 'alarm' }]);
    expect(await query('SELECT * FROM alarm')).toMatchObject([
      { subject: 'a b,c=d stray x=1', kind: 'end', nul: 'x', comment },
      { comment: 'two lines \\’ and \\’' },
      { comment: '€'.repeat(10_000) },
    ]);
    expect(sender.status().rejectedPoints).toBe(0);
  });

  it('gets the rest of a point that has values that are no numbers', async () => {
    const { sender, store, query } = rig();
    const record = recordOf('pipe', START);
    record.summaries.voltage = { count: 1, min: -Infinity, mean: NaN, max: 1e39 };
    append(store, [record]);
    event(store, {}, { a: NaN, b: null, c: undefined, d: 1 }, START + 0.4);
    event(store, {}, { a: NaN }, START + 1);
    await sender.drain();
    expect(await query('SELECT * FROM alarm')).toEqual([{ time: START, site: 'depot', d: 1 }]);
    expect(await query('SELECT current, voltage FROM circuit')).toMatchObject([
      { current: 4, voltage: null },
    ]);
    expect(sender.status().rejectedPoints).toBe(0);
  });

  it('gets no alarm that is dated 1970', async () => {
    const { sender, store, query } = rig();
    event(store, {}, { active: true }, 5000);
    event(store, {}, { active: false });
    await sender.drain();
    expect(timesOf(await query('SELECT * FROM alarm'))).toEqual([0]);
  });

  it('gets the other fields where one has another type, and says which', async () => {
    const { sender, store, query, database } = rig();
    await query(`CREATE DATABASE "${database}"`);
    const body = `circuit current=4i,on_time="text" ${START - 1}`;
    await fetch(`${influx.url}/write?db=${database}&precision=ms`, { method: 'POST', body });
    queueMinutes(store, 50);

    expect(await sender.drain()).toBe(true);
    expect(timesOf(await query('SELECT current_max FROM circuit'))).toEqual(range(50));
    event(store, {}, { active: true });
    await sender.drain();
    const { error, ...status } = sender.status();
    expect(status).toMatchObject({ state: 'incomplete', backlog: 0, rejectedPoints: 0 });
    expect(error.split('; ').sort()).toEqual([
      'the field "current" of "circuit" already has another type',
      'the field "on_time" of "circuit" already has another type',
    ]);

    await query(`DROP DATABASE "${database}"`);
    queueMinutes(store, 1, 50);
    await sender.drain();
    expect(timesOf(await query('SELECT current FROM circuit'))).toEqual([50]);
    expect(sender.status()).toMatchObject({ state: 'connected', error: null });
  });

  it('is not called connected while it drops the history', async () => {
    const { sender, store, query, database } = rig();
    await query(`CREATE DATABASE "${database}" WITH DURATION 1h`);
    append(store, [recordOf('pipe', Date.now() - 300 * MINUTE)]);
    await sender.drain();
    expect(sender.status()).toMatchObject({
      state: 'incomplete',
      error: expect.stringContaining('beyond retention policy'),
    });
  });

  it('is not held up by a line that it cannot parse, nor by a point past its retention', async () => {
    const { sender, store, query, database } = rig();
    await query(`CREATE DATABASE "${database}" WITH DURATION 7d`);
    const nowMs = Date.now();
    event(store, {}, { n: 0 }, nowMs);
    event(store, { '': 'no key' }, { n: 1 }, nowMs + 1);
    event(store, {}, { n: 2 }, nowMs + 2);
    queueEvent(store, { measurement: 'inspection', timeMs: 1e12, tags: {}, fields: { n: 3 } });
    expect(await sender.drain()).toBe(true);
    expect((await query('SELECT n FROM alarm, inspection')).map(({ n }) => n)).toEqual([0, 2]);
    expect(sender.status().rejectedPoints).toBeGreaterThan(0);
  });

  it('keeps the data, and gives the reason, when the server has an error of its own', async () => {
    const { sender, store, query, database } = rig();
    await query(`CREATE DATABASE "${database}"`);
    await query(`DROP RETENTION POLICY autogen ON "${database}"`);
    queueMinutes(store, 2);
    expect(await sender.drain()).toBe(false);
    expect(sender.status()).toMatchObject({
      backlog: 2,
      error: expect.stringMatching(/500: retention policy not found/),
    });
  });

  it('loses nothing to a wrong password, and never shows it', async () => {
    const guarded = await startInflux({ auth: true });
    onTestFinished(() => guarded.stop());
    const password = 'right:with colon';
    await guarded.query(`CREATE USER writer WITH PASSWORD '${password}' WITH ALL PRIVILEGES`);
    const login = { url: guarded.url, username: 'writer' };

    const { sender, store, logged } = senderFor({ ...login, password: 'mistyped-secret' });
    queueMinutes(store, 20);
    expect(await sender.drain()).toBe(false);
    expect(sender.status()).toMatchObject({ state: 'refused', backlog: 20, rejectedPoints: 0 });
    expect(JSON.stringify([logged, sender.status()])).not.toMatch(/mistyped|Basic/);

    expect(await senderFor({ url: guarded.url }, store).sender.drain()).toBe(false);
    expect(await senderFor({ ...login, password }, store).sender.drain()).toBe(true);
    const rows = await guarded.query('SELECT current FROM circuit', { u: 'writer', p: password });
    expect(timesOf(rows)).toEqual(range(20));
  });
});
