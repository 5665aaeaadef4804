// The demo on the plant's own clock, so that it can start at any date and run faster than life.
import { breakages } from '../../src/demo/breakages.js';
import { preparePlant } from '../../src/demo/demo.js';
import { plantClock, stepSite } from '../../src/demo/past-season.js';
import { liveSiteText } from '../../src/demo/settings.js';
import { loggerTo } from '../../src/service/log.js';
import { RunningSite } from '../../src/service/running-site.js';
import { parseSite } from '../../src/site/load.js';
import { Store } from '../../src/store/store.js';

export const STANDING = ['current-low roof-condenser', 'insulation-resistance-drift roof-tank'];

/** What a visitor breaks, where, and the one alarm that tells of it. */
export const BREAKAGES = [
  ['open-cable', 'garage-water', 'circuit-failed'],
  ['breaker-tripped', 'garage-sprinkler', 'supply-lost'],
  ['open-cable', 'gatehouse-water', 'circuit-failed'],
  ['phase-lost', 'quay-fire-main', 'supply-lost'],
  ['insulation-low', 'freezer-a-main', 'insulation-resistance-low'],
  ['soaked-insulation', 'roof-tank', 'temperature-low'],
  ['sensor-open', 'freezer-b-door', 'sensor-fault'],
  ['unplugged', 'cold-store', 'bus-offline'],
];

export function activeAlarms(alarms) {
  return alarms
    .filter((alarm) => alarm.active)
    .map(({ kind, subject }) => `${kind} ${subject}`)
    .sort();
}

export async function demoAt(time, folder) {
  const plant = await preparePlant(folder, Date.parse(time));
  const store = Store.open(folder);
  const site = parseSite(liveSiteText(plant.description));
  const log = loggerTo(() => undefined, 'silent');
  const running = new RunningSite({ site, store, log, clock: plantClock(plant) });
  running.start();
  const active = () => activeAlarms(running.service.alarms.list());
  return {
    plant,
    service: running.service,
    active,
    setBroken: (kind, target, broken) => breakages[kind].set(plant, target, broken),
    /** Gives every alarm that was active at any poll. */
    run(seconds) {
      const seen = new Set();
      for (let second = 0; second < seconds; second++) {
        stepSite(plant, running.service, 1000);
        for (const alarm of active()) seen.add(alarm);
      }
      return [...seen].sort();
    },
    async stop() {
      await running.stop();
      store.close();
    },
  };
}
