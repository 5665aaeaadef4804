// What control tells the rest of the service.
import type { ControlMode } from '../site/sections/control.js';
import type { Instant } from '../time/clock.js';

export const LOCK_OUT_WARNING =
  'A lock-out is no electrical isolation. Before any work, switch off and lock the breaker, and prove the circuit dead.';

export const UNSAVED_WARNING =
  'The last order or trip is in force, but not saved: the disk refuses it. A restart may undo it.';

export const SCALDING_WARNING =
  'During and after a disinfection, the water can scald. Every outlet needs a mixing valve, or must be out of use.';

/** Why an output is on or off. */
export type ControlReason =
  | 'starting'
  | 'tripped'
  | 'locked-out'
  | 'not-before'
  | 'high-limit'
  | 'manual-on'
  | 'manual-off'
  | 'flow-on'
  | 'flow-off'
  | 'self-test'
  | 'sensor-lost'
  | 'flow-stalled'
  | 'below-setpoint'
  | 'at-setpoint'
  | 'cold-air'
  | 'mild-air'
  | 'duty-cycle'
  | 'off-period'
  | 'economy'
  | 'disinfection'
  | 'soft-start'
  | 'always-on'
  | 'input-on'
  | 'input-off'
  | 'run-on'
  | 'cold-and-wet'
  | 'icing-weather'
  | 'after-run'
  | 'dry'
  | 'too-warm-for-ice'
  | 'too-cold-to-melt'
  | 'moisture-lost'
  | 'temperature-lost'
  | 'min-on'
  | 'min-off'
  | 'staggered'
  | 'load-shed';

/** What control is doing to a circuit. The object is reused: read it, and do not keep it. */
export interface ControlActivity {
  /** Whether heat is commanded, whichever way the contactor works. Null if nothing is. */
  commanded: boolean | null;
  /** Whether the output has been read back in the commanded state. */
  confirmed: boolean;
  reason: ControlReason | null;
  selfTest: boolean;
  tripped: boolean;
  /** By a person, or by the `notBefore` date. */
  lockedOut: boolean;
  /** By a person, or by a command from a flow. */
  override: 'on' | 'off' | null;
  /** It wants heat, and the site's current limit holds it back. */
  shed: boolean;
  /** The output is pulsed, so single readings of current mean little. */
  softStart: boolean;
  /** The daily off or economy period. */
  offPeriod: boolean;
  disinfecting: boolean;
  /** The temperature that is being held right now, if one is. */
  targetC: number | null;
}

export const watchedOnly: Readonly<ControlActivity> = Object.freeze({
  commanded: null,
  confirmed: false,
  reason: null,
  selfTest: false,
  tripped: false,
  lockedOut: false,
  override: null,
  shed: false,
  softStart: false,
  offPeriod: false,
  disinfecting: false,
  targetC: null,
});

/** `on` means heat, whichever way the contactor works. */
export interface Command {
  circuit: string;
  on: boolean;
  reason?: string;
}

/** The outputs that differ from what one poll's decisions want. Usually there are none. */
export interface CommandBatch extends Instant {
  commands: Command[];
}

/**
 * `confirmed` was read back. `unknown` went out without an answer. `dropped` was not sent, because
 * it is not what control wants now.
 */
export interface CommandResult extends Command {
  outcome: 'confirmed' | 'failed' | 'unknown' | 'dropped' | 'dry-run';
  problem?: string;
}

export interface SelfTestResult {
  circuit: string;
  time: string;
  /** `inconclusive` says nothing about the cable: the test was cut short or not measured. */
  outcome: 'passed' | 'failed' | 'inconclusive';
  message: string;
  /** In A. */
  current: number | null;
  expectedCurrent: number | null;
  /** Null for a scheduled test. */
  requestedBy: string | null;
}

/** One attempt. It speaks for the sensor's own spot on the pipe, and for nothing else. */
export interface DisinfectionResult {
  circuit: string;
  startedAt: string;
  /** When it ended. */
  time: string;
  outcome: 'reached' | 'missed';
  /** 1, or higher for a retry. */
  attempt: number;
  /** In °C. */
  target: number;
  peak: number | null;
  /** In seconds: the hold that was asked for, and the longest that was measured. */
  hold: number;
  held: number;
  requestedBy: string | null;
}

export interface ControlView {
  mode: Exclude<ControlMode, 'external'>;
  /** Whether heat is wanted. Null until the first decision. */
  on: boolean | null;
  /** Whether the output, as last read, lets the cable heat. Null when it cannot be read. */
  output: boolean | null;
  reason: ControlReason;
  /** The reason as a sentence. It holds no readings, so it changes rarely. */
  message: string;
  /** The temperature that is being held now, in °C: an economy period or a disinfection moves it. */
  target: number | null;
  dryRun: boolean;
  /** Why the output cannot be set, while that is so. */
  writeFault: string | null;
  /** Set while an order or a trip is in force that the store has not taken. */
  warning: string | null;
  /** Why each kind of heat that a person can ask for would be refused now, or null. */
  refusals: { manualOn: string | null; selfTest: string | null; disinfection: string | null };
  override: { on: boolean; until: string; by: string; comment: string } | null;
  /** `warning` says that this is no electrical isolation. Show it with the lock-out. */
  lockOut: { since: string; by: string; comment: string; warning: string } | null;
  trip: { since: string; message: string } | null;
  /** `available` is false where no reading could prove that the cable heats. */
  selfTest: {
    available: boolean;
    state: 'idle' | 'requested' | 'running';
    last: SelfTestResult | null;
  };
  /** `warning` is about scalding. */
  disinfection: {
    running: boolean;
    next: string | null;
    last: DisinfectionResult | null;
    warning: string;
  } | null;
}
