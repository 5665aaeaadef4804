import { EventEmitter } from 'node:events';
import type { Logger } from 'pino';
import { errorMessage } from '../input/problems.js';
import type { Site } from '../site/model.js';
import type { Store } from '../store/store.js';
import { systemClock, type Clock } from '../time/clock.js';
import { isoTime } from '../time/durations.js';
import type { SiteEvents, Surroundings } from './context.js';
import { SiteService } from './site-service.js';

export interface RunningSiteOptions {
  site: Site;
  store: Store;
  log: Logger;
  clock?: Clock;
  dryRun?: boolean;
  dashboardUrl?: () => string | undefined;
}

export interface ReloadFailure {
  time: string;
  message: string;
}

/** A site in service. It outlasts redeploys of the flow and reloads of the site file. */
export class RunningSite {
  readonly events = new EventEmitter<SiteEvents>().setMaxListeners(0);
  /** Replaced by a reload, so read it anew each time. */
  service: SiteService;
  /** Why the last reload was refused, until one succeeds. */
  reloadFailure: ReloadFailure | undefined;
  private readonly surroundings: Surroundings;
  private readers = 0;
  private stopped = false;
  private incoming: Site | undefined;
  private lastChange: Promise<unknown> = Promise.resolve();

  constructor({ site, store, log, clock, dryRun, dashboardUrl }: RunningSiteOptions) {
    this.surroundings = {
      store,
      log,
      clock: clock ?? systemClock,
      events: this.events,
      dryRun: dryRun ?? false,
      nextSite: () => this.incoming,
      dashboardUrl: dashboardUrl ?? (() => undefined),
    };
    this.service = new SiteService({ ...this.surroundings, site });
  }

  get site(): Site {
    return this.service.context.site;
  }

  start(): void {
    this.service.start();
  }

  /** The buses are polled while at least one read node wants it. Gives the way to let go. */
  keepPolling(): () => Promise<void> {
    void this.inTurn(() => {
      if (++this.readers === 1) this.service.startPolling();
    });
    return () =>
      this.inTurn(async () => {
        if (--this.readers === 0) await this.service.poller.stop();
      });
  }

  /** Given a way to load the site, a file with mistakes counts as a failed reload. */
  reload(next: Site | (() => Site)): Promise<void> {
    return this.inTurn(async () => {
      let site: Site;
      try {
        site = typeof next === 'function' ? next() : next;
      } catch (error) {
        const time = isoTime(this.surroundings.clock.now().timeMs);
        this.reloadFailure = { time, message: errorMessage(error) };
        throw error;
      }
      this.reloadFailure = undefined;
      this.incoming = site;
      try {
        await this.service.stop();
        this.service = new SiteService({ ...this.surroundings, site });
        this.service.start();
      } finally {
        this.incoming = undefined;
      }
      if (this.readers > 0) this.service.startPolling();
      this.events.emit('reloaded');
    });
  }

  stop(): Promise<void> {
    return this.inTurn(async () => {
      this.stopped = true;
      await this.service.stop();
    });
  }

  /** A redeploy, a reload and a shutdown can overlap, and two pollers must never share a bus. */
  private inTurn(change: () => void | Promise<void>): Promise<void> {
    const done = this.lastChange.then(() => (this.stopped ? undefined : change()));
    this.lastChange = done.catch(() => undefined);
    return done;
  }
}
