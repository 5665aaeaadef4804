// What the parts that judge a site hand to the alarms.
import type { Instant } from '../time/clock.js';

/** Every kind of alarm, and the type of thing that it is about. */
export const alarmSubjects = {
  'circuit-failed': 'circuit',
  'supply-lost': 'circuit',
  'current-low': 'circuit',
  'current-high': 'circuit',
  'stuck-on': 'circuit',
  'output-fault': 'circuit',
  'ground-fault': 'circuit',
  'temperature-low': 'circuit',
  'temperature-high': 'circuit',
  'sensor-fault': 'circuit',
  'heat-loss-high': 'circuit',
  'insulation-resistance-low': 'circuit',
  'insulation-resistance-drift': 'circuit',
  'self-test-failed': 'circuit',
  'disinfection-missed': 'circuit',
  'legionella-range': 'circuit',
  'controller-alarm': 'circuit',
  'reserve-active': 'zone',
  'zone-unprotected': 'zone',
  'device-offline': 'device',
  'bus-offline': 'bus',
  'monitoring-stalled': 'site',
  'storage-fault': 'site',
  'notification-failed': 'site',
  'reload-failed': 'site',
} as const;

export type AlarmKind = keyof typeof alarmSubjects;
export type SubjectType = (typeof alarmSubjects)[AlarmKind];

export const alarmKinds = Object.keys(alarmSubjects) as AlarmKind[];

/** These take no delay: whoever reports one has done the waiting, and may not say it twice. */
export const verdictKinds: ReadonlySet<AlarmKind> = new Set([
  'insulation-resistance-drift',
  'self-test-failed',
  'disinfection-missed',
  'monitoring-stalled',
  'storage-fault',
  'notification-failed',
  'reload-failed',
]);

/** Most urgent first. */
export const priorities = ['critical', 'high', 'medium', 'low'] as const;
export type Priority = (typeof priorities)[number];

export function outranks(priority: Priority, other: Priority): boolean {
  return priorities.indexOf(priority) < priorities.indexOf(other);
}

/** The numbers behind a condition, in metric units. */
export interface Evidence {
  /** A role, such as `current`, or another quantity's name. */
  quantity?: string;
  unit?: string;
  measured?: number;
  expected?: number;
  limit?: number;
  /** Hours until the water reaches 0 °C. */
  timeToFreeze?: { min: number; max: number };
  /** A short code for the likely cause, such as `main-failed`. */
  cause?: string;
  /** The circuits that are affected, such as those that an offline device blinds. */
  circuits?: string[];
  /** The voltage point or meter of a dead supply. It is the same in the alarms of all its circuits. */
  supply?: string;
  /** The stages of the flow that polls, or some circuits, do not get through. */
  stages?: string[];
  /** The names of the flow's nodes that are at fault, or the types that are missing. */
  nodes?: string[];
}

/** Something that is wrong right now. It becomes an alarm when it outlasts its delay. */
export interface Condition {
  kind: AlarmKind;
  /** What is wrong, with the measured and expected values, in the site's units. */
  message: string;
  /** What a facility manager should do about it. */
  advice: string;
  /** Replaces the kind's usual priority. */
  priority?: Priority;
  evidence?: Evidence;
  /**
   * The kinds that may have told of an earlier form of this fault. Their alarms do not clear while
   * this is present, and end as `replaced` once it is an alarm itself.
   */
  replaces?: readonly AlarmKind[];
}

/** A kind in neither list is unknown at the moment, which neither raises nor clears its alarm. */
export interface Assessment {
  /** The id of a circuit, zone, device or bus, or of the site. */
  subject: string;
  present: readonly Condition[];
  /** The kinds that were seen not to be the case. */
  absent: readonly AlarmKind[];
}

export interface AssessmentBatch extends Instant {
  /** Who judged, such as `diagnosis`. One source's "absent" does not overrule another's "present". */
  source: string;
  /** The batch is a verdict that will not be repeated, so it raises and clears without a delay. */
  immediate?: boolean;
  assessments: Assessment[];
}
