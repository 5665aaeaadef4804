import { pino } from 'pino';
import { describe, expect, it } from 'vitest';
import { Poller } from '../../src/modbus/poller.js';
import {
  demoPlant,
  loadPlant,
  mixedFleet,
  Plant,
  servePlant,
  siteFileText,
} from '../../src/simulator/index.js';
import { checkSite } from '../../src/site/design-report.js';
import { parseSite } from '../../src/site/load.js';
import { systemClock } from '../../src/time/clock.js';
import { describePlant, pipe, START_MS } from './fixtures.js';

const plants = {
  demo: demoPlant(),
  fleet: { ...mixedFleet(40, 3), dropouts: undefined },
  load: loadPlant({ buses: 2, devicesPerBus: 3 }),
  'compact demo': { ...demoPlant(), hardware: 'compact' },
};

/** Each reading's value, or the cause of its having none. */
function values({ samples }, wrap = (value) => value) {
  const entries = samples.flatMap(({ circuit, readings }) =>
    Object.entries(readings).map(([role, { value, cause }]) => [
      `${circuit} ${role}`,
      value === null ? cause : wrap(value),
    ]),
  );
  return Object.fromEntries(entries);
}

/** Registers hold 32-bit floats. */
const nearly = (value) => expect.closeTo(value, 2);

describe('the site file', () => {
  it('holds the design and none of the deviations', () => {
    const deviations = { resistanceFactor: 1.1, heatLossFactor: 1.2 };
    const text = siteFileText(describePlant([{ ...pipe, deviations }]));
    expect(text).toBe(siteFileText(describePlant([pipe])));
    expect(parseSite(text).circuits.get('pipe').design).toMatchObject({
      cable: { type: { name: 'ECflex 18T' }, lengthM: 52, count: 1 },
      breakerA: 10,
      setpointC: 5,
      minAmbientC: -20,
      pipe: [{ size: 'DN40', lengthM: 50, insulation: { thicknessM: 0.03 } }],
    });
  });

  it("takes further settings, and keeps a name that looks like YAML's own marks", () => {
    const name = 'Pipe: {east} #2';
    const circuit = { ...pipe, name, siteKeys: { insulationLimit: '50 MΩ' } };
    const site = parseSite(siteFileText(describePlant([circuit]), { settings: { poll: '7 s' } }));
    expect(site.pollMs).toBe(7000);
    expect(site.circuits.get('pipe')).toMatchObject({ name, insulationLimitMohm: 50 });
  });

  it('has Heatwarden switch the relay circuits alone', () => {
    const circuits = [...parseSite(siteFileText(demoPlant())).circuits.values()];
    const switched = circuits.filter(({ control }) => control.mode !== 'external');
    expect(switched).toMatchObject([
      { id: 'yard-hydrant', control: { mode: 'thermostat' } },
      { id: 'kitchen-hot-water', control: { mode: 'hot-water' } },
      { id: 'garage-ramp', control: { mode: 'de-icing' } },
    ]);
  });

  it.each([
    ['the demo', demoPlant()],
    ['a fleet', mixedFleet(200, 1)],
    ['the load', loadPlant({ buses: 1, devicesPerBus: 10 })],
  ])('of %s passes the design checks with no error or warning', (_, description) => {
    const { circuits, zones } = checkSite(parseSite(siteFileText(description)));
    const findings = [...circuits, ...zones].flatMap((report) => report.findings);
    expect(circuits).toHaveLength(description.circuits.length);
    expect(findings.filter(({ severity }) => severity !== 'info')).toEqual([]);
  });

  it.each(Object.keys(plants))('lets the service read over Modbus what %s shows', async (name) => {
    const plant = new Plant(plants[name], START_MS);
    const [first, second] = plant.description.circuits;
    plant.inject(first.id, { kind: 'sensor-open' });
    plant.inject(second.id, { kind: 'sensor-short' });
    const servers = await servePlant(plant, { speed: 0 });
    const settings = { poll: '500 ms' };
    const site = parseSite(siteFileText(plant.description, { ports: servers.ports, settings }));
    const poller = new Poller({ site, clock: systemClock, log: pino({ enabled: false }) });
    let latest = {};
    try {
      poller.start((poll) => (latest = values(poll)));
      await expect.poll(() => latest).toEqual(values(plant.poll(), nearly));
      expect(servers.traffic().writes).toBe(0);
    } finally {
      await poller.stop();
      await servers.stop();
    }
  });
});
