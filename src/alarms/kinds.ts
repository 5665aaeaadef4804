// The defaults of each kind of alarm, and how the site file changes them.
import {
  alarmSubjects,
  verdictKinds,
  type AlarmKind,
  type Priority,
} from '../readings/conditions.js';
import type { Site } from '../site/model.js';
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../time/durations.js';

export interface KindDefaults {
  title: string;
  priority: Priority;
  onDelayMs: number;
  offDelayMs: number;
}

function lasting(title: string, priority: Priority, onMs: number, offMs: number): KindDefaults {
  return { title, priority, onDelayMs: onMs, offDelayMs: offMs };
}

function verdict(title: string, priority: Priority): KindDefaults {
  return lasting(title, priority, 0, 0);
}

const seconds = (count: number): number => count * SECOND_MS;
const minutes = (count: number): number => count * MINUTE_MS;

/** The 15 min for temperatures is the Raychem NGC-30's default. The rest are assumptions. */
export const kindDefaults: Record<AlarmKind, KindDefaults> = {
  'circuit-failed': lasting('Circuit failed', 'high', minutes(1), seconds(30)),
  'supply-lost': lasting('Supply lost', 'high', minutes(1), seconds(30)),
  'current-low': lasting('Current low', 'medium', minutes(5), minutes(2)),
  'current-high': lasting('Current high', 'medium', minutes(5), minutes(2)),
  'stuck-on': lasting('Stuck on', 'medium', minutes(5), minutes(1)),
  'output-fault': lasting('Output fault', 'high', seconds(30), minutes(1)),
  'ground-fault': lasting('Ground fault', 'high', seconds(10), minutes(1)),
  'temperature-low': lasting('Temperature low', 'high', minutes(15), minutes(5)),
  'temperature-high': lasting('Temperature high', 'medium', minutes(15), minutes(5)),
  'sensor-fault': lasting('Sensor fault', 'medium', minutes(2), minutes(5)),
  'heat-loss-high': lasting('Heat loss high', 'low', HOUR_MS, HOUR_MS),
  'insulation-resistance-low': lasting(
    'Insulation resistance low',
    'high',
    minutes(5),
    minutes(15),
  ),
  'insulation-resistance-drift': verdict('Insulation resistance falling', 'low'),
  'self-test-failed': verdict('Self-test failed', 'high'),
  'disinfection-missed': verdict('Disinfection missed', 'medium'),
  'legionella-range': lasting('Water in the Legionella range', 'medium', minutes(15), minutes(5)),
  'controller-alarm': lasting('Controller alarm', 'medium', seconds(30), seconds(30)),
  'reserve-active': lasting('Reserve active', 'high', minutes(1), minutes(5)),
  'zone-unprotected': lasting('Zone unprotected', 'critical', minutes(1), minutes(1)),
  'device-offline': lasting('Device offline', 'high', minutes(2), minutes(1)),
  'bus-offline': lasting('Bus offline', 'high', minutes(2), minutes(1)),
  'monitoring-stalled': verdict('Monitoring stalled', 'critical'),
  'storage-fault': verdict('Storage fault', 'high'),
  'notification-failed': verdict('Notification failed', 'high'),
  'reload-failed': verdict('Reload failed', 'low'),
};

export interface KindRule {
  /** Set when the site file fixes the priority, whatever the condition asks for. */
  fixedPriority: Priority | undefined;
  onDelayMs: number;
  offDelayMs: number;
  /** Whether the off-delay is the kind's own, which a chattering alarm may stretch. */
  defaultOffDelay: boolean;
  /** Undefined leaves it to the diagnosis. */
  deadband: number | undefined;
  suppress: boolean;
}

/** The circuit's settings come before the site's, and a kind's own keys before `delay`. */
export function ruleFor(site: Site, subject: string, kind: AlarmKind): KindRule {
  const circuit = alarmSubjects[kind] === 'circuit' ? site.circuits.get(subject) : undefined;
  const own = circuit?.alarms.kinds[kind];
  const shared = site.alarms.kinds[kind];
  const written = (key: 'onDelayMs' | 'offDelayMs'): number | undefined =>
    verdictKinds.has(kind)
      ? 0
      : (own?.[key] ?? circuit?.alarms.delayMs ?? shared?.[key] ?? site.alarms.delayMs);
  const defaults = kindDefaults[kind];
  return {
    fixedPriority: own?.priority ?? shared?.priority,
    onDelayMs: written('onDelayMs') ?? defaults.onDelayMs,
    offDelayMs: written('offDelayMs') ?? defaults.offDelayMs,
    defaultOffDelay: written('offDelayMs') === undefined,
    deadband: own?.deadband ?? shared?.deadband,
    suppress: own?.suppress ?? shared?.suppress ?? false,
  };
}
