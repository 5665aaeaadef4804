// What a real 1.x server does not do on demand: proxies, stalls, and the versions 2.x and 3.
import { describe, expect, it } from 'vitest';
import { DEADLINE_MS } from '../../src/influx/client.js';
import { queueMinutes, reply, senderFor, startStandIn } from './support.js';

async function rig(answer, keys = {}, minutes = 8) {
  const server = await startStandIn(answer);
  const parts = senderFor({ ...keys, url: server.url + (keys.url ?? '') });
  queueMinutes(parts.store, minutes);
  return { ...parts, ...server };
}

describe('an answer that says nothing about the points keeps them', () => {
  it.each([
    [200, '<html>Please sign in</html>', 'refused'],
    [302, '', 'refused'],
    [400, 'Client sent an HTTP request to an HTTPS server.', 'refused'],
    [400, { error: 'database is required' }, 'refused'],
    [400, { error: 'unable to parse authentication credentials' }, 'refused'],
    [401, { code: 'unauthorized', message: 'Unauthorized' }, 'refused'],
    [403, { error: 'not authorized' }, 'refused'],
    [404, { code: 'not found', message: 'no dbrp mapping found' }, 'refused'],
    [429, '', 'unreachable'],
    [503, '<html>Down</html>', 'unreachable'],
  ])('%d %j', async (status, body, state) => {
    const { sender } = await rig((_, response) => reply(response, status, body));
    expect(await sender.drain()).toBe(false);
    expect(sender.status()).toMatchObject({ state, backlog: 8, rejectedPoints: 0 });
    expect(sender.status().error).toContain(`HTTP ${status}`);
  });

  it.each([200, 400, 500])('%d, and then silence', async (status) => {
    let closed = false;
    const { sender, clock, requests } = await rig((_, response) => {
      response.writeHead(status).write('{');
      response.on('close', () => (closed = true));
    });
    const drained = sender.drain();
    await expect.poll(() => requests.length).toBe(1);
    clock.advance(DEADLINE_MS);
    expect(await drained).toBe(false);
    expect(sender.status()).toMatchObject({ error: 'no answer in time', backlog: 8 });
    await expect.poll(() => closed).toBe(true);
  });
});

describe('a batch that is turned down', () => {
  it('for its size is halved, and later ones stay small', async () => {
    const taken = [];
    const { sender, store, requests } = await rig(({ lines }, response) => {
      if (lines.length <= 2) taken.push(...lines);
      reply(response, lines.length <= 2 ? 204 : 413);
    });
    await sender.drain();
    queueMinutes(store, 4, 8);
    await sender.drain();
    expect(new Set(taken).size).toBe(12);
    expect(requests.map(({ lines }) => lines.length)).toEqual([8, 4, 2, 2, 2, 2, 2, 2]);
  });

  it.each([400, 422])('whole with %d, as 2.x does, costs only the bad point', async (status) => {
    const taken = [];
    const isBad = (line) => line.endsWith(String(Date.parse('2026-01-15T00:05:00Z')));
    const answer = ({ lines }, response) => {
      if (lines.some(isBad)) return reply(response, status, { code: 'invalid', message: 'bad' });
      taken.push(...lines);
      reply(response, 204);
    };
    const { sender, requests } = await rig(answer, {}, 64);
    expect(await sender.drain()).toBe(true);
    expect([taken.length, sender.status().rejectedPoints]).toEqual([63, 1]);
    // The batch, and two halves at each of six levels.
    expect(requests).toHaveLength(13);
  });
});

describe('InfluxDB 3', () => {
  it.each([
    ['line protocol parsing error', (detail) => detail],
    ['partial write of line protocol occurred', (detail) => [detail]],
  ])('gives the reason for a "%s" in its data', async (error, wrap) => {
    const data = wrap({ line_number: 1, error_message: 'too many columns' });
    const { sender } = await rig((_, response) => reply(response, 400, { error, data }));
    await sender.drain();
    expect(sender.status().lastRejection).toBe('HTTP 400: too many columns');
  });

  it('gets the other fields where a column has another type', async () => {
    const error_message =
      "invalid column type for column 'current', expected iox::column_type::field::integer, got iox::column_type::field::float";
    const refusal = { error: 'line protocol parsing error', data: { error_message } };
    const { sender, requests } = await rig(({ body }, response) =>
      /[ ,]current=/.test(body) ? reply(response, 400, refusal) : reply(response, 204),
    );
    await sender.drain();
    expect(requests.map(({ lines }) => lines.length)).toEqual([8, 8]);
    expect(requests[1].body).toContain('current_max=');
    expect(sender.status().error).toBe('the field "current" of "circuit" already has another type');
  });
});

describe('logging in', () => {
  const accept = (_, response) => reply(response, 204);

  it("sends a token as the v1 API's password, below the address's path", async () => {
    const keys = { url: '/influx/', token: 'apiv3_a:b==', database: 'plant' };
    const { sender, requests } = await rig(accept, keys);
    await sender.drain();
    const [{ url, headers }] = requests;
    expect(url).toBe('/influx/write?db=plant&precision=ms&rp=');
    expect(atob(headers.authorization.replace('Basic ', ''))).toBe('heatwarden-token:apiv3_a:b==');
  });

  it('sends no login when none is given', async () => {
    const { sender, requests } = await rig(accept);
    await sender.drain();
    expect(requests[0].headers.authorization).toBeUndefined();
  });

  it('with a token creates no database, and never repeats the token', async () => {
    const answer = (_, response) => reply(response, 404, { message: 'no bucket for s3cret-token' });
    const { sender, requests } = await rig(answer, { token: 's3cret-token' });
    await sender.drain();
    expect(requests).toHaveLength(1);
    expect(sender.status().error).toBe('HTTP 404: no bucket for ***');
  });
});

describe('the sender on its own', () => {
  it('retries by itself, ever more slowly, and leaves no timer when it stops', async () => {
    const { sender, clock, requests } = await rig((_, response) => reply(response, 503));
    const pauses = [];
    const after = clock.after;
    clock.after = (delayMs, action) => {
      if (delayMs !== DEADLINE_MS) pauses.push(delayMs);
      return after(delayMs, action);
    };
    sender.start();
    for (let round = 1; round <= 5; round++) {
      clock.advance(pauses.at(-1));
      await expect.poll(() => pauses.length).toBe(round + 1);
    }
    expect(pauses).toEqual([0, 2000, 4000, 8000, 15_000, 15_000]);
    expect(requests).toHaveLength(5);
    sender.stop();
    expect(clock.timerCount()).toBe(0);
  });
});
