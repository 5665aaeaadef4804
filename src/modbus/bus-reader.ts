// One cycle over the devices of a bus, and the health of both.
import type { Bus, Device } from '../devices/model.js';
import type { LinkState } from '../readings/poll.js';
import type { Clock } from '../time/clock.js';
import { MISSES_UNTIL_BAD } from './cell.js';
import type { Channel } from './channel.js';
import { DeviceHealth } from './device-health.js';
import { DeviceReader } from './device-reader.js';
import { wasSent, type Failure } from './exchange.js';
import type { AgeLimits } from './point-source.js';

export interface Member {
  reader: DeviceReader;
  health: DeviceHealth;
}

const GOOD_FOR_POLLS = 3;
const GOOD_FOR_AT_LEAST_MS = 2000;
/** A bus that is slower than the poll interval keeps its values good for two cycles, up to this. */
const SLOW_BUS_GOOD_FOR_AT_MOST_MS = 30_000;
const STALE_FOR_MS = 60_000;

export class BusReader {
  readonly members = new Map<string, Member>();
  readonly ages: AgeLimits = { goodMs: 0, staleMs: 0 };
  state: LinkState;
  cycles = 0;
  skippedCycles = 0;
  cycleMs: number | null = null;
  /** How long the answering devices took in the latest cycle. */
  answerMs = 0;

  private silentRounds = 0;

  constructor(
    readonly bus: Bus,
    private readonly pollMs: number,
    private readonly clock: Clock,
  ) {
    this.state = { id: bus.id, online: null };
    this.setAges();
  }

  member(device: Device): Member {
    const member = this.members.get(device.id) ?? {
      reader: new DeviceReader(device, this.bus, this.clock),
      health: new DeviceHealth(Math.max(this.pollMs, this.bus.timeoutMs)),
    };
    this.members.set(device.id, member);
    return member;
  }

  deviceState({ reader, health }: Member): LinkState {
    const { id } = reader.device;
    if (this.state.online === false) return { id, online: null };
    const { online, reason } = health;
    return online === false ? { id, online, reason } : { id, online };
  }

  /** True until shown otherwise, so that the first poll waits for every bus. */
  isAnswering(): boolean {
    if (this.state.online === false) return false;
    for (const { health } of this.members.values()) if (health.misses === 0) return true;
    return false;
  }

  /** Reads the devices that answer, calls `onAnswered`, and then tries the silent ones. */
  async cycle(channel: Channel, onAnswered: () => void): Promise<void> {
    const startMs = this.nowMs();
    const all = [...this.members.values()];
    const answering = all.filter(({ health }) => health.misses === 0);
    const silent = all.filter(({ health }) => health.misses > 0);
    const reachable = await this.readTogether(answering, channel);
    if (answering.length > 0) {
      this.answerMs = this.nowMs() - startMs;
      this.setAges();
      onAnswered();
    }
    if (reachable) await this.retry(silent, channel, answering.length > 0);
    this.cycles++;
    this.cycleMs = this.nowMs() - startMs;
  }

  /** Takes a block from each device in turn, so that one's pause is spent on the others. */
  private async readTogether(members: Member[], channel: Channel): Promise<boolean> {
    // A device whose late reply is being waited out would keep the whole bus waiting.
    let unfinished = members.filter(({ reader }) => !channel.isQuieting(reader.device.unit));
    for (const { reader } of unfinished) reader.beginRound();
    while (unfinished.length > 0) {
      const next: Member[] = [];
      for (const member of unfinished) {
        if (await member.reader.step(channel)) next.push(member);
        else if (!this.conclude(member)) return false;
      }
      unfinished = next;
    }
    return true;
  }

  /** Longest untried first, and only up to the first that stays silent: one timeout a cycle. */
  private async retry(silent: Member[], channel: Channel, othersAnswer: boolean): Promise<void> {
    const nowMs = this.nowMs();
    const due = silent.filter(({ health }) => !othersAnswer || health.retryAtMs <= nowMs);
    for (const member of due.sort((a, b) => a.health.triedAtMs - b.health.triedAtMs)) {
      if (channel.isQuieting(member.reader.device.unit)) continue;
      await this.readTogether([member], channel);
      if (member.reader.failure) return;
    }
  }

  /** Books the end of a device's round. False if there is no point in going on with the cycle. */
  private conclude({ reader, health }: Member): boolean {
    const { failure } = reader;
    if (failure && !wasSent(failure)) {
      if (failure.fault === 'unreachable') this.goOffline(failure, failure.reason);
      return false;
    }
    if (reader.answered) {
      this.goOnline();
      health.answered();
      this.silentRounds = 0;
    } else if (failure) {
      const now = this.clock.now();
      health.missed(failure.reason, now.monotonicMs);
      if (health.online === false) reader.clear(failure, now);
      this.judgeSilence(failure);
    }
    return true;
  }

  /** When several devices are all silent the cause is one, and it is the bus. */
  private judgeSilence(failure: Failure): void {
    this.silentRounds++;
    if (this.members.size === 1) {
      this.state = { id: this.bus.id, online: true };
      return;
    }
    if (this.silentRounds < MISSES_UNTIL_BAD || this.isAnswering()) return;
    this.goOffline(failure, `no device answers: ${failure.reason}`);
  }

  private goOnline(): void {
    if (this.state.online === true) return;
    if (this.state.online === false)
      for (const { health } of this.members.values()) health.forget();
    this.state = { id: this.bus.id, online: true };
  }

  private goOffline(failure: Failure, reason: string): void {
    this.state = { id: this.bus.id, online: false, reason };
    const now = this.clock.now();
    for (const { reader } of this.members.values()) reader.clear(failure, now);
  }

  private setAges(): void {
    const slowBusMs = Math.min(2 * (this.answerMs + this.pollMs), SLOW_BUS_GOOD_FOR_AT_MOST_MS);
    this.ages.goodMs = Math.max(GOOD_FOR_POLLS * this.pollMs, GOOD_FOR_AT_LEAST_MS, slowBusMs);
    this.ages.staleMs = this.ages.goodMs + STALE_FOR_MS;
  }

  private nowMs(): number {
    return this.clock.now().monotonicMs;
  }
}
