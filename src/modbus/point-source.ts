import { decodePoint, rawValue, type Decoded, type ValueFault } from '../devices/decode.js';
import { numberingHint, valueWithUnit } from '../devices/hints.js';
import type { PointDefinition } from '../devices/model.js';
import type { RoleConverter } from '../devices/role-value.js';
import type { BadCause, Reading } from '../readings/poll.js';
import type { Instant } from '../time/clock.js';
import type { Cell } from './cell.js';
import { deviceAnswered, isAddressRefusal } from './exchange.js';

export interface AgeLimits {
  /** An older value is stale. */
  goodMs: number;
  /** An older value is not shown. */
  staleMs: number;
}

const faultReasons: Record<ValueFault, string> = {
  'no-value': 'the device reports that it has no value',
  'sensor-open': 'the sensor or its lead is open',
  'sensor-short': 'the sensor or its lead is shorted',
  implausible: 'the value is implausible',
};

/** Filled anew for each point that is decoded. */
const statusWords: number[] = [];

function bad(cause: BadCause, timeMs: number): Reading {
  return { value: null, quality: 'bad', timeMs, cause };
}

function causeOf({ failure }: Cell): BadCause {
  if (!failure) return 'not-read';
  return deviceAnswered(failure) ? 'rejected' : 'no-reply';
}

/** A point, with the cells that hold its value and its status. */
export class PointSource {
  /** What was wrong with the value when it was last made into a reading. */
  private fault: ValueFault | undefined;

  constructor(
    readonly point: PointDefinition,
    /** In the order of `spansOf`. */
    readonly cells: readonly [Cell, ...Cell[]],
  ) {}

  /** The first cell without a value. */
  emptyCell(): Cell | undefined {
    return this.cells.find((cell) => !cell.data);
  }

  /** Why the point has no value, in words. */
  problem(): string | undefined {
    const empty = this.emptyCell();
    if (!empty?.failure) return this.fault && this.describe(this.fault);
    const hint = isAddressRefusal(empty.failure) ? numberingHint(empty.address) : undefined;
    return hint ? `${empty.failure.reason}. ${hint}` : empty.failure.reason;
  }

  private describe(fault: ValueFault): string {
    if (fault !== 'implausible') return faultReasons[fault];
    const value = this.decode({ ...this.point, min: undefined, max: undefined });
    if (typeof value !== 'number') return faultReasons.implausible;
    return `${valueWithUnit(value, this.point.unit)} is implausible`;
  }

  private decode(point = this.point): Decoded {
    const { cells } = this;
    const own = cells[0];
    for (let index = 1; index < cells.length; index++) {
      const cell = cells[index];
      statusWords[index - 1] = cell?.data?.readUInt16BE(cell.offset) ?? 0;
    }
    return decodePoint(point, own.data ? rawValue(point, own.data, own.offset) : NaN, statusWords);
  }

  reading(toRole: RoleConverter, now: Instant, ages: AgeLimits): Reading {
    let isStale = false;
    for (const cell of this.cells) {
      if (!cell.data || !cell.at) return bad(causeOf(cell), (cell.at ?? now).timeMs);
      const ageMs = now.monotonicMs - cell.at.monotonicMs;
      if (ageMs > ages.staleMs) return bad('no-reply', now.timeMs);
      isStale ||= ageMs > ages.goodMs || cell.failure !== undefined;
    }
    const { timeMs } = this.cells[0].at ?? now;
    const decoded = this.decode();
    if (typeof decoded === 'string') return this.faulty(decoded, timeMs);
    const value = toRole(typeof decoded === 'number' ? decoded : decoded.value);
    if (value === undefined) return this.faulty('implausible', timeMs);
    this.fault = undefined;
    const quality = isStale ? 'stale' : 'good';
    if (typeof decoded === 'number') return { value, quality, timeMs };
    return { value, quality, timeMs, bound: decoded.bound };
  }

  private faulty(fault: ValueFault, timeMs: number): Reading {
    this.fault = fault;
    return bad(fault, timeMs);
  }
}
