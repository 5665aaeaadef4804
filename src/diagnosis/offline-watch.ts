import type { AlarmChange } from '../alarms/alarm.js';
import { AlarmEngine } from '../alarms/engine.js';
import type { DiagnosedPoll } from '../readings/diagnosed.js';
import type { Poll } from '../readings/poll.js';
import { SiteScreen } from '../screening/site-screen.js';
import type { Site } from '../site/model.js';
import { SiteWatch } from './site-watch.js';

/** The way of a poll through screening, diagnosis and alarms, with no flow and no store. */
export class OfflineWatch {
  readonly engine: AlarmEngine;
  readonly watch: SiteWatch;
  private readonly screen: SiteScreen;

  constructor(site: Site) {
    this.screen = new SiteScreen(site);
    this.engine = new AlarmEngine(site);
    this.watch = new SiteWatch(site, this.engine);
  }

  take(read: Poll): { poll: DiagnosedPoll; changes: AlarmChange[] } {
    const { poll, batch } = this.watch.diagnose(this.screen.screen(read));
    return { poll, changes: this.engine.process(batch) };
  }
}
