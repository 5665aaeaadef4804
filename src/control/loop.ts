// The state of one switched circuit. Decisions change it in place, so a poll allocates nothing.
import type { Readings } from '../readings/poll.js';
import type { Instant } from '../time/clock.js';
import type { UnitSystem } from '../units/format.js';
import type { ControlReason, DisinfectionResult, SelfTestResult } from './model.js';
import type { Plan } from './plan.js';
import { TestMeter } from './test-meter.js';

/** What outlasts a restart, as it is stored. Times are on the wall clock. */
export interface Kept {
  override?: { on: boolean; sinceMs: number; untilMs: number; by: string; comment: string };
  lockOut?: { sinceMs: number; by: string; comment: string };
  trip?: { sinceMs: number; message: string };
  /** The next scheduled self-test counts from here. */
  testedAtMs?: number;
  testRequestedBy?: string;
  /** Stands until the cable is seen heating properly. */
  testFailure?: SelfTestResult;
  /** Days are local, and count from 1970. */
  disinfection?: { settledDay: number; triedDay: number; misses: number };
  disinfectionRequest?: { sinceMs: number; by: string };
  /** Stands until a hold is reached. */
  disinfectionMiss?: DisinfectionResult;
  /** The plan's `place` when this was saved. */
  place?: string;
}

/** Something that a step has to tell. */
export type ControlEvent =
  | { type: 'self-test'; result: SelfTestResult }
  | { type: 'disinfection'; result: DisinfectionResult }
  | { type: 'tripped' | 'override-expired'; circuit: string; detail: string };

/** What all circuits share in one step. */
export interface Step extends Instant {
  /** What the site's clocks show, counted as if they showed UTC. */
  localMs: number;
  elapsedMs: number;
  sinceStartMs: number;
  units: UnitSystem;
  /** The flow does not carry decisions to the outputs. */
  stalled: boolean;
  /** The outputs do not follow the decisions, so reading them back tells nothing. */
  openLoop: boolean;
  /** How many more scheduled self-tests may begin. */
  freeTests: number;
  events: ControlEvent[];
}

/** A reading that outlasts a short gap. */
export interface Sensed {
  value: number | undefined;
  goodAtMs: number;
}

/** What a de-icing circuit knows beside its own temperature. */
export interface Weather {
  air: Sensed;
  moisture: Sensed;
  wetAtMs: number;
  isTooCold: boolean;
}

export interface TestRun {
  requestedBy: string | null;
  beganAtMs: number;
  /** When the output was first read back as on. */
  closedAt?: Instant;
}

export interface DisinfectionRun {
  requestedBy: string | null;
  began: Instant;
  day: number;
  /** By a person. */
  stopped: boolean;
  /** The step before was measured at temperature. */
  wasHot: boolean;
  heldMs: number;
  longestMs: number;
  peakC: number | null;
}

/** Writes of one state since the output was last seen to hold it. */
export interface WriteAttempts {
  on: boolean;
  count: number;
  pending: boolean;
  nextAtMs: number;
  problem: string | undefined;
}

/** All times named `…AtMs` are monotonic. */
export class Loop {
  /** It has had no say under this plan yet. */
  isNew = true;
  readings: Readings = {};
  readonly temperature: Sensed = { value: undefined, goodAtMs: -Infinity };
  /** The last good reading of its hottest sensor. */
  hottestC = -Infinity;
  /** The reading that the mode decides on. */
  readonly input: Sensed = { value: undefined, goodAtMs: -Infinity };
  readonly weather: Weather = {
    air: { value: undefined, goodAtMs: -Infinity },
    moisture: { value: undefined, goodAtMs: -Infinity },
    wetAtMs: -Infinity,
    isTooCold: false,
  };
  /** Whether the output lets the cable heat, as read. */
  output: boolean | null = null;
  /** As `output`; in an open loop, or where it cannot be read, what was last commanded. */
  energised: boolean | null = null;
  /** A state that was written and has not been read since. The relay may hold it all the same. */
  unconfirmed: boolean | undefined;
  attempts: WriteAttempts | undefined;

  /** The mode's own call for heat, with its hysteresis. */
  calling: boolean | undefined;
  targetC: number | null = null;
  inEconomy = false;
  tooHot = false;
  tooEarly = false;
  inputOnAtMs = -Infinity;
  cycleAtMs = -Infinity;
  heatedInCycleMs = 0;

  /** What the circuit asks for, before the site's stagger and current limit. */
  wanted: boolean | null = null;
  /** The decision. Null until the first. */
  on: boolean | null = null;
  /** As `on`, but off between the pulses of a soft start. */
  commanded: boolean | null = null;
  reason: ControlReason = 'starting';
  onAtMs = -Infinity;
  offAtMs = -Infinity;
  /** It has had its turn to start, and the output has yet to follow. */
  mayStart = false;
  /** It counts against the current limit. */
  drawing = false;
  softStart: { beganAtMs: number; owed: number } | undefined;

  overrideEndsAtMs: number | undefined;
  flowCommand: { on: boolean; endsAtMs: number } | undefined;
  readonly meter: TestMeter | undefined;
  test: TestRun | undefined;
  provenAtMs = -Infinity;
  disinfection: DisinfectionRun | undefined;

  kept: Readonly<Kept> = {};
  /** `kept` has changed since it was last saved. */
  unsaved = false;

  constructor(readonly plan: Plan) {
    this.meter = plan.selfTest && new TestMeter(plan.selfTest, plan.graceMs);
  }

  keep(changes: Kept): void {
    this.kept = { ...this.kept, ...changes };
    this.unsaved = true;
  }

  want(on: boolean | null, reason: ControlReason): void {
    this.isNew &&= on === null;
    this.wanted = on;
    this.reason = reason;
  }
}
