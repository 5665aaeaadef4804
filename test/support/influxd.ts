import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from './files.js';
import { findPeer } from './peers.js';
import { freePort, startProcess, waitFor } from './processes.js';

export const influxd = findPeer('influxd');

/** A real InfluxDB on free loopback ports. `stop` and `start` keep its port and data. */
export async function startInflux({ auth = false, folder = tempFolder() } = {}) {
  const [port, backupPort] = [await freePort(), await freePort()];
  const url = `http://127.0.0.1:${port}`;
  const config = join(folder, 'influxdb.conf');
  writeFileSync(
    config,
    `reporting-enabled = false
     bind-address = "127.0.0.1:${backupPort}"
     [meta]
     dir = "${folder}/meta"
     [data]
     dir = "${folder}/data"
     wal-dir = "${folder}/wal"
     query-log-enabled = false
     [monitor]
     store-enabled = false
     [http]
     bind-address = "127.0.0.1:${port}"
     auth-enabled = ${auth}
     log-enabled = false`,
  );

  let server;
  const influx = {
    url,
    async start() {
      server = startProcess(influxd, ['-config', config]);
      await server.waitForPort(port);
      await waitFor('InfluxDB', async () => (await fetch(`${url}/ping`)).ok);
    },
    stop: () => server.stop(),
    /** Rows as objects, with times in milliseconds. Throws on an error in the statement. */
    async query(statement, parameters = {}) {
      const search = new URLSearchParams({
        q: statement,
        db: 'heatwarden',
        epoch: 'ms',
        ...parameters,
      });
      const answer = await (await fetch(`${url}/query?${search}`, { method: 'POST' })).json();
      const error = answer.error ?? answer.results[0].error;
      if (error && !error.startsWith('database not found')) throw new Error(error);
      return (answer.results[0].series ?? []).flatMap(({ columns, values = [], tags }) =>
        values.map((row) => ({
          ...tags,
          ...Object.fromEntries(columns.map((name, i) => [name, row[i]])),
        })),
      );
    },
  };
  await influx.start();
  return influx;
}
