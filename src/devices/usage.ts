import type { Role } from '../readings/roles.js';
import { pointsOf, type Binding, type Bus, type Device, type PointRef } from './model.js';

/** As much of a site as the field bus needs. */
export interface PolledSite {
  buses: ReadonlyMap<string, Bus>;
  devices: ReadonlyMap<string, Device>;
  pollMs: number;
  circuits: ReadonlyMap<string, { id: string; points: Partial<Record<Role, Binding>> }>;
  extraPoints: readonly PointRef[];
}

export interface PointUse {
  /** Null for an output of the site itself. */
  circuit: string | null;
  role: Role;
}

/** Every point of a circuit, with its role and, in a list, its place. */
export function bindings(
  points: Partial<Record<Role, Binding>>,
): [role: Role, ref: PointRef, part: number | undefined][] {
  const entries = Object.entries(points) as [Role, Binding | undefined][];
  return entries.flatMap(([role, binding]) =>
    (binding ? pointsOf(binding) : []).map((ref, index): [Role, PointRef, number | undefined] => [
      role,
      ref,
      binding?.parts && index,
    ]),
  );
}

/** What each point is used for, by device id and then by point name. */
export function pointUses(site: PolledSite): Map<string, Map<string, PointUse[]>> {
  const uses = new Map<string, Map<string, PointUse[]>>();
  const add = ({ device, point }: PointRef, use: PointUse): void => {
    const ofDevice = uses.get(device) ?? new Map<string, PointUse[]>();
    const ofPoint = ofDevice.get(point) ?? [];
    ofPoint.push(use);
    uses.set(device, ofDevice.set(point, ofPoint));
  };
  for (const { id, points } of site.circuits.values()) {
    for (const [role, ref] of bindings(points)) add(ref, { circuit: id, role });
  }
  for (const ref of site.extraPoints) add(ref, { circuit: null, role: 'output' });
  return uses;
}
