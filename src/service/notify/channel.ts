import { randomUUID } from 'node:crypto';
import { errorMessage } from '../../input/problems.js';
import { SendError, toSendError, within } from '../../notify/failure.js';
import { isAlarmEvent, type Content, type Message, type Sender } from '../../notify/message.js';
import { openSender, testNote } from '../../notify/senders.js';
import type { ChannelTest, ChannelView } from '../../notify/views.js';
import type { ChannelSettings } from '../../site/sections/notifications-channels.js';
import { lastDeliveredMs, type Delivery } from '../../store/deliveries.js';
import { systemClock } from '../../time/clock.js';
import { isoTimeOrNull, MINUTE_MS, SECOND_MS } from '../../time/durations.js';
import type { ServiceContext } from '../context.js';
import { backOffMs, ChannelHealth } from './channel-health.js';
import type { ChannelVerdicts } from './channel-verdicts.js';
import { Deferral } from './deferral.js';
import type { Outbox } from './outbox.js';

const USUAL_GROUP_FOR_MS = 10 * SECOND_MS;
/** A burst that goes on is sent after this many times `groupFor`. */
const LONGEST_BURST = 6;
const MOST_IN_A_GROUP = 10_000;
/** With the back-off, about an hour. */
const MOST_REFUSALS = 20;
const LONGEST_REFUSAL_WAIT_MS = 5 * MINUTE_MS;
/** How long a stop waits for an answer, so that a message that has arrived is not sent again. */
const PARTING_MS = 3 * SECOND_MS;

type Batch = [Delivery, ...Delivery[]];

/** What came of an attempt that somebody took, now or before. */
interface Taken {
  problem: string | undefined;
  /** Set while others are still owed it. */
  takenBy: string[] | undefined;
}

function topicOf({ content }: Delivery): string {
  return isAlarmEvent(content) ? content.alarm.id : content.id;
}

/** Sends one channel's part of the outbox, a message at a time and in order. */
export class Channel {
  readonly sender: Sender;
  readonly health: ChannelHealth;
  readonly pending: ReadonlySet<Delivery>;
  private readonly hadBacklog: boolean;
  /** Undefined where each event is a message of its own. */
  private readonly groupForMs: number | undefined;
  private burst: { firstMs: number; lastMs: number } | undefined;
  /** By message id: the messages that the receiver would not take, which others may pass. */
  private readonly refused = new Map<string, { count: number; retryAtMs: number; error: string }>();
  private readonly deferral = new Deferral();
  private deliveredMs: number | undefined;
  private sending: Promise<void> | undefined;
  private stopped = false;
  private readonly abandon = new AbortController();

  constructor(
    readonly id: string,
    readonly settings: ChannelSettings,
    private readonly context: ServiceContext,
    private readonly outbox: Outbox,
    verdicts: ChannelVerdicts,
  ) {
    this.sender = openSender(settings, context, context.clock, 'service');
    this.health = new ChannelHealth(id, settings, context, verdicts);
    this.pending = outbox.pending(id);
    this.hadBacklog = this.pending.size > 0;
    this.deliveredMs = context.store.tryRead(() => lastDeliveredMs(context.store, id));
    if (this.sender.grouping) {
      const usualMs = Math.min(USUAL_GROUP_FOR_MS, context.site.alarms.delayMs ?? Infinity);
      this.groupForMs = this.sender.grouping.forMs ?? usualMs;
    }
  }

  start(): void {
    if (this.deliveredMs !== undefined && !this.hadBacklog) this.health.presumeWorking();
  }

  /** It may have been failing before this site started, and has not been tried since. */
  get mayStillBeDown(): boolean {
    const { tried, awaitsProof } = this.health;
    return !tried && (awaitsProof || this.hadBacklog || this.sender.board !== undefined);
  }

  add(content: Content): void {
    if (content.event === 'cleared' && !this.settings.sendCleared) return;
    if (content.event === 'acknowledged' && !this.settings.sendAcknowledged) return;
    this.outbox.add(this.id, content);
    if (!isAlarmEvent(content)) return;
    const { monotonicMs } = this.context.clock.now();
    this.burst = { firstMs: this.burst?.firstMs ?? monotonicMs, lastMs: monotonicMs };
  }

  /** The alarms that a message is still waiting to tell anyone of. */
  waitingAlarms(): Set<string> {
    return new Set([...this.pending].filter(({ takenBy }) => !takenBy).map(topicOf));
  }

  /** Sends whatever is due, unless a message is on its way. */
  wake(): void {
    if (this.sending || this.stopped || !this.health.mayTry) return;
    const batch = this.nextBatch();
    if (!batch) return;
    this.sending = this.deliver(batch).then(
      () => {
        this.sending = undefined;
        this.wake();
      },
      (error: unknown) => {
        this.sending = undefined;
        this.context.log.error(`Channel ${this.id} could not go on: ${errorMessage(error)}`);
      },
    );
  }

  /** Sends a test message ahead of the queue, once. */
  async test(): Promise<ChannelTest> {
    const note = testNote(this.id, this.context, this.context.clock);
    const result = await this.attempt({ id: note.id, contents: [note] });
    const outcome = this.outcome(result, result instanceof SendError ? 'failed' : 'delivered');
    this.outbox.add(this.id, note, { ...outcome, attempts: 1 });
    if (!this.stopped) this.outbox.save();
    this.wake();
    const { error } = outcome;
    return { channel: this.id, type: this.settings.type, ok: error === null, error };
  }

