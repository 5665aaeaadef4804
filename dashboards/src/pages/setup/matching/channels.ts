// The devices' points as things to match circuits to, and which of them follow a switch.
import type { ProbedDevice, ProbedPoint, Role } from '../../../api/types.js';
import { roleUnits } from '../../../../../src/readings/roles.js';

/** By `device.point`. */
export type Channels = ReadonlyMap<string, ProbedPoint>;

export interface Movement {
  /** Its value before the switch was touched. */
  before: number;
  /** The value furthest from that, once it has clearly moved. */
  moved?: number;
  /** It came back too. A thermostat that happens to switch meanwhile seldom does both. */
  returned: boolean;
}

/** Assumed: more than a meter's noise, and less than the shortest cable draws. */
const LEAST_STEP: Partial<Record<string, number>> = { A: 0.08, W: 18 };
/** Assumed: more than the mains and a warming cable move a load while somebody walks to the panel. */
const LEAST_SHARE = 0.1;

export function channelsOf(devices: readonly ProbedDevice[]): Channels {
  return new Map(
    devices.flatMap(({ id, points }) =>
      points.map((point) => [`${id}.${point.id}`, point] as const),
    ),
  );
}

export function suits(role: Role, { id, unit }: ProbedPoint): boolean {
  if (id.startsWith('leakage')) return role === 'leakage';
  return unit === roleUnits[role];
}

/** The same channel's other quantity: `meter.power-l2` for `meter.current-l2`. */
export function sibling(name: string, role: Role, channels: Channels): string | undefined {
  const other = name.replace(/\.(current|power)(?=[^.]*$)/, `.${role}`);
  return other !== name && channels.has(other) ? other : undefined;
}

/** The role in which a channel shows a switch. A power says nothing new beside its current. */
export function switchedRole(name: string, channels: Channels): Role | undefined {
  const point = channels.get(name);
  if (!point) return undefined;
  if (suits('current', point)) return 'current';
  if (point.table === 'discrete' || point.table === 'coil') return 'demand';
  const isTotal = channels.has(`${name}-l1`);
  return suits('power', point) && !isTotal && !sibling(name, 'current', channels)
    ? 'power'
    : undefined;
}

/** Takes in a new reading. A channel without a value stays as it was. */
export function follow(
  last: ReadonlyMap<string, Movement>,
  channels: Channels,
): Map<string, Movement> {
  const next = new Map(last);
  for (const [name, { value, unit }] of channels) {
    if (value === null || !switchedRole(name, channels)) continue;
    const { before, moved } = last.get(name) ?? { before: value };
    const step = Math.abs(value - before);
    const isAway = step >= Math.max(LEAST_STEP[unit ?? ''] ?? 1, LEAST_SHARE * Math.abs(before));
    const isFurther = isAway && step > Math.abs((moved ?? before) - before);
    next.set(name, {
      before,
      moved: isFurther ? value : moved,
      returned: moved !== undefined && !isAway,
    });
  }
  return next;
}
