import type { Bus } from '../devices/model.js';
import type { Instant } from '../time/clock.js';
import { wasSent, type Reply } from './exchange.js';

/** Counted since the poller was made. Each request ends in one of the five ways. */
export interface RequestCounts {
  requests: number;
  replies: number;
  exceptions: number;
  timeouts: number;
  garbled: number;
  /** The connection ended before the reply. */
  lost: number;
}

export interface DeviceStatistics extends RequestCounts {
  id: string;
  bus: string;
  unit: number;
  profile: string | null;
  /** Null for a device that is not read, not yet tried, or behind an offline bus. */
  online: boolean | null;
  reason: string | null;
  /** How many of its points are read. */
  points: number;
  requestsPerCycle: number;
  /** A running mean, pauses and queueing included. */
  responseMs: number | null;
  lastReplyMs: number | null;
  /** The points that have no value although the device answers. */
  badPoints: { point: string; reason: string }[];
}

export interface BusStatistics extends RequestCounts {
  id: string;
  transport: Bus['transport'];
  endpoint: string;
  online: boolean | null;
  reason: string | null;
  cycles: number;
  /** Polls at which the cycle before was still running. */
  skippedCycles: number;
  /** How long the latest cycle took. */
  cycleMs: number | null;
  connections: number;
}

export interface PollerStatistics {
  buses: BusStatistics[];
  devices: DeviceStatistics[];
}

const WEIGHT_OF_LATEST = 0.1;
const countedAs = {
  exception: 'exceptions',
  timeout: 'timeouts',
  garbled: 'garbled',
  lost: 'lost',
} as const;

export function totalCounts(parts: readonly RequestCounts[]): RequestCounts {
  const total = { requests: 0, replies: 0, exceptions: 0, timeouts: 0, garbled: 0, lost: 0 };
  for (const key of Object.keys(total) as (keyof RequestCounts)[]) {
    for (const part of parts) total[key] += part[key];
  }
  return total;
}

export class RequestCounter {
  readonly counts = totalCounts([]);
  responseMs: number | null = null;
  lastReplyMs: number | null = null;

  count(reply: Reply, started: Instant, ended: Instant): void {
    if (!wasSent(reply)) return;
    this.counts.requests++;
    if (!reply.ok) {
      this.counts[countedAs[reply.fault as keyof typeof countedAs]]++;
      return;
    }
    this.counts.replies++;
    this.lastReplyMs = ended.timeMs;
    const tookMs = ended.monotonicMs - started.monotonicMs;
    const meanMs = this.responseMs ?? tookMs;
    this.responseMs = meanMs + WEIGHT_OF_LATEST * (tookMs - meanMs);
  }
}
