// The weekly hold of a hot-water pipe. A retry or a catch-up waits for the same time of day,
// because that is when the site expects scalding water.
import { goodValue } from '../readings/poll.js';
import type { Disinfection } from '../site/sections/control.js';
import { DAY_MS, HOUR_MS, isoTime, MINUTE_MS, SECOND_MS } from '../time/durations.js';
import type { DisinfectionRun, Kept, Loop, Step } from './loop.js';
import type { DisinfectionResult } from './model.js';

type Schedule = NonNullable<Kept['disinfection']>;

const WEEK_DAYS = 7;
/** Day 0 of the count, 1 January 1970, was a Thursday. */
const FIRST_WEEKDAY = 4;
/** More than the hour that spring skips. */
const LATEST_START_MS = 2 * HOUR_MS;

/** The latest day on which the time of day has come. */
function dayOf({ atMinute }: Disinfection, localMs: number): number {
  return Math.floor((localMs - atMinute * MINUTE_MS) / DAY_MS);
}

function startOf({ atMinute }: Disinfection, day: number): number {
  return day * DAY_MS + atMinute * MINUTE_MS;
}

/** The latest weekly day up to `day`. */
function weeklyDay({ weekday }: Disinfection, day: number): number {
  return day - ((day + FIRST_WEEKDAY - weekday + WEEK_DAYS) % WEEK_DAYS);
}

function isOwed(plan: Disinfection, schedule: Schedule, day: number): boolean {
  return weeklyDay(plan, day) > schedule.settledDay && day > schedule.triedDay;
}

function mayStart(plan: Disinfection, day: number, localMs: number): boolean {
  return localMs - startOf(plan, day) < LATEST_START_MS;
}

/** When the next scheduled attempt starts, in local time. */
export function nextDisinfectionMs(loop: Loop, localMs: number): number | undefined {
  const plan = loop.plan.disinfection;
  if (!plan) return undefined;
  const today = dayOf(plan, localMs);
  const schedule = loop.kept.disinfection;
  const isOwedTomorrow = schedule && !loop.disinfection && isOwed(plan, schedule, today + 1);
  return startOf(plan, isOwedTomorrow ? today + 1 : weeklyDay(plan, today) + WEEK_DAYS);
}

/** Only time between two readings at temperature counts. A dip or a lost sensor ends the hold. */
function measure(loop: Loop, plan: Disinfection, run: DisinfectionRun, step: Step): void {
  const valueC = goodValue(loop.readings.temperature);
  const isHot = valueC !== undefined && valueC >= plan.targetC;
  if (valueC !== undefined) run.peakC = Math.max(run.peakC ?? valueC, valueC);
  const isBroken = valueC === undefined ? loop.temperature.value === undefined : !isHot;
  if (isBroken || step.elapsedMs > loop.plan.graceMs) run.heldMs = 0;
  else if (isHot && run.wasHot) run.heldMs += step.elapsedMs;
  run.wasHot = isHot;
  run.longestMs = Math.max(run.longestMs, run.heldMs);
}

function finish(loop: Loop, plan: Disinfection, run: DisinfectionRun, step: Step): void {
  const { day, requestedBy } = run;
  const schedule = loop.kept.disinfection ?? { settledDay: day, triedDay: day, misses: 0 };
  const isReached = run.heldMs >= plan.holdMs;
  const result: DisinfectionResult = {
    circuit: loop.plan.id,
    startedAt: isoTime(run.began.timeMs),
    time: isoTime(step.timeMs),
    outcome: isReached ? 'reached' : 'missed',
    attempt: requestedBy === null ? schedule.misses + 1 : 1,
    target: plan.targetC,
    peak: run.peakC,
    hold: plan.holdMs / SECOND_MS,
    held: Math.floor(run.longestMs / SECOND_MS),
    requestedBy,
  };
  step.events.push({ type: 'disinfection', result });
  loop.disinfection = undefined;
  loop.keep({ disinfectionRequest: undefined });

  const today = dayOf(plan, step.localMs);
  if (isReached) {
    const settled = { settledDay: today, triedDay: today, misses: 0 };
    loop.keep({ disinfection: settled, disinfectionMiss: undefined });
  } else if (requestedBy !== null) {
    // Whoever stopped it does not want the schedule to start it again at once.
    if (run.stopped) loop.keep({ disinfection: { ...schedule, triedDay: today } });
    else loop.keep({ disinfectionMiss: result });
  } else if (schedule.misses < plan.retries) {
    loop.keep({ disinfection: { ...schedule, triedDay: day, misses: schedule.misses + 1 } });
  } else {
    const givenUp = { settledDay: day, triedDay: day, misses: 0 };
    loop.keep({ disinfection: givenUp, disinfectionMiss: result });
  }
}

function scheduleOf(loop: Loop, day: number): Schedule {
  const schedule = loop.kept.disinfection;
  // Nothing is owed from before the first start, or from before the circuit may heat.
  const isTrusted = schedule && Math.max(schedule.settledDay, schedule.triedDay) <= day + WEEK_DAYS;
  if (isTrusted && (!loop.tooEarly || schedule.settledDay === day)) return schedule;
  const fresh = { settledDay: day, triedDay: day, misses: 0 };
  loop.keep({ disinfection: fresh });
  return fresh;
}

function begin(loop: Loop, plan: Disinfection, step: Step): DisinfectionRun | undefined {
  const day = dayOf(plan, step.localMs);
  const isDue = isOwed(plan, scheduleOf(loop, day), day) && mayStart(plan, day, step.localMs);
  // After a long outage, nobody expects the hot water that was asked for before it.
  if (step.timeMs - (loop.kept.disinfectionRequest?.sinceMs ?? Infinity) > LATEST_START_MS) {
    loop.keep({ disinfectionRequest: undefined });
  }
  const request = loop.kept.disinfectionRequest;
  if (!isDue && !request) return undefined;
  return {
    requestedBy: request?.by ?? null,
    began: { timeMs: step.timeMs, monotonicMs: step.monotonicMs },
    day,
    stopped: false,
    wasHot: false,
    heldMs: 0,
    longestMs: 0,
    peakC: null,
  };
}

export function stepDisinfection(loop: Loop, step: Step): void {
  const plan = loop.plan.disinfection;
  const run = plan && (loop.disinfection ??= begin(loop, plan, step));
  if (!plan || !run) return;
  measure(loop, plan, run, step);
  const isOver = run.stopped || step.monotonicMs - run.began.monotonicMs >= plan.withinMs;
  if (isOver || run.heldMs >= plan.holdMs) finish(loop, plan, run, step);
}
