// Decides where a site's energy is booked: in the open record, or in a gap of its own.
import { plausiblePowerW } from '../design/load.js';
import { pointName } from '../devices/model.js';
import type { DiagnosedSample } from '../readings/diagnosed.js';
import type { Reading } from '../readings/poll.js';
import type { Circuit } from '../site/model.js';
import type { Instant } from '../time/clock.js';
import { HOUR_MS, MINUTE_MS } from '../time/durations.js';
import { EnergyMeter, type CounterMark } from './energy-meter.js';
import { LONGEST_SPAN_IN_POLLS, type HistoryRecord } from './record.js';

/** What was counted in a shorter silence, such as a reload, goes into the record that ends it. */
const SHORTEST_GAP_MS = 5 * MINUTE_MS;

/** Energy that a counter gained between two readings far apart. When it was used is not known. */
export interface EnergyGap {
  circuit: string;
  fromMs: number;
  toMs: number;
  energyKwh: number;
}

/** What must be saved together with an interval's records, so that nothing is counted twice. */
export interface EnergyEntries {
  marks: CounterMark[];
  gaps: EnergyGap[];
}

/** As `goodValue`, whose number or undefined would be allocated for each circuit in each poll. */
function isUsable(reading: Reading | undefined): reading is Reading & { value: number } {
  return reading?.quality === 'good' && Number.isFinite(reading.value);
}

/** In kWh, by the power. 0 if that is not known. */
function estimateOf({ powerW }: DiagnosedSample, spanMs: number): number {
  if (powerW === null || !Number.isFinite(powerW)) return 0;
  return (powerW / 1000) * (spanMs / HOUR_MS);
}

export function bookPower(record: HistoryRecord, sample: DiagnosedSample, spanMs: number): void {
  if (!Number.isFinite(sample.powerW)) return;
  record.energyKwh = (record.energyKwh ?? 0) + estimateOf(sample, spanMs);
}

export class EnergyLedger {
  /** While the clock is in doubt a gap cannot be dated, so the counters wait and the power counts. */
  isClockBelieved = true;
  private readonly meters = new Map<string, EnergyMeter>();
  private readonly longestSilenceMs: number;
  private gaps: EnergyGap[] = [];

  constructor(circuits: Iterable<Circuit>, pollMs: number, marks: readonly CounterMark[] = []) {
    this.longestSilenceMs = Math.max(SHORTEST_GAP_MS, LONGEST_SPAN_IN_POLLS * pollMs);
    // The diagnosis has split a counter that several circuits share into one for each.
    for (const { id, points, load, design } of circuits) {
      if (!points.energy) continue;
      const mostW = plausiblePowerW(load, design.breakerA);
      this.meters.set(id, new EnergyMeter(pointName(points.energy), mostW));
    }
    for (const [circuit, kwh, timeMs, aheadKwh, point, jump] of marks) {
      const meter = this.meters.get(circuit);
      // The difference between two counters is no energy.
      if (!meter || (point ?? meter.point) !== meter.point) continue;
      Object.assign(meter, { kwh, timeMs, aheadKwh, jump: jump ?? undefined });
    }
  }

  /** Books a sample by its circuit's counter. Gives false if it has to go by the power. */
  book(record: HistoryRecord, sample: DiagnosedSample, poll: Instant, spanMs: number): boolean {
    const meter = this.meters.get(sample.circuit);
    if (!meter || meter.isTooFast) return false;
    const reading = sample.readings.energy;
    const estimateKwh = estimateOf(sample, spanMs);
    if (!this.isClockBelieved || !isUsable(reading)) {
      meter.aheadKwh += estimateKwh;
      return false;
    }
    meter.waitingKwh += estimateKwh;
    meter.read(reading, poll);
    const energyKwh = meter.dueKwh;
    record.energyKwh ??= 0;
    const fromMs = meter.dueSinceMs;
    const followsGap = poll.timeMs - fromMs > this.longestSilenceMs;
    if (!followsGap) record.energyKwh += energyKwh;
    // A counter that stood still tells of its gap too, unless it was reset meanwhile.
    else if (energyKwh > 0 || !meter.jump) {
      this.gaps.push({ circuit: sample.circuit, fromMs, toMs: poll.timeMs, energyKwh });
    }
    return true;
  }

  /** The counters as they stand, and the gaps that have ended since the last call. */
  takeEntries(): EnergyEntries {
    const marks: CounterMark[] = [];
    for (const [circuit, { kwh, timeMs, aheadKwh, point, jump, isTooFast }] of this.meters) {
      if (!Number.isNaN(kwh) && !isTooFast)
        marks.push([circuit, kwh, timeMs, aheadKwh, point, jump ?? null]);
    }
    const { gaps } = this;
    this.gaps = [];
    return { marks, gaps };
  }
}
