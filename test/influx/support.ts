import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { InfluxSender } from '../../src/influx/sender.js';
import { loggerTo } from '../../src/service/log.js';
import { influxSchema } from '../../src/site/sections/storage.js';
import { Store } from '../../src/store/store.js';
import { append, MINUTE, range, recordOf, START } from '../history/support.js';
import { fakeClock } from '../support/fake-clock.js';

/** A sender that is driven by `drain`, with the given `influx` keys of a site file. */
export function senderFor(keys, store = Store.inMemory(), options = {}) {
  const clock = fakeClock();
  const logged = [];
  const log = loggerTo((_, message) => logged.push(message), 'debug');
  const settings = influxSchema.parse(keys);
  const sender = new InfluxSender({ siteId: 'depot', settings, store, clock, log, ...options });
  onTestFinished(() => sender.stop());
  return { sender, store, clock, logged };
}

export function queueMinutes(store, count, from = 0) {
  append(
    store,
    range(count).map((minute) => recordOf('pipe', START + (from + minute) * MINUTE)),
  );
}

/** A web server on loopback that stands in for InfluxDB, or for something in front of it. */
export async function startStandIn(answer) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const { url, headers } = request;
    requests.push({ url, headers, body, lines: body.split('\n') });
    answer(requests.at(-1), response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

export function reply(response, status, body = '') {
  response.writeHead(status).end(typeof body === 'string' ? body : JSON.stringify(body));
}
