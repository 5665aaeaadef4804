import type { Poller } from '../../modbus/poller.js';
import { watchdogTimeoutMs } from '../../site/sections/control-defaults.js';
import { MINUTE_MS } from '../../time/durations.js';
import type { ServiceContext } from '../context.js';

const RETRY_MS = 10 * MINUTE_MS;

/** Has a relay module with a watchdog drop the all-well relay by itself when the box dies. */
export class RelayFallback {
  private dueAtMs = -Infinity;

  constructor(
    private readonly context: ServiceContext,
    private readonly poller: Pick<Poller, 'armWatchdog'>,
  ) {}

  /** Call it at each poll, with whether the relay's device answers. */
  async review(answers: boolean): Promise<void> {
    const { site, clock, log, dryRun } = this.context;
    const relay = site.alarms.outputs.healthyRelay;
    const timeoutMs = watchdogTimeoutMs(site);
    if (dryRun || !relay || timeoutMs === undefined) return;
    if (!site.devices.get(relay.device)?.watchdog?.outputs.has(relay.point)) return;
    // What answers next may be a replacement, with factory settings.
    if (!answers) this.dueAtMs = -Infinity;
    if (!answers || clock.now().monotonicMs < this.dueAtMs) return;

    this.dueAtMs = Infinity;
    const safeStates = new Map([[relay.point, false]]);
    const { reason } = await this.poller.armWatchdog(relay.device, { timeoutMs, safeStates });
    if (reason === undefined) return;
    log.warn(`The all-well relay will stay on if this box dies: ${reason}`);
    this.dueAtMs = Math.min(this.dueAtMs, clock.now().monotonicMs + RETRY_MS);
  }
}
