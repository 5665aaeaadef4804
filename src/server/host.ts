// The one place where the service's parts are put together.
import type { Logger } from 'pino';
import { Accounts } from '../accounts/accounts.js';
import { newSecret } from '../accounts/secrets.js';
import { Sessions } from '../accounts/sessions.js';
import { LoginThrottle } from '../accounts/throttle.js';
import { RunningSite } from '../service/running-site.js';
import { BusExplorer } from '../service/setup/bus-explorer.js';
import { parseSite, readSiteText } from '../site/load.js';
import { lockDataFolder } from '../store/folder-lock.js';
import { cannotOpen, isDiskError, Store } from '../store/store.js';
import { systemClock } from '../time/clock.js';
import { Gate } from './access/gate.js';
import { Upgrades } from './access/upgrades.js';
import { createApp } from './app.js';
import { noteWhatIsWatched } from './first-start.js';
import { EDITOR_PATH, embedNodeRed, HTTP_NODES_PATH } from './flows/node-red.js';
import { endWhenHung, reportToSystemd } from './hangs/hang-watch.js';
import type { Host } from './host-parts.js';
import { openApiDocument } from './http/openapi.js';
import type { Route } from './http/route.js';
import { listen, type ListenOptions } from './listener.js';
import { LIVE_PATH, LiveFeed } from './live/live-feed.js';
import { allRoutes } from './routes/index.js';
import { SiteEdits } from './site-edits.js';
import { SiteFile } from './site-file.js';

export interface HostOptions extends ListenOptions {
  siteFile: string;
  dataFolder: string;
  log: Logger;
  dryRun?: boolean;
  /** The address that users type, if it is not the one listened on. */
  publicUrl?: URL;
  /** The proxies whose X-Forwarded headers are believed, in express's notation. */
  trustProxy?: string;
  /** Something restarts the process when it ends, so it had better end than hang. */
  supervised?: boolean;
  /** The routes that the demo adds. With them, the site is labelled as simulated. */
  demoRoutes?: Route[];
}

export interface RunningHost extends Host {
  /** The dashboard's address, without a final slash. */
  url: string;
  stop: () => Promise<void>;
}

export async function startHost(options: HostOptions): Promise<RunningHost> {
  const undo: (() => unknown)[] = [];
  const stop = async (): Promise<void> => {
    for (let step = undo.pop(); step; step = undo.pop()) await step();
  };
  try {
    return Object.assign(await assemble(options, (step) => undo.push(step)), { stop });
  } catch (error) {
    await stop();
    throw isDiskError(error) ? cannotOpen(options.dataFolder, error) : error;
  }
}

async function assemble(
  options: HostOptions,
  onStop: (step: () => unknown) => void,
): Promise<Host & { url: string }> {
  const { log, dataFolder, publicUrl, demoRoutes } = options;
  const clock = systemClock;
  const siteText = readSiteText(options.siteFile);
  const site = parseSite(siteText, options.siteFile);
  const routes = [...allRoutes, ...(demoRoutes ?? [])];

  const store = Store.open(dataFolder);
  onStop(() => store.close());
  onStop(lockDataFolder(dataFolder));
  noteWhatIsWatched(store, site);

  const { server, url: localUrl } = await listen(options);
  onStop(() => server.close().closeAllConnections());
  const url = publicUrl?.href.replace(/\/$/, '') ?? localUrl;

  const { dryRun } = options;
  const running = new RunningSite({ site, store, log, clock, dryRun, dashboardUrl: () => url });
  running.events.on('reloaded', () => noteWhatIsWatched(store, running.site));
  const nodeRed = embedNodeRed(dataFolder, running, log);
  const accounts = new Accounts(store, clock);
  const siteFile = new SiteFile(options.siteFile, siteText, running);
  const host = {
    url,
    running,
    accounts,
    describeApi: () => openApiDocument(routes),
    gate: new Gate(accounts, new Sessions(store, clock), publicUrl),
    explorer: new BusExplorer(running),
    throttle: new LoginThrottle(),
    siteFile,
    siteEdits: new SiteEdits(siteFile, running),
    setupCode: store.tryRead(() => accounts.hasAdmin()) === false ? newSecret() : undefined,
    notices: nodeRed.notices,
    simulated: demoRoutes !== undefined,
  };

  onStop(() => nodeRed.stop());
  // The site stops before the flow does, while the buses are still open to set outputs.
  onStop(() => running.stop());
  running.start();
  onStop(() => host.explorer.stop());

  const liveFeed = new LiveFeed(running, host.simulated);
  onStop(() => liveFeed.close());
  const upgrades = new Upgrades(
    host.gate,
    [
      { matches: (path) => path === LIVE_PATH, role: 'viewer', accept: liveFeed.accept },
      {
        matches: (path) => path === `${EDITOR_PATH}/comms`,
        role: 'admin',
        accept: nodeRed.acceptUpgrade,
      },
      {
        matches: (path) => path.startsWith(`${HTTP_NODES_PATH}/`),
        role: 'operator',
        accept: nodeRed.acceptUpgrade,
      },
    ],
    clock,
  );
  onStop(() => upgrades.close());

  server.on('upgrade', upgrades.handle);
  server.on('request', createApp(host, routes, nodeRed, options.trustProxy));
  if (options.supervised) onStop(endWhenHung(nodeRed.hangMark, clock, log));
  await nodeRed.start();
  if (options.supervised) onStop(reportToSystemd(clock, log));
  return host;
}
