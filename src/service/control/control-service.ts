import { watchedOnly, type ControlActivity, type ControlView } from '../../control/model.js';
import type { Part, ServiceContext } from '../context.js';
import type { SiteService } from '../site-service.js';

export type { ControlActivity, ControlView };

export class ControlService implements Part {
  private readonly activities = new Map<string, ControlActivity>();
  private readonly views = new Map<string, ControlView>();

  constructor(
    private readonly context: ServiceContext,
    readonly parts: Pick<SiteService, 'alarms'>,
  ) {}

  start(): void {
    this.context.log.debug('Control started');
  }

  stop(): void {
    this.context.log.debug('Control stopped');
  }

  activity(circuitId: string): Readonly<ControlActivity> {
    return this.activities.get(circuitId) ?? watchedOnly;
  }

  /** Null for a circuit that is only watched. */
  view(circuitId: string): ControlView | null {
    return this.views.get(circuitId) ?? null;
  }
}
