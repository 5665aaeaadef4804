// The baseline: it reads every device once a poll and writes the readings to InfluxDB, in one
// request for the whole site. It is JavaScript, so that no TypeScript loader counts against it.
import { InfluxDB } from 'influx';
import ModbusClient from 'modbus-serial';

const { ports, devicesPerBus, pollMs, influxUrl, database } = JSON.parse(process.argv[2]);

const influx = new InfluxDB(`${influxUrl}/${database}`);
await influx.createDatabase(database);

const clients = [];
for (const port of ports) {
  const client = new ModbusClient();
  await client.connectTCP('127.0.0.1', { port });
  client.setTimeout(pollMs);
  clients.push(client);
}

async function readBus(client, bus) {
  const points = [];
  for (let unit = 1; unit <= devicesPerBus; unit++) {
    client.setID(unit);
    const { buffer } = await client.readInputRegisters(0, 20);
    for (let channel = 0; channel < 4; channel++) {
      points.push({
        measurement: 'circuit',
        tags: { circuit: `pipe-${4 * (bus * devicesPerBus + unit - 1) + channel + 1}` },
        fields: {
          current: buffer.readFloatBE(4 * channel),
          voltage: buffer.readInt16BE(16 + 2 * channel) / 10,
          temperature: buffer.readInt16BE(24 + 2 * channel) / 10,
          demand: buffer.readUInt16BE(32 + 2 * channel),
        },
      });
    }
  }
  return points;
}

let reading = false;
setInterval(async () => {
  if (reading) return;
  reading = true;
  const points = await Promise.all(clients.map(readBus));
  reading = false;
  await influx.writePoints(points.flat());
}, pollMs);
console.log('polling');
