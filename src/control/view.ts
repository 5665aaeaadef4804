// A circuit's control as diagnosis and the API see it.
import { isoTime } from '../time/durations.js';
import type { UnitSystem } from '../units/format.js';
import type { Loop } from './loop.js';
import {
  LOCK_OUT_WARNING,
  SCALDING_WARNING,
  UNSAVED_WARNING,
  type ControlActivity,
  type ControlReason,
  type ControlView,
  type DisinfectionResult,
  type SelfTestResult,
} from './model.js';
import { heatObstacle, refusalOf } from './orders.js';
import { explain } from './reasons.js';

/** What the view needs beyond the loop itself. */
export interface ViewFacts {
  units: UnitSystem;
  dryRun: boolean;
  writeFault: string | null;
  isUnsaved: boolean;
  lastSelfTest: SelfTestResult | null;
  lastDisinfection: DisinfectionResult | null;
  nextDisinfection: string | null;
}

const HOLDS: readonly ControlReason[] = ['tripped', 'locked-out', 'manual-off', 'not-before'];

/** In a dry run, something else switches the circuit. */
export function isHeldOff({ reason, dryRun }: ControlView): boolean {
  return !dryRun && HOLDS.includes(reason);
}

export function fillActivity(activity: ControlActivity, loop: Loop): ControlActivity {
  const { kept, commanded, reason } = loop;
  const ordered = kept.override?.on ?? loop.flowCommand?.on;
  activity.commanded = commanded;
  activity.confirmed = commanded !== null && commanded === loop.output;
  activity.reason = reason;
  activity.selfTest = reason === 'self-test';
  activity.tripped = kept.trip !== undefined;
  activity.lockedOut = kept.lockOut !== undefined || loop.tooEarly;
  activity.override = ordered === undefined ? null : ordered ? 'on' : 'off';
  activity.shed = reason === 'load-shed' && !loop.test;
  activity.softStart = loop.softStart !== undefined;
  activity.offPeriod = loop.inEconomy;
  activity.disinfecting = loop.disinfection !== undefined;
  activity.targetC = loop.targetC;
  return activity;
}

function selfTestState({ test, kept, on }: Loop): ControlView['selfTest']['state'] {
  if (test && on) return 'running';
  return test || kept.testRequestedBy !== undefined ? 'requested' : 'idle';
}

export function viewOf(loop: Loop, facts: ViewFacts): ControlView {
  const { plan, on, reason } = loop;
  const { override, lockOut, trip, disinfectionRequest } = loop.kept;
  return {
    mode: plan.mode,
    on,
    output: loop.output,
    reason,
    message: explain(reason, on, plan, facts.units),
    target: loop.targetC,
    dryRun: facts.dryRun,
    writeFault: facts.writeFault,
    warning: facts.isUnsaved ? UNSAVED_WARNING : null,
    refusals: {
      manualOn: refusalOf(loop, heatObstacle(loop, 'manual-on'), facts.units),
      selfTest: refusalOf(loop, heatObstacle(loop, 'self-test'), facts.units),
      disinfection: refusalOf(loop, heatObstacle(loop, 'disinfection'), facts.units),
    },
    override: override
      ? {
          on: override.on,
          until: isoTime(override.untilMs),
          by: override.by,
          comment: override.comment,
        }
      : null,
    lockOut: lockOut
      ? {
          since: isoTime(lockOut.sinceMs),
          by: lockOut.by,
          comment: lockOut.comment,
          warning: LOCK_OUT_WARNING,
        }
      : null,
    trip: trip ? { since: isoTime(trip.sinceMs), message: trip.message } : null,
    selfTest: {
      available: plan.selfTest !== undefined && !facts.dryRun,
      state: selfTestState(loop),
      last: facts.lastSelfTest,
    },
    disinfection: plan.disinfection
      ? {
          running: loop.disinfection ? !loop.disinfection.stopped : Boolean(disinfectionRequest),
          next: facts.nextDisinfection,
          last: facts.lastDisinfection,
          warning: SCALDING_WARNING,
        }
      : null,
  };
}
