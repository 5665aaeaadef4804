import { errorMessage } from '../../input/problems.js';
import { within } from '../../notify/failure.js';
import { call } from '../../notify/http.js';
import type { HeartbeatView } from '../../notify/views.js';
import type { HeartbeatSettings } from '../../site/sections/notifications.js';
import { isoTime, SECOND_MS } from '../../time/durations.js';
import type { ServiceContext } from '../context.js';

const TIMEOUT_MS = 10 * SECOND_MS;
const RETRY_MS = 10 * SECOND_MS;

/** Calls an outside service while all is well. That service raises the alarm when the calls stop. */
export class Heartbeat {
  readonly view: HeartbeatView = { lastCalledAt: null, error: null };
  private dueAtMs = -Infinity;
  private calling = false;
  private readonly abandon = new AbortController();

  constructor(
    private readonly settings: HeartbeatSettings,
    private readonly context: Pick<ServiceContext, 'clock' | 'log'>,
  ) {}

  /** Call it every second in which polls are being diagnosed. */
  beat(): void {
    const { monotonicMs } = this.context.clock.now();
    // Half a second early, as ticks do not come exactly a second apart.
    if (!this.calling && monotonicMs + SECOND_MS / 2 >= this.dueAtMs) void this.call(monotonicMs);
  }

  stop(): void {
    this.abandon.abort();
  }

  private async call(startedMs: number): Promise<void> {
    const { clock, log } = this.context;
    const { url, intervalMs } = this.settings;
    const stop = this.abandon.signal;
    this.calling = true;
    const error = await within({ clock, timeoutMs: TIMEOUT_MS, stop }, (signal) =>
      call({ method: 'GET', url }, clock, signal),
    ).then(() => null, errorMessage);
    this.calling = false;
    if (stop.aborted) return;

    this.dueAtMs = startedMs + (error === null ? intervalMs : Math.min(intervalMs, RETRY_MS));
    if (error === null) this.view.lastCalledAt = isoTime(clock.now().timeMs);
    if (error === this.view.error) return;
    this.view.error = error;
    if (error === null) log.info('The heartbeat gets through again.');
    else log.warn(`The heartbeat is failing. ${error}`);
  }
}
