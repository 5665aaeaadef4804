// Reads for setting up. They share the poller's connections, and go out between its cycles.
import type { Bus } from '../devices/model.js';
import type { CancelTimer, Clock } from '../time/clock.js';
import type { Channel, Timing } from './channel.js';
import type { Reply, Request } from './exchange.js';
import type { PollLoop } from './poll-loop.js';

/** A port or a gateway that nobody polls is given back after this. */
export const GUEST_IDLE_MS = 10_000;

/** The wait for what may never answer. Readings stay good for twice as long, at any poll interval. */
export const LONGEST_GUESS_MS = 1000;

export class GuestReads {
  /** Guests take turns, so that a poll never finds more than one of them ahead of it. */
  private readonly turns = new Map<Channel, Promise<Reply>>();
  private readonly idleTimers = new Map<Channel, CancelTimer>();
  private stopped = false;

  constructor(
    private readonly loop: PollLoop,
    private readonly clock: Clock,
  ) {}

  /** Never rejects, and never writes: only the request's place is passed on. */
  read(bus: Bus, { unit, table, address, count }: Request, timing: Timing): Promise<Reply> {
    const channel = this.loop.pool.channelOf(bus);
    const request = { unit, table, address, count };
    const send = (): Promise<Reply> =>
      this.loop.polls(channel)
        ? this.betweenPolls(channel, bus, request, timing)
        : this.alone(channel, request, timing);
    const turn = this.turns.get(channel)?.then(send) ?? send();
    this.turns.set(channel, turn);
    return turn;
  }

  stop(): void {
    this.stopped = true;
    for (const cancel of this.idleTimers.values()) cancel();
  }

  private async betweenPolls(
    channel: Channel,
    bus: Bus,
    request: Request,
    timing: Timing,
  ): Promise<Reply> {
    // A TCP gateway goes on waiting for its unit when we give up early, and polls would queue there.
    const gatewayMs = bus.transport === 'tcp' ? Math.min(bus.timeoutMs, LONGEST_GUESS_MS) : 0;
    const timeoutMs = Math.max(timing.timeoutMs, gatewayMs);
    await this.loop.gap(channel, timeoutMs);
    // Whether the connection works is for the polls to judge.
    return channel.read(request, { ...timing, timeoutMs, mayBeSilent: true });
  }

  private async alone(channel: Channel, request: Request, timing: Timing): Promise<Reply> {
    this.idleTimers.get(channel)?.();
    const reply = await channel.read(request, timing);
    if (!this.stopped) {
      this.idleTimers.set(
        channel,
        this.clock.after(GUEST_IDLE_MS, () => channel.hangUp()),
      );
    }
    return reply;
  }
}
