// Decides for all switched circuits of a site, one poll at a time. It does no I/O.
import type { LearnedLoad } from '../design/load.js';
import type { Readings, Sample } from '../readings/poll.js';
import type { Instant } from '../time/clock.js';
import { MINUTE_MS } from '../time/durations.js';
import { heldOff, wish } from './circuit.js';
import { LocalTime } from './local-time.js';
import { Loop, type ControlEvent, type Step } from './loop.js';
import type { Command } from './model.js';
import type { SitePlan } from './plan.js';
import { reservedCurrentA } from './reserved-current.js';
import { isTooEarly } from './senses.js';
import { coldestFirst, fitting, settle, Supply } from './supply.js';

export interface ControllerOptions {
  /** The outputs will not follow the decisions, as in a dry run. */
  openLoop?: boolean;
  learnedLoad?: (circuit: string) => LearnedLoad | undefined;
}

export interface Decisions {
  commands: Command[];
  events: ControlEvent[];
}

const NO_READINGS: Readings = Object.freeze({});
const CIRCUITS_PER_RUNNING_TEST = 50;

/** An output of unknown state gets its command. One that is out of reach waits until it is back. */
function needsCommand(loop: Loop, { openLoop }: Step): boolean {
  const { commanded, energised, unconfirmed } = loop;
  if (loop.wanted === null || commanded === null || energised === null) return false;
  const isUnknown = unconfirmed !== undefined || (loop.output === null && !openLoop);
  return isUnknown || commanded !== energised;
}

export class Controller {
  readonly loops = new Map<string, Loop>();
  readonly localTime: LocalTime;
  private readonly all: Loop[];
  private readonly hasSharedMeters: boolean;
  private readonly supply: Supply;
  private readonly openLoop: boolean;
  private readonly learnedLoad: ControllerOptions['learnedLoad'];
  private loadsAtMs = -Infinity;
  private firstAtMs: number | undefined;
  private latestAtMs: number | undefined;

  constructor(
    readonly site: SitePlan,
    { openLoop = false, learnedLoad }: ControllerOptions = {},
  ) {
    for (const plan of site.plans) this.loops.set(plan.id, new Loop(plan));
    this.all = [...this.loops.values()];
    this.hasSharedMeters = this.all.some(({ plan }) => plan.selfTest?.others.length);
    this.localTime = new LocalTime(site.timezone);
    this.supply = new Supply(site);
    this.openLoop = openLoop;
    this.learnedLoad = learnedLoad;
  }

  /** With `stalled`, every circuit falls back as if its sensor were lost. */
  step(samples: readonly Sample[], now: Instant, stalled = false): Decisions {
    const step = this.stepAt(now, stalled);
    this.takeUpLoads(now);
    for (const loop of this.all) {
      loop.readings = NO_READINGS;
      if (loop.test) step.freeTests--;
    }
    for (const { circuit, readings } of samples) {
      const loop = this.loops.get(circuit);
      if (loop) loop.readings = readings;
    }
    const readingsOf = this.hasSharedMeters
      ? new Map(samples.map((one) => [one.circuit, one.readings]))
      : undefined;
    for (const loop of this.all) {
      if (readingsOf) this.followMeter(loop, readingsOf, step);
      wish(loop, step);
    }
    this.supply.share(this.all, step);

    const commands: Command[] = [];
    for (const loop of this.all) {
      settle(loop, step);
      if (!needsCommand(loop, step)) continue;
      commands.push({ circuit: loop.plan.id, on: loop.commanded === true, reason: loop.reason });
    }
    return { commands, events: step.events };
  }

  /** The states to leave behind when nobody decides any more. Those that switch off come first. */
  stop(now: Instant, isReleased: (loop: Loop) => boolean): Command[] {
    const localMs = this.localTime.at(now.timeMs);
    // A new site file may have brought a date that no poll has seen.
    for (const loop of this.all) loop.tooEarly = isTooEarly(loop, localMs);
    const staysOn = (loop: Loop): boolean => {
      const { onStop } = loop.plan;
      const heats = loop.commanded ?? loop.output === true;
      const isKept = onStop === 'keep' && heats && !loop.test && !loop.disinfection;
      return !heldOff(loop) && (onStop === 'on' || isKept);
    };
    const released = this.all.filter(isReleased);
    const takenA = this.all
      .filter((loop) => loop.drawing && !isReleased(loop))
      .reduce((sum, { plan }) => sum + plan.currentA, 0);
    const asking = coldestFirst(released.filter(staysOn), now.monotonicMs);
    const served = fitting(asking, this.site.currentLimitA, takenA);
    for (const loop of released) loop.commanded = served.has(loop);
    return [...released.filter((loop) => !loop.commanded), ...served].map((loop) => ({
      circuit: loop.plan.id,
      on: loop.commanded === true,
    }));
  }

  private followMeter(loop: Loop, readingsOf: ReadonlyMap<string, Readings>, step: Step): void {
    const isOff = loop.output === false && !loop.commanded;
    loop.meter?.follow(
      { readings: loop.readings, isOff },
      (id) => ({ readings: readingsOf.get(id), isTested: this.loops.get(id)?.test !== undefined }),
      step.monotonicMs,
    );
  }

  private takeUpLoads({ monotonicMs }: Instant): void {
    if (!this.learnedLoad || Math.abs(monotonicMs - this.loadsAtMs) < MINUTE_MS) return;
    this.loadsAtMs = monotonicMs;
    const isLimited = Number.isFinite(this.site.currentLimitA);
    for (const { plan } of this.all) {
      const learned = this.learnedLoad(plan.id);
      if (plan.selfTest) plan.selfTest.learned = learned;
      if (isLimited && plan.supplied) plan.currentA = reservedCurrentA(plan.supplied, learned);
    }
  }

  private stepAt({ timeMs, monotonicMs }: Instant, stalled: boolean): Step {
    const elapsedMs = monotonicMs - (this.latestAtMs ?? monotonicMs);
    this.latestAtMs = monotonicMs;
    this.firstAtMs ??= monotonicMs;
    return {
      timeMs,
      monotonicMs,
      localMs: this.localTime.at(timeMs),
      elapsedMs,
      sinceStartMs: monotonicMs - this.firstAtMs,
      units: this.site.units,
      stalled,
      openLoop: this.openLoop,
      freeTests: Math.ceil(this.all.length / CIRCUITS_PER_RUNNING_TEST),
      events: [],
    };
  }
}
