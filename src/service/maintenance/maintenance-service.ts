import type { Part, ServiceContext } from '../context.js';
import type { SiteService } from '../site-service.js';

export class MaintenanceService implements Part {
  constructor(
    private readonly context: ServiceContext,
    readonly parts: Pick<SiteService, 'alarms'>,
  ) {}

  start(): void {
    this.context.log.debug('Maintenance started');
  }

  stop(): void {
    this.context.log.debug('Maintenance stopped');
  }
}
