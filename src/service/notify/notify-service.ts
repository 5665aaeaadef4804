import type { AlarmEvent } from '../../alarms/alarm.js';
import type { Mail } from '../../notify/mail.js';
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

  accept(event: AlarmEvent): void {
    this.context.log.warn(`Not sent, as no channel can send yet: ${event.alarm.message}`);
  }

  sendMail(mail: Mail): void {
    this.context.log.warn(`Not sent, as no channel can send yet: ${mail.subject}`);
  }

  stop(): void {
    this.context.log.debug('Notify stopped');
  }
}
