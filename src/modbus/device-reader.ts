// Reads one device block by block, and learns which blocks it will not give in one piece.
import type { Bus, Device } from '../devices/model.js';
import { planBlocks, spansOf, splitBlock, type Block, type Span } from '../devices/plan.js';
import type { Clock, Instant } from '../time/clock.js';
import { BitReads } from './bit-reads.js';
import { Cell, MISSES_UNTIL_BAD } from './cell.js';
import type { Reads, Timing } from './channel.js';
import {
  deviceAnswered,
  isAddressRefusal,
  isBusy,
  wasSent,
  type Failure,
  type Reply,
  type Request,
} from './exchange.js';
import { PointSource } from './point-source.js';
import { RequestCounter } from './statistics.js';

/** A block that a live device ignores costs a timeout, so it is tried only this often. */
const IGNORED_BLOCK_REST_MS = 30_000;

interface PlannedRead extends Block<Cell>, Request {
  /** Rounds in a row in which the device answered, but not to this. */
  ignored: number;
  restsUntilMs: number;
  refused: boolean;
}

export function timingOf(bus: Bus, device?: Device): Timing {
  const devicePauseMs = device?.limits.pauseMs ?? 0;
  return { timeoutMs: bus.timeoutMs, busPauseMs: bus.pauseMs, devicePauseMs };
}

export class DeviceReader {
  readonly sources = new Map<string, PointSource>();
  readonly counter = new RequestCounter();
  readonly timing: Timing;
  readonly bitReads: BitReads;
  /** Whether the device has answered in this round. */
  answered = false;
  /** What ended this round early. */
  failure: Failure | undefined;

  private readonly cells = new Map<string, Cell>();
  private plan: PlannedRead[] = [];
  private planIsDue = true;
  private position = 0;

  constructor(
    readonly device: Device,
    bus: Bus,
    private readonly clock: Clock,
  ) {
    this.timing = timingOf(bus, device);
    this.bitReads = new BitReads(device.limits.maxBits);
  }

  get requestsPerRound(): number {
    return this.plan.length;
  }

  /** Adds a point to what is read. */
  watch(name: string): PointSource | undefined {
    const point = this.device.points.get(name);
    if (!point || this.sources.has(name)) return this.sources.get(name);
    const [own, ...status] = spansOf(point);
    const source = new PointSource(point, [
      this.cell(own),
      ...status.map((span) => this.cell(span)),
    ]);
    this.sources.set(name, source);
    this.planIsDue = true;
    return source;
  }

  beginRound(): void {
    if (this.planIsDue) {
      const blocks = planBlocks([...this.cells.values()], this.device.limits);
      this.plan = blocks.map((block) => this.plannedRead(block));
      this.planIsDue = false;
    }
    this.position = 0;
    this.answered = false;
    this.failure = undefined;
  }

  /** Reads the round's next block. False when the round is over. */
  async step(channel: Reads): Promise<boolean> {
    const read = this.plan[this.position];
    if (!read) return false;
    const started = this.clock.now();
    if (started.monotonicMs < read.restsUntilMs) return ++this.position < this.plan.length;

    const reply = await this.bitReads.read(read, (request) => channel.read(request, this.timing));
    const now = this.clock.now();
    this.counter.count(reply, started, now);
    if (!reply.ok && !deviceAnswered(reply)) {
      this.endRound(read, reply, now);
      return false;
    }
    this.answered = true;
    if (!isAddressRefusal(reply) || !this.split(read)) {
      this.store(read, reply, now);
      this.position++;
    }
    return this.position < this.plan.length;
  }

  /** Forgets every value, for a device that is out of reach. */
  clear(failure: Failure, now: Instant): void {
    for (const cell of this.cells.values()) cell.clear(failure, now);
    for (const read of this.plan) read.restsUntilMs = -Infinity;
  }

  private cell(span: Span): Cell {
    const key = `${span.table} ${span.address} ${span.count}`;
    const cell = this.cells.get(key) ?? new Cell(span);
    this.cells.set(key, cell);
    return cell;
  }

  private plannedRead({ table, address, count, spans }: Block<Cell>): PlannedRead {
    return {
      table,
      address,
      count,
      spans,
      unit: this.device.unit,
      ignored: 0,
      restsUntilMs: -Infinity,
      refused: false,
    };
  }

  private split(read: PlannedRead): boolean {
    const halves = splitBlock(read, this.device.limits)?.map((half) => this.plannedRead(half));
    if (halves) this.plan.splice(this.plan.indexOf(read), 1, ...halves);
    return halves !== undefined;
  }

  private store(read: PlannedRead, reply: Reply, now: Instant): void {
    // A device that refused only while starting up should not be read in fragments for ever.
    if (read.refused && reply.ok) this.planIsDue = true;
    read.refused = isAddressRefusal(reply);
    read.ignored = 0;
    for (const cell of read.spans) {
      if (reply.ok) cell.fill(reply.data, read.address, now);
      else if (isBusy(reply)) cell.miss(reply, now);
      else cell.clear(reply, now);
    }
  }

  /** A silent device costs one timeout a round, however many blocks it has. */
  private endRound(read: PlannedRead, failure: Failure, now: Instant): void {
    this.failure = failure;
    if (!wasSent(failure)) return;
    for (const unread of this.plan.slice(this.position)) {
      for (const cell of unread.spans) cell.miss(failure, now);
    }
    // Last in line, a block that the device ignores cannot keep the others from being read.
    this.plan.push(...this.plan.splice(this.position, 1));
    if (!this.answered || ++read.ignored < MISSES_UNTIL_BAD) return;
    if (!this.split(read)) read.restsUntilMs = now.monotonicMs + IGNORED_BLOCK_REST_MS;
  }
}
