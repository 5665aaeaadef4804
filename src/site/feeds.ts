// Circuits that name the same point of a meter share a feed.
import { pointName, pointsOf } from '../devices/model.js';
import type { Circuit } from './model.js';

const meteredRoles = ['current', 'power', 'energy'] as const;
type MeteredRole = (typeof meteredRoles)[number];

export interface SharedPoint {
  point: string;
  role: MeteredRole;
  /** In the site file's order. `part` is the line, for a circuit that lists three. */
  users: { circuit: Circuit; part: number | undefined }[];
}

type SharedPoints = ReadonlyMap<string, SharedPoint>;

function keysOf({ points }: Circuit, role: MeteredRole): string[] {
  const binding = points[role];
  return binding ? pointsOf(binding).map((ref) => `${role} ${pointName(ref)}`) : [];
}

/** Currents come first, then powers, then counters. */
export function sharedPoints(circuits: Iterable<Circuit>): SharedPoints {
  const all = [...circuits];
  const found = new Map<string, SharedPoint>();
  for (const role of meteredRoles) {
    for (const circuit of all) {
      for (const [index, key] of keysOf(circuit, role).entries()) {
        const entry = found.get(key) ?? { point: key.slice(role.length + 1), role, users: [] };
        entry.users.push({ circuit, part: circuit.points[role]?.parts && index });
        found.set(key, entry);
      }
    }
  }
  return new Map([...found].filter(([, { users }]) => users.length > 1));
}

/** The role by which a circuit's load is judged: a point of its own rather than a shared one. */
export function meterRole(circuit: Circuit, shared: SharedPoints): 'current' | 'power' | undefined {
  const named = (['current', 'power'] as const).filter((role) => circuit.points[role]);
  return named.find((role) => !keysOf(circuit, role).some((key) => shared.has(key))) ?? named[0];
}

/** Tells each circuit that is judged by a shared point who is on it. */
export function joinFeeds(circuits: ReadonlyMap<string, Circuit>): void {
  const shared = sharedPoints(circuits.values());
  const idsOn = new Map(
    [...shared].map(([key, { users }]) => [key, users.map(({ circuit }) => circuit.id)]),
  );
  for (const circuit of circuits.values()) {
    const role = meterRole(circuit, shared);
    const [first, ...more] = role
      ? keysOf(circuit, role).flatMap((key) => (idsOn.has(key) ? [idsOn.get(key) ?? []] : []))
      : [];
    circuit.feed = first && more.length > 0 ? [...new Set([first, ...more].flat())] : first;
  }
}
