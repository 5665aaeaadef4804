import type { Part, ServiceContext } from '../context.js';
import type { SiteService } from '../site-service.js';

export interface ControlView {
  mode: string;
}

export class ControlService implements Part {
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

  /** Null for a circuit that is only watched. */
  view(circuitId: string): ControlView | null {
    const mode = this.context.site.circuits.get(circuitId)?.control.mode ?? 'external';
    return mode === 'external' ? null : { mode };
  }
}
