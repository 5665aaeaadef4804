import { errorMessage } from '../input/problems.js';
import { Poller } from '../modbus/poller.js';
import { AlarmService } from './alarms/alarm-service.js';
import { Signalling } from './alarms/signalling.js';
import type { Part, ServiceContext } from './context.js';
import { ControlService } from './control/control-service.js';
import { DiagnosisService } from './diagnosis/diagnosis-service.js';
import { HistoryService } from './history/history-service.js';
import { LiveState } from './live-state.js';
import { MaintenanceService } from './maintenance/maintenance-service.js';
import { NotifyService } from './notify/notify-service.js';
import { Watchdog } from './watchdog.js';

/**
 * The parts that serve one version of a site file. They hold state and do I/O; the flow's nodes
 * carry each poll from one to the next. A part names what it needs of those that are built before it.
 */
export class SiteService {
  readonly poller: Poller;
  readonly diagnosis: DiagnosisService;
  readonly alarms: AlarmService;
  readonly signalling: Signalling;
  readonly history: HistoryService;
  readonly notifier: NotifyService;
  readonly control: ControlService;
  readonly maintenance: MaintenanceService;
  readonly watchdog: Watchdog;
  readonly live: LiveState;

  constructor(readonly context: ServiceContext) {
    this.poller = new Poller(context);
    this.alarms = new AlarmService(context);
    this.watchdog = new Watchdog(context, this);
    this.signalling = new Signalling(context, this);
    this.control = new ControlService(context, this);
    this.diagnosis = new DiagnosisService(context, this);
    this.history = new HistoryService(context, this);
    this.live = new LiveState(context, this);
    this.notifier = new NotifyService(context, this);
    this.maintenance = new MaintenanceService(context, this);
  }

  start(): void {
    for (const part of this.parts()) part.start();
  }

  /** The one way by which polls leave the poller. */
  readonly startPolling = (): void => {
    this.poller.start((poll) => this.context.events.emit('poll', poll));
  };

  /** The poller goes last, so that parts can still set their outputs as they stop. */
  async stop(): Promise<void> {
    for (const part of [...this.parts().reverse(), this.poller]) {
      try {
        await part.stop();
      } catch (error) {
        this.context.log.error(`Stopping failed: ${errorMessage(error)}`);
      }
    }
  }

  private parts(): Part[] {
    const { alarms, diagnosis, history, live, notifier, control, maintenance, watchdog } = this;
    return [
      alarms,
      this.signalling,
      diagnosis,
      history,
      live,
      notifier,
      control,
      maintenance,
      watchdog,
    ];
  }
}
