import { toSendError, within } from '../../notify/failure.js';
import type { Sender, StateBoard } from '../../notify/message.js';
import { StateTable } from '../../store/state.js';
import { systemClock } from '../../time/clock.js';
import { isoTime, SECOND_MS } from '../../time/durations.js';
import type { ServiceContext } from '../context.js';
import type { CircuitView, LiveState } from '../live-state.js';
import type { ChannelHealth } from './channel-health.js';

/** A larger site is gone through in turns, so that no second holds up a poll. */
const CIRCUITS_IN_A_TURN = 1000;
const PARTING_MS = 2 * SECOND_MS;

export interface Broker {
  id: string;
  timeoutMs: number;
  sender: Sender;
  board: StateBoard;
  health: ChannelHealth;
  /** The events that wait for this broker. */
  pending: ReadonlySet<unknown>;
}

/** What is published at once when it changes. Readings alone wait for the interval. */
function gist({ status, heating, alarms, readings }: CircuitView): string {
  const qualities = Object.values(readings).map(({ quality }) => quality);
  return [status, heating, ...alarms, ...qualities].join();
}

/** Stays connected to a broker, and keeps the site's status and its circuits' states on it. */
export class BrokerState {
  private readonly published = new Map<string, { gist: string; atMs: number }>();
  private announcedOn: object | undefined;
  private announcing = false;
  private nextCircuit = 0;
  private readonly abandon = new AbortController();

  constructor(
    private readonly broker: Broker,
    private readonly context: ServiceContext,
    private readonly live: Pick<LiveState, 'circuits'>,
  ) {}

  tick(): void {
    const { board, health } = this.broker;
    if (board.connection && board.connection === this.announcedOn) this.publishTurn();
    else if (!this.announcing && health.mayTry) void this.announce();
  }

  /** A reload says `restarting`, so that whoever waits for `offline` is not woken by it. */
  async stop(): Promise<void> {
    const { sender, board } = this.broker;
    this.abandon.abort();
    if (board.connection) {
      await within({ clock: systemClock, timeoutMs: PARTING_MS }, async (signal) => {
        await board.announce(this.context.nextSite() ? 'restarting' : 'offline', signal);
      }).catch(() => undefined);
    }
    await sender.close?.();
  }

  private async announce(): Promise<void> {
    const { board, health, timeoutMs, pending } = this.broker;
    const stop = this.abandon.signal;
    this.announcing = true;
    try {
      const deadline = { clock: this.context.clock, timeoutMs, stop };
      await within(deadline, (signal) => board.announce('online', signal));
      // A broker may take the status and hang up on events, so those speak for themselves.
      if (pending.size === 0) health.reached();
      this.announcedOn = board.connection;
      // The broker may have lost its retained messages.
      this.published.clear();
      this.withdrawRemovedCircuits();
    } catch (error) {
      if (!stop.aborted) health.failed(toSendError(error));
    } finally {
      this.announcing = false;
    }
  }

  /** Otherwise the last state of a circuit that has left the site file would stay for ever. */
  private withdrawRemovedCircuits(): void {
    const { store, site } = this.context;
    const { id, board } = this.broker;
    const table = new StateTable<string[]>(store, 'retained-circuits');
    const before = table.get(id) ?? [];
    const left = before.filter(
      (circuit) => !site.circuits.has(circuit) && !board.retain(`circuits/${circuit}`, ''),
    );
    const retained = [...site.circuits.keys(), ...left];
    if (retained.join() !== before.join()) store.tryWrite(() => table.set(id, retained));
  }

  private publishTurn(): void {
    const { site, clock } = this.context;
    const { board } = this.broker;
    const { timeMs, monotonicMs } = clock.now();
    if (this.nextCircuit >= site.circuits.size) this.nextCircuit = 0;
    const end = this.nextCircuit + CIRCUITS_IN_A_TURN;
    for (const view of this.live.circuits(
      [...site.circuits.values()].slice(this.nextCircuit, end),
    )) {
      const { id, name, application, status, heating, alarms, readings } = view;
      const last = this.published.get(id);
      const now = { gist: gist(view), atMs: monotonicMs };
      if (last?.gist !== now.gist || monotonicMs - last.atMs >= board.intervalMs) {
        const state = { id, name, application, status, heating, alarms, readings };
        const payload = JSON.stringify({ ...state, time: isoTime(timeMs) });
        if (!board.retain(`circuits/${id}`, payload)) return;
        this.published.set(id, now);
      }
      this.nextCircuit++;
    }
  }
}
