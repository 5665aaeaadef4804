// Runs the palette package in a Node-RED that knows nothing else of Heatwarden.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { demoPlant, Plant, servePlant, siteFileText } from '../../src/simulator/index.js';
import { systemClock } from '../../src/time/clock.js';
import { freePort, startProcess } from '../support/processes.js';
import { PINNED_MS, pinnedClock } from '../support/shifted-time.js';

const PALETTE = 'node-red-contrib-heatwarden';

function exampleWithAlarmLog(userFolder) {
  const file = join(userFolder, 'node_modules', PALETTE, 'examples/Watch a site.json');
  const flow = JSON.parse(readFileSync(file, 'utf8'));
  const alarms = flow.find(({ type }) => type === 'heatwarden-alarms');
  alarms.wires[0].push('log');
  const func = 'node.warn(`ALARM ${msg.payload.alarm.kind} ${msg.payload.alarm.subject}`)';
  return [...flow, { id: 'log', type: 'function', z: alarms.z, x: 0, y: 0, func, wires: [] }];
}

/** Watches a simulated site with the package's example flow, cuts a cable, and says what it saw. */
export async function tryPalette({ nodeBinary, redScript, userFolder }) {
  const plant = new Plant(demoPlant(PINNED_MS), PINNED_MS);
  const servers = await servePlant(plant, { clock: systemClock, speed: 1 });
  const settings = { poll: '500 ms', alarms: { delay: '1 s' } };
  const site = siteFileText(plant.description, { ports: servers.ports, settings });
  const port = await freePort();
  const files = {
    'site.yaml': site,
    'flows.json': JSON.stringify(exampleWithAlarmLog(userFolder)),
    'settings.js': `module.exports = { uiHost: '127.0.0.1', uiPort: ${port}, flowFile: 'flows.json' }`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(userFolder, name), text);

  const red = startProcess(nodeBinary, [redScript, '--userDir', userFolder, '--no-telemetry'], {
    env: pinnedClock().env,
  });
  const get = async (path) => {
    const headers = { accept: 'application/json' };
    return (await fetch(`http://127.0.0.1:${port}${path}`, { headers })).json();
  };
  try {
    await red.waitForOutput(/Started flows/);
    plant.inject('freezer-b-door', { kind: 'open-cable' });
    plant.callForHeat('freezer-b-door');
    const [alarm] = await red.waitForOutput(/ALARM \S+ freezer-b-door/);
    const sets = (await get('/nodes')).filter(({ module }) => module === PALETTE);
    return {
      versions: red.output().match(/Node(-RED|\.js) +version: \S+/g),
      alarm,
      types: sets.flatMap(({ types }) => types).sort(),
      loadErrors: sets.flatMap(({ err }) => err ?? []),
      icons: (await get('/icons'))[PALETTE],
      examples: await get(`/library/examples/flows/${PALETTE}`),
      broughtNodeRed: readdirSync(join(userFolder, 'node_modules')).filter((name) =>
        /^@?node-red$/.test(name),
      ),
    };
  } finally {
    await red.stop();
    await servers.stop();
  }
}