  view(): ChannelView {
    const { trouble, verdict } = this.health;
    const hasWorked = verdict !== undefined && !this.mayStillBeDown;
    return {
      id: this.id,
      type: this.settings.type,
      state: trouble ? 'failing' : hasWorked ? 'ok' : 'untried',
      pending: this.pending.size,
      lastDeliveredAt: isoTimeOrNull(this.deliveredMs),
      failingSince: isoTimeOrNull(trouble?.since.timeMs),
      error: trouble?.error ?? null,
    };
  }

  async stop(): Promise<void> {
    this.stopped = true;
    // Real time, as a clock that is driven from outside stands still during a stop.
    const cancel = systemClock.after(PARTING_MS, () => this.abandon.abort());
    await this.sending;
    cancel();
    this.abandon.abort();
  }

  private burstIsOver(nowMs: number): boolean {
    if (!this.burst || this.groupForMs === undefined) return true;
    const { firstMs, lastMs } = this.burst;
    return nowMs - lastMs >= this.groupForMs || nowMs - firstMs >= LONGEST_BURST * this.groupForMs;
  }

  /** The deliveries in order, but for those that were refused just now or must follow one that was. */
  private *ready(nowMs: number): Generator<Delivery> {
    const held = new Set<string>();
    const isDeferring = this.deferral.waiting(nowMs).length > 0;
    for (const delivery of this.pending) {
      if (delivery.takenBy && isDeferring) continue;
      const retryAtMs = this.refused.get(delivery.messageId ?? '')?.retryAtMs ?? nowMs;
      if (retryAtMs > nowMs || held.has(topicOf(delivery))) held.add(topicOf(delivery));
      else yield delivery;
    }
  }

  /** A group that has been tried stays as it is, so that its id always means the same message. */
  private nextBatch(): Batch | undefined {
    const { monotonicMs } = this.context.clock.now();
    const [first] = this.ready(monotonicMs);
    if (!first) return undefined;
    if (this.groupForMs === undefined || !isAlarmEvent(first.content)) return [first];
    if (first.messageId === null) {
      if (!this.burstIsOver(monotonicMs)) return undefined;
      this.burst = undefined;
    }
    const others = [...this.ready(monotonicMs)].filter(
      (other) =>
        other !== first && other.messageId === first.messageId && isAlarmEvent(other.content),
    );
    return [first, ...others.slice(0, MOST_IN_A_GROUP - 1)];
  }

  private async deliver(batch: Batch): Promise<void> {
    const [first, ...others] = batch;
    const id = first.messageId ?? (others.length === 0 ? first.content.id : randomUUID());
    for (const delivery of batch) {
      this.outbox.update(delivery, { messageId: id, attempts: delivery.attempts + 1 });
    }
    // A single event's id is on the disk already.
    if (this.groupForMs !== undefined) this.outbox.save();

    const contents: Message['contents'] = [first.content, ...others.map(({ content }) => content)];
    const leftOut = this.deferral.waiting(this.context.clock.now().monotonicMs);
    const result = await this.attempt({ id, contents }, first.takenBy, leftOut);
    const takenBy = result instanceof SendError ? first.takenBy : result.takenBy;
    const outcome = this.outcome(result, this.stateAfter(id, result));
    for (const delivery of batch) this.outbox.update(delivery, { ...outcome, takenBy });
    this.outbox.save();
  }

  private async attempt(
    message: Message,
    takenBefore: string[] = [],
    leftOut: string[] = [],
  ): Promise<SendError | Taken> {
    const { clock } = this.context;
    const deadline = { clock, timeoutMs: this.settings.timeoutMs, stop: this.abandon.signal };
    try {
      const except = [...takenBefore, ...leftOut];
      const receipt = await within(deadline, (signal) =>
        this.sender.send({ ...message, except }, signal),
      );
      const takenBy = [...takenBefore, ...(receipt?.taken ?? [])];
      if (receipt && takenBy.length === 0) {
        throw new SendError(receipt.problem ?? this.deferral.problem ?? 'Nobody took it.');
      }
      if (receipt) this.deferral.note(receipt, leftOut, clock.now().monotonicMs);
      if (receipt?.taken.length !== 0) this.deliveredMs = clock.now().timeMs;
      this.refused.delete(message.id);
      const [stillRefused] = this.refused.values();
      const problem = receipt?.problem ?? this.deferral.problem;
      this.health.reached(problem ?? stillRefused?.error);
      const isOwed = leftOut.length > 0 || Boolean(receipt?.deferred.length);
      return { problem, takenBy: isOwed ? takenBy : undefined };
    } catch (thrown) {
      const error = toSendError(thrown);
      if (error.hints.refused) this.health.reached(error.message);
      else if (!this.stopped) this.health.failed(error);
      return error;
    }
  }

  private stateAfter(id: string, result: SendError | Taken): Delivery['state'] {
    if (!(result instanceof SendError)) return result.takenBy ? 'pending' : 'delivered';
    if (!result.hints.refused) return 'pending';
    const count = (this.refused.get(id)?.count ?? 0) + 1;
    if (count >= MOST_REFUSALS) {
      this.refused.delete(id);
      this.context.log.error(`Channel ${this.id} gave up a message. ${result.message}`);
      return 'failed';
    }
    const waitMs = backOffMs(count, LONGEST_REFUSAL_WAIT_MS);
    const retryAtMs = this.context.clock.now().monotonicMs + waitMs;
    this.refused.set(id, { count, retryAtMs, error: result.message });
    return 'pending';
  }

  private outcome(
    result: SendError | Taken,
    state: Delivery['state'],
  ): Pick<Delivery, 'state' | 'error' | 'lastAttemptMs'> {
    const error = result instanceof SendError ? result.message : (result.problem ?? null);
    return { state, error, lastAttemptMs: Math.round(this.context.clock.now().timeMs) };
  }
}
