// Whether one temperature sensor can be believed. All figures are assumptions.
import type { Doubt } from '../readings/poll.js';
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../time/durations.js';
import { isMultiple } from '../units/steps.js';

export interface Range {
  minC: number;
  maxC: number;
}

/** What a sensor lies on, and what it can show there. */
export interface Placement {
  on: 'pipe' | 'floor' | 'air';
  possible: Range;
  usual: Range;
}

/** A DS18B20 gives this until it has measured. A real temperature passes it in small steps. */
const POWER_ON = { valueC: 85, withinK: 0.01, reachedFromK: 3 };
/** Flowing water can move a pipe this fast, but only within the usual range. */
const FASTEST = { stepK: 30, perMs: 2 / SECOND_MS };
const FASTEST_BEYOND_USUAL = { stepK: 20, perMs: 1 / MINUTE_MS };

/** A sensor with steps this coarse can rightly show one value for days. */
const COARSE_STEP_K = 0.5;
const STILL = {
  throughRuns: { count: 3, ms: 6 * HOUR_MS },
  throughWeather: { swingK: 5, ms: 12 * HOUR_MS },
  longestMs: { air: DAY_MS, pipe: 2 * DAY_MS, floor: Infinity },
};

/** What a sensor has done lately. It is plain data, and outlives a reload. */
export interface SensorMemory {
  valueC: number;
  doubt: Doubt | undefined;
  /** The last value that was believed. Both times are monotonic. */
  believedC: number | undefined;
  believedAtMs: number;
  seenAtMs: number;
  isFine: boolean;
  /** Since the value last moved. */
  stillMs: number;
  runs: number;
  coldestAirC: number;
  warmestAirC: number;
}

export function newSensorMemory(valueC = NaN, doubt?: Doubt): SensorMemory {
  return {
    valueC,
    doubt,
    believedC: undefined,
    believedAtMs: 0,
    seenAtMs: -Infinity,
    isFine: false,
    stillMs: 0,
    runs: 0,
    coldestAirC: Infinity,
    warmestAirC: -Infinity,
  };
}

function isWithin({ minC, maxC }: Range, valueC: number): boolean {
  return valueC >= minC && valueC <= maxC;
}

export class SensorScreen {
  constructor(
    readonly point: string,
    private readonly placement: Placement,
    private readonly longestSpanMs: number,
    readonly memory: SensorMemory,
  ) {}

  /** Each circuit that uses the sensor may ask in one poll. `airC` is that circuit's air. */
  judge(valueC: number, monotonicMs: number, airC?: number): Doubt | undefined {
    const { memory } = this;
    this.followStillness(valueC, monotonicMs, airC);
    memory.doubt = this.doubtOf(valueC, monotonicMs);
    memory.valueC = valueC;
    memory.seenAtMs = monotonicMs;
    if (memory.doubt === undefined) {
      memory.believedC = valueC;
      memory.believedAtMs = monotonicMs;
    }
    return memory.doubt;
  }

  /** A cable has heated for long enough to move this sensor by several steps. */
  noteRun(): void {
    this.memory.runs += 1;
  }

  private doubtOf(valueC: number, monotonicMs: number): Doubt | undefined {
    const { memory, placement } = this;
    if (!isWithin(placement.possible, valueC)) return 'implausible';
    const isPowerOn = Math.abs(valueC - POWER_ON.valueC) <= POWER_ON.withinK;
    const stepK = Math.abs(valueC - (memory.believedC ?? Infinity));
    if (isPowerOn && stepK > POWER_ON.reachedFromK) return 'power-on';
    if (this.hasJumped(valueC, monotonicMs)) return 'jump';
    const staysFrozen = memory.doubt === 'frozen' && valueC === memory.valueC;
    return staysFrozen || this.shouldHaveMoved(valueC) ? 'frozen' : undefined;
  }

  private hasJumped(valueC: number, monotonicMs: number): boolean {
    const { believedC, believedAtMs, doubt } = this.memory;
    const { usual } = this.placement;
    const isUsual = isWithin(usual, valueC);
    // A broken sensor does not become right by staying at the end of its range.
    if (!isUsual && doubt !== undefined && doubt !== 'frozen') return true;
    const { stepK, perMs } = isUsual ? FASTEST : FASTEST_BEYOND_USUAL;
    if (believedC === undefined) return valueC < usual.minC - stepK || valueC > usual.maxC + stepK;
    return Math.abs(valueC - believedC) > stepK + perMs * (monotonicMs - believedAtMs);
  }

  private followStillness(valueC: number, monotonicMs: number, airC: number | undefined): void {
    const { memory } = this;
    if (valueC !== memory.valueC) {
      memory.isFine ||= !isMultiple(valueC, COARSE_STEP_K);
      memory.stillMs = memory.runs = 0;
      memory.coldestAirC = Infinity;
      memory.warmestAirC = -Infinity;
      return;
    }
    const spanMs = monotonicMs - memory.seenAtMs;
    if (spanMs <= this.longestSpanMs) memory.stillMs += Math.max(0, spanMs);
    memory.coldestAirC = Math.min(memory.coldestAirC, airC ?? Infinity);
    memory.warmestAirC = Math.max(memory.warmestAirC, airC ?? -Infinity);
  }

  private shouldHaveMoved(valueC: number): boolean {
    const { isFine, stillMs, runs, coldestAirC, warmestAirC } = this.memory;
    const { throughRuns, throughWeather, longestMs } = STILL;
    const { on } = this.placement;
    // Water stays at 0 °C for as long as it is freezing.
    if (!isFine || Math.abs(valueC) < 1) return false;
    if (runs >= throughRuns.count && stillMs >= throughRuns.ms) return true;
    const airMoved = on === 'pipe' && warmestAirC - coldestAirC >= throughWeather.swingK;
    return stillMs >= (airMoved ? throughWeather.ms : longestMs[on]);
  }
}
