// The one queue and the one connection of an endpoint.
import { frameGapMs, wireTimeMs } from '../devices/line-timing.js';
import type { Bus } from '../devices/model.js';
import { errorMessage } from '../input/problems.js';
import { systemClock, type CancelTimer, type Clock } from '../time/clock.js';
import { deviceAnswered, type Failure, type Reply, type Request } from './exchange.js';
import { Link } from './link.js';
import { ReplayGuard } from './replay-guard.js';
import { SilenceWatch } from './silence-watch.js';
import { openWire } from './wire.js';

export interface Timing {
  timeoutMs: number;
  /** The rest that the bus needs before any request. */
  busPauseMs: number;
  /** The rest that this device needs. */
  devicePauseMs: number;
  /** Silence says nothing about the connection, as when a unit is only guessed at. */
  mayBeSilent?: boolean;
}

/** A way to read from a bus: its channel, or a share in one. */
export type Reads = Pick<Channel, 'read'>;

interface Job {
  request: Request;
  timing: Timing;
  resolve: (reply: Reply) => void;
  /** An urgent job that is not sent by then is dropped. */
  expiresAtMs: number;
}

interface UnitTimes {
  lastUsedMs: number;
  quietUntilMs: number;
}

export interface ChannelOptions {
  /** The connection is replaced after this many timeouts in a row. */
  silenceLimit?: number;
  /** Time on a wire is real, so only a test that also drives the far end passes another clock. */
  clock?: Clock;
  open?: typeof openWire;
}

const SHORTEST_CONNECT_DEADLINE_MS = 2000;
const LONGEST_DRAIN_MS = 5000;
/** A gateway may open a connection with bytes that it had kept from before. */
const RTU_SETTLING_MS = 50;
const LONGEST_URGENT_WAIT_MS = 10_000;

const cancelled = (reason: string): Failure => ({ ok: false, fault: 'cancelled', reason });

export class Channel {
  /** How many connections were opened. */
  connections = 0;

  private readonly clock: Clock;
  private readonly silence: SilenceWatch;
  private readonly replayGuard = new ReplayGuard();
  private readonly units = new Map<number, UnitTimes>();
  private urgent: Job[] = [];
  private routine: Job[] = [];
  private link: Link | undefined;
  private cancelWait: CancelTimer | undefined;
  /** The connection attempt or the request that is under way. */
  private work: Promise<void> | undefined;
  private closed = false;
  private lastUsedMs = -Infinity;
  private settledAtMs = -Infinity;

  constructor(
    private readonly bus: Bus,
    private readonly options: ChannelOptions = {},
  ) {
    this.clock = options.clock ?? systemClock;
    this.silence = new SilenceWatch(options.silenceLimit);
  }

  /** Never rejects. A read that loses its connection is tried once more, on a new one. */
  async read(request: Request, timing: Timing): Promise<Reply> {
    const reply = await this.enqueue(this.routine, request, timing, Infinity);
    if (reply.ok || reply.fault !== 'lost') return reply;
    return this.enqueue(this.routine, request, timing, Infinity);
  }

  /** Goes ahead of all reads, and is dropped if the connection ends first. Never rejects. */
  sendUrgent(request: Request, timing: Timing, place: 'first' | 'last' = 'last'): Promise<Reply> {
    const expiresAtMs = this.nowMs() + LONGEST_URGENT_WAIT_MS + timing.timeoutMs;
    return this.enqueue(this.urgent, request, timing, expiresAtMs, place);
  }

  /** True while a late reply from this unit could still be taken for the answer to a new request. */
  isQuieting(unit: number): boolean {
    const { quietUntilMs } = this.unit(unit);
    return quietUntilMs !== -Infinity && this.nowMs() < quietUntilMs;
  }

  /** Frees the port or the gateway for others, unless it is busy. The next request opens it again. */
  hangUp(): void {
    if (this.work || this.urgent.length + this.routine.length > 0) return;
    void this.link?.close('not in use');
  }

  async close(): Promise<void> {
    this.closed = true;
    this.cancelWait?.();
    this.failWaiting(cancelled('polling was stopped'));
    if (this.bus.transport !== 'tcp' && this.link?.isClosed === false) await this.drain();
    await this.link?.close('polling was stopped');
  }

  /** An RTU reply that is still owed would reach whoever opens the line next, as after a redeploy. */
  private async drain(): Promise<void> {
    const cancels: CancelTimer[] = [];
    const wait = (delayMs: number): Promise<void> =>
      new Promise((resolve) => cancels.push(this.clock.after(delayMs, resolve)));
    const limit = wait(LONGEST_DRAIN_MS);
    await Promise.race([this.work, limit]);
    const quietMs =
      Math.max(...[...this.units.values()].map((unit) => unit.quietUntilMs)) - this.nowMs();
    if (quietMs > 0) await Promise.race([wait(quietMs), limit]);
    for (const cancel of cancels) cancel();
  }

  private nowMs(): number {
    return this.clock.now().monotonicMs;
  }

  private unit(address: number): UnitTimes {
    let unit = this.units.get(address);
    if (!unit) this.units.set(address, (unit = { lastUsedMs: -Infinity, quietUntilMs: -Infinity }));
    return unit;
  }

