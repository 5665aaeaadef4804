// Sends the scheduled reports, and reminders of inspections that are due.
import { localDay } from '../../maintenance/calendar.js';
import type { InspectionDue } from '../../maintenance/model.js';
import { lastOccurrence, reminder, type Reminded } from '../../maintenance/schedule.js';
import type { ScheduledReport } from '../../site/sections/maintenance.js';
import { StateTable } from '../../store/state.js';
import type { ServiceContext } from '../context.js';
import type { NotifyService } from '../notify/notify-service.js';
import { todayAt } from './logbook.js';
import type { Report, ReportRequest } from './reports.js';

/** None of this is worth waking anyone for. */
const OFFICE_HOURS = { from: 8, to: 18 };

export class Mailings {
  private readonly sentOn: StateTable<string>;
  private readonly reminded: StateTable<Reminded>;

  constructor(
    private readonly context: ServiceContext,
    private readonly parts: { notifier: Pick<NotifyService, 'sendMail' | 'channels'> },
    private readonly maintenance: {
      report(request: ReportRequest): Promise<Report>;
      due(): Promise<InspectionDue[]>;
    },
  ) {
    this.sentOn = new StateTable(context.store, 'scheduled-reports');
    this.reminded = new StateTable(context.store, 'inspection-reminders');
  }

  async sendWhatIsDue(isStopped: () => boolean): Promise<void> {
    const { site, clock } = this.context;
    const hour = (localDay(clock.now().timeMs, site.timezone) % 1) * 24;
    if (hour < OFFICE_HOURS.from || hour >= OFFICE_HOURS.to) return;
    await this.remind(isStopped);
    for (const report of site.maintenance.reports) {
      if (!isStopped()) await this.sendReport(report, isStopped);
    }
  }

  private channels(named: string[] | undefined): string[] {
    const all = [...this.parts.notifier.channels];
    return named ?? all.filter(([, { sender }]) => sender.carriesFiles).map(([id]) => id);
  }

  private link(): string {
    const url = this.context.dashboardUrl();
    return url === undefined ? '' : `\n\n${url}/`;
  }

  private async sendReport(scheduled: ScheduledReport, isStopped: () => boolean): Promise<void> {
    const { report: kind, every, format } = scheduled;
    const occurrence = lastOccurrence(scheduled, todayAt(this.context));
    const keyOf = (channel: string): string => `${kind} ${every} ${format} ${channel}`;
    const waiting = this.channels(scheduled.channels).filter(
      (channel) => (this.sentOn.get(keyOf(channel)) ?? '') < (occurrence?.date ?? ''),
    );
    if (!occurrence || waiting.length === 0) return;

    const period = kind === 'pre-season' ? {} : { from: occurrence.from, to: occurrence.to };
    const report = await this.maintenance.report({ kind, format, ...period });
    if (isStopped()) return;
    const { fileName: filename, content, contentType } = report;
    for (const channel of waiting) {
      this.parts.notifier.sendMail({
        channel,
        id: `report ${keyOf(channel)} ${occurrence.date}`,
        subject: `${this.context.site.name}: ${report.title}`,
        text: report.summary + this.link(),
        attachments: [{ filename, content, contentType }],
      });
      this.context.store.write(() => this.sentOn.set(keyOf(channel), occurrence.date));
    }
  }

  private async remind(isStopped: () => boolean): Promise<void> {
    const { site, store } = this.context;
    const channels = this.channels(site.maintenance.reminders.channels);
    if (!site.maintenance.reminders.enabled || channels.length === 0) return;
    const due = await this.maintenance.due();
    if (isStopped()) return;
    const today = todayAt(this.context);
    const mail = reminder(site.name, due, this.reminded.get('last'), today);
    if (!mail) return;
    const { subject, text, reminded } = mail;
    for (const channel of channels) {
      this.parts.notifier.sendMail({
        channel,
        id: `due ${today}`,
        subject,
        text: text + this.link(),
      });
    }
    store.write(() => this.reminded.set('last', reminded));
  }
}
