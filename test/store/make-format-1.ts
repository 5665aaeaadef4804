// Makes test/fixtures/format-1. Run it with: npx tsx test/store/make-format-1.ts
// Once format 1 is released that folder stands for users' data, and must never be made again.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Accounts } from '../../src/accounts/accounts.js';
import { hashSecret } from '../../src/accounts/secrets.js';
import { installShippedFlow } from '../../src/server/flows/flow-file.js';
import { formatOf } from '../../src/store/migrations.js';
import { Store, STORE_FILE } from '../../src/store/store.js';
import { exampleSiteData, pollOf, siteYaml, startSite } from '../support/site.js';

if (formatOf(Store.inMemory().db) !== 1) throw new Error('This version no longer writes format 1');

const folder = fileURLToPath(new URL('../fixtures/format-1', import.meta.url));
const dataFolder = join(folder, 'data');
rmSync(folder, { recursive: true, force: true });
mkdirSync(join(dataFolder, 'node-red'), { recursive: true });
installShippedFlow(join(dataFolder, 'node-red'));

const siteData = { ...exampleSiteData(), poll: '60 s', alarms: { delay: '2 min' } };
siteData.circuits.pipe.points.energy = 'meter.energy-l1';
writeFileSync(join(folder, 'site.yaml'), siteYaml(siteData));
const store = Store.open(dataFolder);
const { running, clock } = startSite(siteData, { store });
const { diagnosis, alarms, history, maintenance, watchdog } = running.service;
const operator = (comment) => ({ name: 'operator', comment });

let counterKwh = 100;

function watch(minutes, pipe = {}) {
  for (let minute = 0; minute < minutes; minute++) {
    if (pipe.current !== 0) counterKwh += 0.92 / 60;
    const { poll, batch } = diagnosis.diagnose(
      pollOf(clock, {
        pipe: {
          current: 4,
          voltage: 230,
          temperature: 4.8,
          demand: 1,
          energy: counterKwh,
          insulationResistance: 1500,
          ...pipe,
        },
        main: { current: 6.1, voltage: 230, temperature: 4.9 },
        reserve: { current: 0, voltage: 230, temperature: 4.9 },
      }),
    );
    alarms.process(batch);
    history.record(poll);
    for (const stage of ['diagnose', 'alarms']) watchdog.passed(stage);
    clock.advance(60_000);
  }
}

const accounts = new Accounts(store, clock);
await accounts.createUser(
  { name: 'operator', role: 'operator', password: 'format one fixture' },
  'admin',
);
accounts.createToken({ name: 'script', role: 'admin' }, 'admin');
store.sql('UPDATE tokens SET secret_hash = ?').run(hashSecret('hw_format-1-fixture'));

for (const [date, insulationResistance] of [
  ['2024-10-15', '>2000'],
  ['2025-10-14', 1850],
]) {
  const inspection = { circuit: 'pipe', date, insulationResistance, testVoltage: 2500 };
  maintenance.logbook.add({ ...inspection, notes: 'Prüfung at 5 °C' }, 'operator');
}

// An hour with a failure of a quarter of an hour, then one that ends on a standing alarm.
watch(30);
watch(15, { current: 0 });
alarms.acknowledge(alarms.list(), operator('Breaker reset'));
watch(45);
watch(30, { insulationResistance: 0.2 });
// Then an hour unseen, in which the counter gains 0.92 kWh.
watchdog.stop();
clock.advance(59 * 60_000);
counterKwh += (59 * 0.92) / 60;
watch(1, { insulationResistance: 0.2 });
alarms.setOutOfService('reserve', true, operator('Rewiring'));

await running.stop();
store.db.exec('VACUUM');
store.close();
for (const ending of ['-wal', '-shm']) rmSync(join(dataFolder, STORE_FILE + ending));
