// What the site file says about the things that alarms are about.
import type { PointRef } from '../devices/model.js';
import { alarmSubjects, type AlarmKind } from '../readings/conditions.js';
import type { Role } from '../readings/roles.js';
import type { Site } from '../site/model.js';

/** Undefined when the site has no such subject. */
export function subjectName(site: Site, kind: AlarmKind, id: string): string | undefined {
  switch (alarmSubjects[kind]) {
    case 'circuit':
      return site.circuits.get(id)?.name;
    case 'zone':
      return site.zones.get(id)?.name;
    case 'device':
      return site.devices.has(id) ? id : undefined;
    case 'bus':
      return site.buses.has(id) ? id : undefined;
    case 'site':
      return id === site.id ? site.name : undefined;
  }
}

/** Without one of these roles, the diagnosis can never again say that the kind is absent. */
const neededRoles: Partial<Record<AlarmKind, Role[]>> = {
  'circuit-failed': ['current', 'power'],
  'supply-lost': ['voltage', 'current', 'power'],
  'stuck-on': ['current', 'power'],
  'heat-loss-high': ['temperature'],
  'disinfection-missed': ['temperature'],
  'current-low': ['current', 'power'],
  'current-high': ['current', 'power'],
  'ground-fault': ['leakage', 'trip'],
  'temperature-low': ['temperature'],
  'temperature-high': ['temperature'],
  'legionella-range': ['temperature'],
  'insulation-resistance-low': ['insulationResistance'],
  'controller-alarm': ['controllerAlarm'],
};

function polledDevices(site: Site): string[] {
  const points = [...site.circuits.values()].flatMap((circuit) =>
    Object.values<PointRef | undefined>(circuit.points),
  );
  return [...points, ...site.extraPoints].flatMap((point) => point?.device ?? []);
}

/** Gives a test of whether the site still has the readings that could clear an alarm. */
export function stillMeasured(site: Site): (kind: AlarmKind, id: string) => boolean {
  const devices = new Set(polledDevices(site));
  const buses = new Set([...devices].map((id) => site.devices.get(id)?.bus));
  return (kind, id) => {
    if (kind === 'device-offline') return devices.has(id);
    if (kind === 'bus-offline') return buses.has(id);
    if (kind === 'reserve-active') return site.zones.get(id)?.reserve !== undefined;
    return neededRoles[kind]?.some((role) => site.circuits.get(id)?.points[role]) ?? true;
  };
}
