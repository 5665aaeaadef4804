import { MINUTE_MS } from '../../time/durations.js';
import type { ColdFlow } from '../habits.js';
import { uniformAt } from '../random.js';
import type { Body } from './body.js';
import { isWithin } from './hours.js';

/** Water flows, or stands, for this long at a time. */
const SPELL_MS = 10 * MINUTE_MS;
/** The time constant with which it brings the pipe to its own temperature. */
const FLUSH_S = 300;

/** Lets the water of the step that starts at `fromMs` through the pipe. A plug of ice stops it. */
export function flush(body: Body, flow: ColdFlow, seed: number, fromMs: number, dtS: number): void {
  if (body.frozen || !isWithin(flow, fromMs)) return;
  if (uniformAt(seed, Math.floor(fromMs / SPELL_MS)) >= flow.share) return;
  body.setTemperature(flow.waterC + (body.temperatureC - flow.waterC) * Math.exp(-dtS / FLUSH_S));
}
