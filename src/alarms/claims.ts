// How a source's "present", "absent" and silence move its claim through the delays.
import { kindDescriptions } from '../readings/alarm-kinds.js';
import type { AssessmentBatch, Condition } from '../readings/conditions.js';
import type { Site } from '../site/model.js';
import { HOUR_MS, MINUTE_MS } from '../time/durations.js';
import { hasRunOut, newDelay, pause, sight } from './delay.js';
import { ruleFor } from './rules.js';
import type { Claim, Track } from './track.js';

/** Raised this often within the window, an alarm is chattering. Assumed figures. */
export const CHATTER_RAISES = 3;
export const CHATTER_WINDOW_MS = HOUR_MS;
const CHATTER_OFF_DELAY_MS = 30 * MINUTE_MS;
/** A kind that recurs and is raised again within this time is held through its next rest too. */
const RECURRENCE = { withinMs: 26 * HOUR_MS, heldIntervals: 1.25 };

/** For how long the latest raise bears on the next alarm of this kind. */
export function raiseMattersMs({ kind }: Track): number {
  return kindDescriptions[kind].recurs ? RECURRENCE.withinMs : CHATTER_WINDOW_MS;
}

function hasLasted(claim: Claim, delayMs: number, site: Site, batch: AssessmentBatch): boolean {
  if (batch.immediate) return true;
  claim.delay ??= newDelay(batch.monotonicMs);
  return hasRunOut(sight(claim.delay, batch.monotonicMs, site.pollMs), delayMs, site.pollMs);
}

/** Gives whether the claim has just come to hold. */
export function claimPresent(
  track: Track,
  condition: Condition,
  site: Site,
  batch: AssessmentBatch,
): boolean {
  let claim = track.claims.find(({ source }) => source === batch.source);
  if (!claim) {
    claim = { source: batch.source, condition, held: false, delay: null };
    track.claims.push(claim);
  }
  claim.condition = condition;
  const isVerdict = batch.immediate === true || !kindDescriptions[track.kind].delays;
  claim.seenAtMs = isVerdict ? undefined : batch.timeMs;
  const wasHeld = claim.held;
  claim.held ||= hasLasted(claim, onDelayMs(track, condition, site), site, batch);
  if (claim.held) claim.delay = null;
  if (wasHeld || !claim.held) return false;
  track.raisesMs = [...track.raisesMs, batch.monotonicMs].slice(-CHATTER_RAISES);
  return true;
}

/** Gives whether a claim that held has just ended. */
export function claimAbsent(track: Track, site: Site, batch: AssessmentBatch): boolean {
  const claim = track.claims.find(({ source }) => source === batch.source);
  if (!claim) return false;
  if (claim.held && !hasLasted(claim, offDelayMs(track, site), site, batch)) return false;
  track.claims = track.claims.filter((other) => other !== claim);
  return claim.held;
}

/** Gives whether the claim has made way. It waits while another source still sees the fault. */
export function claimReplaced(track: Track, site: Site, batch: AssessmentBatch): boolean {
  const [claim, ...others] = track.claims.filter(({ held }) => held);
  if (claim?.source !== batch.source || others.length > 0) return false;
  if (!hasLasted(claim, chatterDelayMs(track, site), site, batch)) return false;
  track.claims = [];
  return true;
}

export function claimUnknown(track: Track, batch: AssessmentBatch): void {
  for (const { source, delay } of track.claims) {
    if (source === batch.source && delay) pause(delay, batch.monotonicMs);
  }
}

/** A chattering alarm is held raised, so that a loose contact does not ring all night. */
function chatterDelayMs({ subject, kind, raisesMs }: Track, site: Site): number {
  const spanMs = (raisesMs.at(-1) ?? 0) - (raisesMs[0] ?? 0);
  const chatters = raisesMs.length >= CHATTER_RAISES && Math.abs(spanMs) <= CHATTER_WINDOW_MS;
  return chatters && ruleFor(site, subject, kind).defaultOffDelay ? CHATTER_OFF_DELAY_MS : 0;
}

function onDelayMs({ subject, kind }: Track, { harm }: Condition, site: Site): number {
  const harmMs = harm ? kindDescriptions[kind].delays?.harmMs : undefined;
  return Math.min(ruleFor(site, subject, kind).onDelayMs, harmMs ?? Infinity);
}

function offDelayMs(track: Track, site: Site): number {
  const rule = ruleFor(site, track.subject, track.kind);
  const [beforeMs = -Infinity, lastMs = 0] =
    track.raisesMs.length > 1 ? track.raisesMs.slice(-2) : [];
  const intervalMs = lastMs - beforeMs;
  const recurs =
    kindDescriptions[track.kind].recurs &&
    rule.defaultOffDelay &&
    intervalMs <= RECURRENCE.withinMs;
  const heldMs = recurs ? RECURRENCE.heldIntervals * intervalMs : 0;
  return Math.max(rule.offDelayMs, chatterDelayMs(track, site), heldMs);
}
