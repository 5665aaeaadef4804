// What the diagnosis tells the API and the reports. Values are metric, and times ISO 8601.
import type { Technology } from '../design/catalogue/cable-type.js';
import type { LoadSource, Paperwork } from '../design/index.js';
import type { Answer } from '../findings/question.js';
import type { Role } from '../readings/roles.js';

export interface Band {
  min: number;
  value: number;
  max: number;
}

/** What the circuit should draw while it heats, at the present voltage and temperature. */
export interface ExpectedLoad {
  current: Band;
  power: Band;
  basis: 'design' | 'baseline';
}

/** Hours until the water reaches 0 °C. */
export interface TimeToFreeze {
  min: number;
  /** At most 168, which stands for "a week or never". */
  max: number;
  /** A sentence. Show it with the figures. */
  assumptions: string;
}

/** `main-recovering`: it was without heat, and is warming the floor again. */
export type ReserveCause =
  'main-failed' | 'main-recovering' | 'main-weak' | 'main-idle' | 'unknown';

export interface ReserveView {
  /** `active` lasts through the reserve's thermostat cycles. `unproven` has not heated for long. */
  state: 'standby' | 'active' | 'failed' | 'held-off' | 'unproven';
  /** Why it is active. */
  cause: ReserveCause | null;
  lastProvenAt: string | null;
}

/** Part of every circuit in the API. Its figures are rounded, so that they change seldom. */
export interface DiagnosisView {
  /** When the circuit was last seen heating properly, to the minute. */
  lastProvenAt: string | null;
  /** Null without a current or power point, and while nothing says what it should draw. */
  expected: ExpectedLoad | null;
  /** Set while a frost pipe has no heat and the air can freeze it. */
  timeToFreeze: TimeToFreeze | null;
  /** Set on both circuits of a floor that has a reserve. */
  reserve: ReserveView | null;
}

/** The latest reading while the circuit heated, inrush left out, whether it was right or not. */
export interface HeatingRecord {
  time: string;
  /** Worked out from the power on a power-only meter. */
  current: number;
  expectedCurrent: Band;
  voltage: number | null;
  temperature: number | null;
  verdict: 'normal' | 'low' | 'high';
}

export interface BaselineView {
  /** A `provisional` baseline is in use, and still being refined. */
  state: 'learning' | 'provisional' | 'learned';
  /** From 0 to 1. */
  progress: number;
  /** What the healthy circuit draws, over what its paperwork predicts. Null without either. */
  ratio: number | null;
  learnedAt: string | null;
  resetAt: string | null;
  resetBy: string | null;
}

/** What the circuit's current is held against. */
export interface LoadView {
  /** `learned` also while it is still being learned. */
  source: LoadSource;
  /** What the site file gives. */
  paperwork: Paperwork;
  /** Null until it is known. */
  technology: Technology | null;
  /** In each line, at the design voltage. Null while nothing says. */
  current: number | null;
  /** Set once a learned load is in use. Damage from before then does not show. */
  learnedAt: string | null;
  /** Set if the readings have disagreed with the paperwork from the start. */
  question: { answer: Answer | null; by: string | null; at: string | null } | null;
}

export interface HeatLossView {
  state: 'learning' | 'normal' | 'high';
  /** In W/(m·K): by design, with no safety factor; in its first cold days; and lately. */
  design: number | null;
  reference: number | null;
  measured: number | null;
  /** The fit of each cold day, oldest first, for up to 60 days. `difference` is pipe less air. */
  days: { time: string; value: number; difference: number }[];
  /** The coldest air in which the cable holds the setpoint, and in which it holds 0 °C. */
  coldestAmbient: number | null;
  freezingAmbient: number | null;
  /** Whether those two rest on the measured loss or on the design's. */
  basis: 'measured' | 'design';
}

export interface Counters {
  since: string | null;
  runHours: number;
  switchCycles: number;
  /** In kWh. Null when nothing measures it. */
  energy: number | null;
  energySource: 'meter' | 'power' | 'current' | null;
}

/** From Monday to Monday in the site's time zone. It speaks for the sensor's own spot. */
export interface HotWaterWeek {
  circuit: string;
  start: string;
  end: string;
  /** Hours with a good temperature. The rest of the week is a gap. */
  observedHours: number;
  /** Hours from 20 to 45 °C: in all, and the longest stretch. */
  growthHours: number;
  longestGrowthHours: number;
  minTemperature: number | null;
  meanTemperature: number | null;
  maxTemperature: number | null;
  /** Null without a disinfection temperature. */
  disinfection: {
    target: number;
    /** In seconds: the hold that is asked for, and the longest that was measured. */
    hold: number;
    held: number;
    /** Null if no hold was reached in this week, or not yet. */
    reachedAt: string | null;
  } | null;
}

/** When another controller lets the water cool, in local time. Its hours count like any others. */
export interface SetBackView {
  source: 'declared' | 'learned';
  from: string;
  to: string;
  /** In °C, in the latest night. */
  lowest: number | null;
}

export interface HotWaterView {
  setBack: SetBackView | null;
  lastHoldAt: string | null;
  /** Newest first, the running week included. */
  weeks: HotWaterWeek[];
}

/** Whether one fault can be seen with the circuit's points. */
export interface Coverage {
  /** A stable code, such as `open-cable`. */
  fault: string;
  label: string;
  seen: 'yes' | 'partly' | 'no';
  /** The points that would close the gap. */
  needs: Role[];
  /** What is missed, and what would help. Null when `seen` is `yes`. */
  note: string | null;
}

/** What is remembered of a circuit. It can be read from the store without a running service. */
export interface CircuitRecord {
  circuit: string;
  lastProvenAt: string | null;
  lastHeating: HeatingRecord | null;
  load: LoadView;
  /** Null without a current or power point. */
  baseline: BaselineView | null;
  /** Null unless the circuit heats a water pipe of known length. */
  heatLoss: HeatLossView | null;
  counters: Counters;
  coverage: Coverage[];
}

/** The answer of `GET /api/v1/circuits/:id/diagnosis`. */
export interface CircuitDiagnosis extends CircuitRecord, DiagnosisView {
  hotWater: HotWaterView | null;
}
