import type { Part, ServiceContext } from '../context.js';
import type { SiteService } from '../site-service.js';

export class NotifyService implements Part {
  constructor(
    private readonly context: ServiceContext,
    readonly parts: Pick<SiteService, 'alarms'>,
  ) {}

  start(): void {
    this.context.log.debug('Notify started');
  }

  stop(): void {
    this.context.log.debug('Notify stopped');
  }
}
