// The unchanged service, pointed at a simulated site.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newSecret } from '../accounts/secrets.js';
import { intervalStart } from '../history/record.js';
import { InputError } from '../input/problems.js';
import { startHost, type HostOptions, type RunningHost } from '../server/host.js';
import { demoPlant, Plant, servePlant } from '../simulator/index.js';
import { lockDataFolder } from '../store/folder-lock.js';
import { HistoryTable } from '../store/history.js';
import { Store } from '../store/store.js';
import { systemClock } from '../time/clock.js';
import { HOUR_MS } from '../time/durations.js';
import { liveThroughPastSeason } from './past-season.js';
import { startReceiver } from './receiver.js';
import { DEMO_USER, demoRoutes, SIGN_IN_PATH } from './routes.js';
import { liveSiteText, SEASON_MS } from './settings.js';
import { injectStandingFault } from './story.js';

const SITE_FILE = 'demo-site.yaml';

export interface RunningDemo {
  host: RunningHost;
  signInUrl: string;
  /** Call it after the host has stopped. */
  stopPlant: () => Promise<void>;
}

/** A folder that an earlier demo filled keeps its past. One of a real site is left alone. */
export async function preparePlant(dataFolder: string, nowMs: number): Promise<Plant> {
  const store = Store.open(dataFolder);
  const unlock = lockDataFolder(dataFolder);
  try {
    if (existsSync(join(dataFolder, SITE_FILE))) {
      const resumed = new Plant(demoPlant(nowMs), nowMs);
      injectStandingFault(resumed);
      return resumed;
    }
    if (new HistoryTable(store).nextIntervalMs(0) !== null) {
      const message = "holds a real site's history. Give the demo another --data, or none.";
      throw new InputError([{ file: dataFolder, message }]);
    }
    const plant = new Plant(demoPlant(nowMs), intervalStart(nowMs - SEASON_MS, HOUR_MS));
    await liveThroughPastSeason(plant, store, nowMs);
    return plant;
  } finally {
    unlock();
    store.close();
  }
}

export async function startDemo(options: Omit<HostOptions, 'siteFile'>): Promise<RunningDemo> {
  const plant = await preparePlant(options.dataFolder, systemClock.now().timeMs);
  const servers = await servePlant(plant, { clock: systemClock, speed: 1 });
  const receiver = await startReceiver();
  const stopPlant = (): Promise<void> => {
    receiver.stop();
    return servers.stop();
  };
  try {
    const siteFile = join(options.dataFolder, SITE_FILE);
    const wiring = { ports: servers.ports, receiverUrl: receiver.url };
    writeFileSync(siteFile, liveSiteText(plant.description, wiring));
    const code = newSecret();
    const host = await startHost({ ...options, siteFile, demoRoutes: demoRoutes(plant, code) });
    if (!host.accounts.actorByName(DEMO_USER)) {
      await host.accounts.createUser(
        { name: DEMO_USER, role: 'admin', password: newSecret() },
        DEMO_USER,
      );
    }
    return {
      host,
      signInUrl: `${host.url}${SIGN_IN_PATH}?code=${code}`,
      stopPlant,
    };
  } catch (error) {
    await stopPlant();
    throw error;
  }
}
