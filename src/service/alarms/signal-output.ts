import { pointName, type PointRef } from '../../devices/model.js';
import type { Poller } from '../../modbus/poller.js';
import type { Signal } from '../../site/sections/alarms.js';
import { SECOND_MS } from '../../time/durations.js';
import type { ServiceContext } from '../context.js';

const RETRY_MS = 2 * SECOND_MS;
const WRITES_BEFORE_AN_ALARM = 3;
/** Another master may undo each write a moment later, so a state must last to count as kept. */
const KEPT_FOR_MS = 5 * SECOND_MS;

const signalNames: Record<Signal, string> = {
  light: 'alarm light',
  sounder: 'sounder',
  healthyRelay: 'all-well relay',
};

/** One relay that signals alarms. It is written only while it is read in the wrong state. */
export class SignalOutput {
  /** Such as "sounder (io.relay2)". */
  readonly name: string;
  private wanted: boolean | undefined;
  /** The state that was last read, or confirmed by a write. */
  private known: boolean | undefined;
  private writing: Promise<void> | undefined;
  /** The writes that the relay has not yet kept. */
  private unkept: { on: boolean; count: number; atMs: number; reason?: string } | undefined;

  constructor(
    readonly signal: Signal,
    readonly point: PointRef,
    private readonly context: ServiceContext,
    private readonly poller: Pick<Poller, 'outputValue' | 'write'>,
  ) {
    this.name = `${signalNames[signal]} (${pointName(point)})`;
  }

  holds(on: boolean): boolean {
    return this.poller.outputValue(this.point) === Number(on);
  }

  /** Whether it is known to obey, as far as it has been asked to. */
  works(): boolean {
    return !this.unkept && this.wanted !== undefined && this.holds(this.wanted);
  }

  /** Why it does not obey. The fault stays until the state that failed has been kept. */
  fault(): string | undefined {
    if (!this.unkept || this.unkept.count < WRITES_BEFORE_AN_ALARM) return undefined;
    return this.unkept.reason ?? 'it does not keep the state that was written';
  }

  drive(on: boolean): void {
    if (this.writing) return;
    const { clock, dryRun, log } = this.context;
    const turned = on !== this.wanted;
    this.wanted = on;
    if (dryRun) {
      if (turned) log.info(`Dry run: the ${this.name} would be ${on ? 'on' : 'off'}`);
      return;
    }
    const { monotonicMs } = clock.now();
    const sinceWriteMs = monotonicMs - (this.unkept?.atMs ?? -Infinity);
    const kept = this.unkept && sinceWriteMs >= KEPT_FOR_MS && this.holds(this.unkept.on);
    if (kept || (turned && !this.fault())) this.unkept = undefined;
    // A reading that is only late is no reason to write.
    const value = this.poller.outputValue(this.point);
    if (value !== undefined) this.known = value === 1;
    if (this.known === on || (!turned && sinceWriteMs < RETRY_MS)) return;
    this.writing = this.write(on, monotonicMs);
  }

  /** Resolves when no write is under way. */
  async settle(): Promise<void> {
    await this.writing;
  }

  async switchOff(): Promise<void> {
    if (!this.holds(false)) await this.write(false, this.context.clock.now().monotonicMs);
  }

  private async write(on: boolean, atMs: number): Promise<void> {
    const { reason } = await this.poller.write(this.point, Number(on));
    if (reason && reason !== this.unkept?.reason)
      this.context.log.warn(`The ${this.name} could not be switched: ${reason}`);
    this.known = reason ? undefined : on;
    this.unkept = { on, count: (this.unkept?.count ?? 0) + 1, atMs, reason };
    this.writing = undefined;
  }
}
