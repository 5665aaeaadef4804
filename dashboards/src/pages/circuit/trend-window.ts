import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../../../src/time/durations.js';
import type { Period } from '../../charts/series.js';

/** What the charts show. Without an end, it follows the present. */
export interface TrendWindow {
  spanMs: number;
  endMs?: number;
}

export const spans = {
  Hour: HOUR_MS,
  Day: DAY_MS,
  Week: 7 * DAY_MS,
  Month: 30 * DAY_MS,
  Year: 365 * DAY_MS,
  '5 years': 5 * 365 * DAY_MS,
};

const SHORTEST_MS = 5 * MINUTE_MS;
const LONGEST_MS = 20 * 365 * DAY_MS;

export function periodOf({ spanMs, endMs }: TrendWindow, nowMs: number): Period {
  const toMs = endMs ?? nowMs;
  return { fromMs: toMs - spanMs, toMs };
}

export function windowOn({ fromMs, toMs }: Period, nowMs: number): TrendWindow {
  const spanMs = Math.round(Math.min(LONGEST_MS, Math.max(SHORTEST_MS, toMs - fromMs)));
  const endMs = Math.round((fromMs + toMs + spanMs) / 2);
  // Time has passed since the last step back, so stepping forward lands just short of now.
  return endMs > nowMs - spanMs / 20 ? { spanMs } : { spanMs, endMs };
}

export function shifted(window: TrendWindow, direction: 1 | -1, nowMs: number): TrendWindow {
  const { fromMs, toMs } = periodOf(window, nowMs);
  const byMs = (direction * window.spanMs) / 2;
  return windowOn({ fromMs: fromMs + byMs, toMs: toMs + byMs }, nowMs);
}

/** Around the middle; or, while following the present, towards it. */
export function zoomed(window: TrendWindow, factor: number, nowMs: number): TrendWindow {
  const spanMs = window.spanMs * factor;
  const toMs = window.endMs === undefined ? nowMs : window.endMs + (spanMs - window.spanMs) / 2;
  return windowOn({ fromMs: toMs - spanMs, toMs }, nowMs);
}