  private enqueue(
    queue: Job[],
    request: Request,
    timing: Timing,
    expiresAtMs: number,
    place: 'first' | 'last' = 'last',
  ): Promise<Reply> {
    if (this.closed) return Promise.resolve(cancelled('polling was stopped'));
    return new Promise((resolve) => {
      queue[place === 'first' ? 'unshift' : 'push']({ request, timing, resolve, expiresAtMs });
      this.next();
    });
  }

  private next(): void {
    if (this.work || this.closed) return;
    this.cancelWait?.();
    this.cancelWait = undefined;
    if (this.urgent.length + this.routine.length === 0) return;
    const nowMs = this.nowMs();
    if (this.urgent.length > 0)
      this.dropUrgent('the bus is too busy', (job) => job.expiresAtMs < nowMs);
    const queue = this.urgent.length > 0 ? this.urgent : this.routine;
    const job = queue[0];
    if (!job) return;
    if (!this.link || this.link.isClosed) {
      this.occupy(this.connect(job.timing.timeoutMs));
      return;
    }

    const waitMs = this.readyAtMs(job) - nowMs;
    if (waitMs > 0) {
      this.cancelWait = this.clock.after(Math.ceil(waitMs), () => this.next());
    } else {
      queue.shift();
      this.occupy(this.send(this.link, job, nowMs));
    }
  }

  private occupy(work: Promise<void>): void {
    this.work = work.then(() => {
      this.work = undefined;
      this.next();
    });
  }

  private readyAtMs({ request, timing }: Job): number {
    const { line, transport } = this.bus;
    const unit = this.unit(request.unit);
    // On a shared wire a device hears all traffic, so its rest counts from the last frame of any.
    const heardLastMs = transport === 'tcp' ? unit.lastUsedMs : this.lastUsedMs;
    const gapMs = line && transport !== 'tcp' ? frameGapMs(line) : 0;
    return Math.max(
      this.settledAtMs,
      this.lastUsedMs + Math.max(gapMs, timing.busPauseMs),
      heardLastMs + timing.devicePauseMs,
      unit.quietUntilMs,
    );
  }

  private async connect(timeoutMs: number): Promise<void> {
    // A serial port stays locked until the old link has let go of it.
    await this.link?.close('replaced');
    if (this.closed) return;
    let result: Reply;
    try {
      const wire = (this.options.open ?? openWire)(this.bus);
      this.link = new Link(wire, this.bus.transport, this.clock, (reason) =>
        this.dropUrgent(reason),
      );
      result = await this.link.open(Math.max(timeoutMs, SHORTEST_CONNECT_DEADLINE_MS));
    } catch (error) {
      result = { ok: false, fault: 'unreachable', reason: errorMessage(error) };
    }
    if (!result.ok) {
      this.silence.reset();
      this.failWaiting(result);
      return;
    }
    this.connections++;
    const leastMs = this.bus.transport === 'tcp' ? 0 : RTU_SETTLING_MS;
    this.settledAtMs = this.nowMs() + Math.max(leastMs, this.silence.settlingMs(timeoutMs));
  }

  private async send(link: Link, job: Job, sentMs: number): Promise<void> {
    const { request, timing } = job;
    const { line, transport } = this.bus;
    const timeoutMs = timing.timeoutMs + (line ? wireTimeMs(line, request) : 0);
    const reply = await link.exchange(request, timeoutMs);

    const verdict = transport === 'tcp' ? 'trusted' : this.replayGuard.judge(request, reply);
    const unanswered = !reply.ok && reply.fault !== 'exception';
    const replyMayFollow = transport !== 'tcp' && (unanswered || verdict === 'one-behind');
    this.lastUsedMs = this.nowMs();
    const unit = this.unit(request.unit);
    unit.lastUsedMs = this.lastUsedMs;
    unit.quietUntilMs = replyMayFollow
      ? Math.max(this.lastUsedMs, sentMs + timeoutMs) + timeoutMs
      : -Infinity;
    if (verdict === 'ask-again' && !this.closed) {
      (job.expiresAtMs === Infinity ? this.routine : this.urgent).unshift(job);
      return;
    }
    // Writes to a dead device would each hold up the reads for a timeout.
    if (!reply.ok && !deviceAnswered(reply) && request.word !== undefined) {
      this.dropUrgent(reply.reason, (waiting) => waiting.request.unit === request.unit);
    }
    const isTelling = !unanswered || !timing.mayBeSilent;
    if (isTelling && !link.isClosed && this.silence.givesUp(request.unit, reply)) {
      void link.close('nothing answers on this connection');
    }
    job.resolve(reply);
  }

  private dropUrgent(reason: string, applies: (job: Job) => boolean = () => true): void {
    const dropped = this.urgent.filter(applies);
    if (dropped.length === 0) return;
    this.urgent = this.urgent.filter((job) => !applies(job));
    for (const job of dropped) job.resolve(cancelled(reason));
  }

  private failWaiting(failure: Failure): void {
    for (const job of [...this.urgent.splice(0), ...this.routine.splice(0)]) job.resolve(failure);
  }
}
