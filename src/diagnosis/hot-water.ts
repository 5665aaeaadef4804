// A hot-water pipe's weeks: its hours in the growth range, and its disinfection holds.
import { DateTime } from 'luxon';
import { GROWTH_RANGE_C } from '../design/legionella.js';
import type { Finding } from '../findings/finding.js';
import { disinfectionOf } from '../site/sections/control-defaults.js';
import type { Disinfection } from '../site/sections/control.js';
import { DAY_MS, HOUR_MS, isoTime, isoTimeOrNull, SECOND_MS } from '../time/durations.js';
import type { WeekMemory } from './memory.js';
import type { HotWaterWeek } from './model.js';
import type { Scene } from './scene.js';
import { rounded } from './rounded.js';

/** A week, and time for a controller that warms up slowly or tries again. Assumed. */
const HOLD_DUE_MS = 7 * DAY_MS + 12 * HOUR_MS;

function newWeek(timeMs: number, zone: string): WeekMemory {
  const start = DateTime.fromMillis(timeMs, { zone }).startOf('week');
  return {
    startMs: start.toMillis(),
    endMs: start.plus({ weeks: 1 }).toMillis(),
    observedMs: 0,
    growthMs: 0,
    longestGrowthMs: 0,
    minC: null,
    meanC: 0,
    maxC: null,
    longestHoldMs: 0,
    holdReachedMs: null,
  };
}

/** Gives a circuit's week that starts at this time, if one was kept. */
export type WeekFinder = (circuit: string, startMs: number) => WeekMemory | undefined;

export interface KeptWeek extends WeekMemory {
  circuit: string;
  /** What was asked for in that week. */
  plan: Pick<Disinfection, 'targetC' | 'holdMs'> | null;
}

export function weekView(week: KeptWeek): HotWaterWeek {
  const hours = (durationMs: number): number => rounded(durationMs / HOUR_MS, 2);
  const degrees = (valueC: number | null): number | null => valueC && rounded(valueC, 1);
  return {
    circuit: week.circuit,
    start: isoTime(week.startMs),
    end: isoTime(week.endMs),
    observedHours: hours(week.observedMs),
    growthHours: hours(week.growthMs),
    longestGrowthHours: hours(week.longestGrowthMs),
    minTemperature: degrees(week.minC),
    meanTemperature: degrees(week.observedMs > 0 ? week.meanC : null),
    maxTemperature: degrees(week.maxC),
    disinfection: week.plan && {
      target: week.plan.targetC,
      hold: week.plan.holdMs / SECOND_MS,
      held: Math.floor(week.longestHoldMs / SECOND_MS),
      reachedAt: isoTimeOrNull(week.holdReachedMs),
    },
  };
}

export class HotWaterLog {
  /** Weeks that have ended. Whoever saves them empties this. */
  ended: KeptWeek[] = [];
  private readonly plan: Disinfection | undefined;
  private lastC: number | undefined;
  private lastSeenMs = -Infinity;
  private growthMs = 0;
  private heldMs = 0;

  constructor(
    private readonly scene: Scene,
    private readonly findWeek: WeekFinder,
  ) {
    this.plan = disinfectionOf(scene.circuit);
  }

  get runningWeek(): KeptWeek | undefined {
    const { week } = this.scene.memory.hotWater;
    const plan = this.plan ? { targetC: this.plan.targetC, holdMs: this.plan.holdMs } : null;
    return week ? { ...week, circuit: this.scene.circuit.id, plan } : undefined;
  }

  check(): void {
    const { scene, plan } = this;
    const memory = scene.memory.hotWater;
    const week = this.weekNow();
    memory.waitedMs += scene.elapsedMs;
    memory.unseenMs += scene.elapsedMs;
    if (scene.temperatureC !== undefined) this.add(week, scene.temperatureC);

    // Our own control reports on the holds that it runs.
    const watched = plan && scene.circuit.control.mode !== 'hot-water';
    if (watched && memory.waitedMs > HOLD_DUE_MS) scene.findings.report(this.missed(plan));
    else scene.findings.clear('disinfection-missed');
  }

  private weekNow(): WeekMemory {
    const { timeMs, site, circuit, memory } = this.scene;
    const { week } = memory.hotWater;
    if (week && timeMs >= week.startMs && timeMs < week.endMs) return week;
    const ended = this.runningWeek;
    if (ended) this.ended.push(ended);
    // A hold that has counted for one week does not count again for running past midnight.
    if (this.plan && this.heldMs >= this.plan.holdMs) this.heldMs = 0;
    const fresh = newWeek(timeMs, site.timezone);
    // A clock that steps back returns to a week that has records already.
    const unsaved = this.ended.findLast(({ startMs }) => startMs === fresh.startMs);
    memory.hotWater.week = { ...(unsaved ?? this.findWeek(circuit.id, fresh.startMs) ?? fresh) };
    return memory.hotWater.week;
  }

  private add(week: WeekMemory, temperatureC: number): void {
    const { scene, plan } = this;
    const memory = scene.memory.hotWater;
    const sinceMs = scene.monotonicMs - this.lastSeenMs;
    const continuous = sinceMs >= 0 && sinceMs <= scene.limits.longestSpanMs;
    const spanMs = continuous ? sinceMs : 0;
    const inWeekMs = Math.min(spanMs, scene.timeMs - week.startMs);
    week.observedMs += inWeekMs;
    memory.unseenMs = Math.max(0, memory.unseenMs - spanMs);
    if (inWeekMs > 0) week.meanC += ((temperatureC - week.meanC) * inWeekMs) / week.observedMs;
    week.minC = Math.min(week.minC ?? Infinity, temperatureC);
    week.maxC = Math.max(week.maxC ?? -Infinity, temperatureC);
    memory.peakC = Math.max(memory.peakC ?? -Infinity, temperatureC);

    const growing = temperatureC >= GROWTH_RANGE_C.min && temperatureC <= GROWTH_RANGE_C.max;
    this.growthMs = growing && continuous ? this.growthMs + spanMs : 0;
    if (growing) week.growthMs += inWeekMs;
    week.longestGrowthMs = Math.max(week.longestGrowthMs, Math.min(this.growthMs, week.growthMs));

    if (plan) {
      // Only time between two readings at the target counts, and a gap starts the hold anew.
      const held = continuous && Math.min(temperatureC, this.lastC ?? -Infinity) >= plan.targetC;
      this.heldMs = held ? this.heldMs + spanMs : 0;
      week.longestHoldMs = Math.max(week.longestHoldMs, this.heldMs);
      if (held && this.heldMs >= plan.holdMs) {
        week.holdReachedMs ??= scene.timeMs;
        Object.assign(memory, { lastHoldMs: scene.timeMs, waitedMs: 0, unseenMs: 0, peakC: null });
      }
    }
    this.lastC = temperatureC;
    this.lastSeenMs = scene.monotonicMs;
  }

  private missed({ targetC, holdMs }: Disinfection): Finding {
    const { waitedMs, unseenMs, peakC } = this.scene.memory.hotWater;
    const gapsMatter = unseenMs >= Math.max(holdMs, HOUR_MS);
    return {
      kind: 'disinfection-missed',
      facts: {
        about: 'no-hold-seen',
        targetC,
        holdMs,
        waitedMs,
        peakC: peakC ?? undefined,
        unseenMs: gapsMatter ? unseenMs : undefined,
      },
      evidence: {
        quantity: 'temperature',
        unit: '°C',
        measured: peakC ?? undefined,
        expected: targetC,
        cause: (peakC ?? -Infinity) >= targetC ? 'too-short' : 'not-reached',
      },
    };
  }
}
