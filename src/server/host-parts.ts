import type { Accounts } from '../accounts/accounts.js';
import type { LoginThrottle } from '../accounts/throttle.js';
import type { BusExplorer } from '../service/setup/bus-explorer.js';
import type { RunningSite } from '../service/running-site.js';
import type { Gate } from './access/gate.js';
import type { SiteEdits } from './site-edits.js';
import type { SiteFile } from './site-file.js';

/** What routes can reach besides the site's own service. */
export interface Host {
  running: RunningSite;
  accounts: Accounts;
  gate: Gate;
  throttle: LoginThrottle;
  siteFile: SiteFile;
  siteEdits: SiteEdits;
  explorer: BusExplorer;
  /** The OpenAPI document of the routes that are served. */
  describeApi: () => object;
  /** The code of the one-time link that creates the first admin, until it is used. */
  setupCode: string | undefined;
  /** What an admin should know about the flow's files, such as that one was set aside. */
  notices: () => string[];
  /** The site is the demo's simulation. */
  simulated: boolean;
}
