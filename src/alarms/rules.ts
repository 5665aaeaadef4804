// How the site file changes the defaults of a kind of alarm.
import { kindDescriptions, type AlarmKind, type Priority } from '../readings/alarm-kinds.js';
import type { Site } from '../site/model.js';

export interface KindRule {
  /** Set when the site file fixes the priority, whatever the condition asks for. */
  fixedPriority: Priority | undefined;
  onDelayMs: number;
  offDelayMs: number;
  /** Whether each delay is the kind's own. Only those are stretched, as for a chattering alarm. */
  defaultOnDelay: boolean;
  defaultOffDelay: boolean;
  /** Undefined leaves it to the diagnosis. */
  deadband: number | undefined;
  suppress: boolean;
}

/** The circuit's settings come before the site's, and a kind's own keys before `delay`. */
export function ruleFor(site: Site, subject: string, kind: AlarmKind): KindRule {
  const { subject: subjectType, delays } = kindDescriptions[kind];
  const circuit = subjectType === 'circuit' ? site.circuits.get(subject) : undefined;
  const own = circuit?.alarms.kinds[kind];
  const shared = site.alarms.kinds[kind];
  const written = (key: 'onDelayMs' | 'offDelayMs'): number | undefined =>
    delays ? (own?.[key] ?? circuit?.alarms.delayMs ?? shared?.[key] ?? site.alarms.delayMs) : 0;
  return {
    fixedPriority: own?.priority ?? shared?.priority,
    onDelayMs: written('onDelayMs') ?? delays?.onMs ?? 0,
    offDelayMs: written('offDelayMs') ?? delays?.offMs ?? 0,
    defaultOnDelay: written('onDelayMs') === undefined,
    defaultOffDelay: written('offDelayMs') === undefined,
    deadband: own?.deadband ?? shared?.deadband,
    suppress: own?.suppress ?? shared?.suppress ?? false,
  };
}
