// Which points a site uses, and the poll that their latest values make.
import { pointName, type PointDefinition, type PointRef } from '../devices/model.js';
import { roleConverter, type RoleConverter } from '../devices/role-value.js';
import { bindings, type PolledSite } from '../devices/usage.js';
import { groupBy } from '../lists/group-by.js';
import { combined } from '../readings/parts.js';
import type { Poll, Reading, Readings } from '../readings/poll.js';
import type { Role } from '../readings/roles.js';
import type { Clock, Instant } from '../time/clock.js';
import { BusReader, type Member } from './bus-reader.js';
import type { AgeLimits, PointSource } from './point-source.js';

/** A point in one role. Circuits that share it, as they do a voltage, share its reading. */
interface Tap {
  role: Role;
  source: PointSource;
  toRole: RoleConverter;
  ages: AgeLimits;
  isShared: boolean;
}

export interface Placement extends Member {
  busReader: BusReader;
}

export class SiteReader {
  /** Only buses with a point in use. */
  readonly busReaders = new Map<string, BusReader>();
  /** Only devices with a point in use. */
  readonly placements = new Map<string, Placement>();

  /** Only needed while the circuits are wired up. */
  private readonly taps = new Map<string, Tap>();
  private readonly converters = new Map<PointDefinition, Partial<Record<Role, RoleConverter>>>();
  private readonly circuits: { id: string; taps: Tap[]; lists: [Role, Tap[]][] }[] = [];
  private readonly outputs = new Set<PointSource>();

  constructor(
    private readonly site: PolledSite,
    private readonly clock: Clock,
  ) {
    for (const { id, points } of site.circuits.values()) {
      const all = bindings(points).map(([role, ref]) => this.tap(ref, role));
      const isListed = ({ role }: Tap): boolean => points[role]?.parts !== undefined;
      const lists = [...groupBy(all.filter(isListed), ({ role }) => role)];
      this.circuits.push({ id, taps: all.filter((tap) => !isListed(tap)), lists });
      if (points.output) this.outputs.add(this.watch(points.output).source);
    }
    for (const ref of site.extraPoints) this.outputs.add(this.watch(ref).source);
    this.taps.clear();
  }

  /** The point, if the site names it as an output. */
  output(ref: PointRef): PointSource | undefined {
    const source = this.placements.get(ref.device)?.reader.sources.get(ref.point);
    return source && this.outputs.has(source) ? source : undefined;
  }

  poll(now: Instant): Poll {
    const shared = new Map<Tap, Reading>();
    const read = (tap: Tap): Reading => {
      const known = tap.isShared ? shared.get(tap) : undefined;
      const reading = known ?? tap.source.reading(tap.toRole, now, tap.ages);
      if (tap.isShared && !known) shared.set(tap, reading);
      return reading;
    };
    const samples = this.circuits.map(({ id, taps, lists }) => {
      const readings: Readings = {};
      for (const tap of taps) readings[tap.role] = read(tap);
      for (const [role, list] of lists) readings[role] = combined(role, list.map(read));
      return { circuit: id, readings };
    });
    const buses = Array.from(this.busReaders.values(), (reader) => reader.state);
    const devices = Array.from(this.placements.values(), (placed) =>
      placed.busReader.deviceState(placed),
    );
    return { timeMs: now.timeMs, monotonicMs: now.monotonicMs, samples, buses, devices };
  }

  private tap(ref: PointRef, role: Role): Tap {
    const key = `${pointName(ref)} ${role}`;
    const known = this.taps.get(key);
    if (known) return Object.assign(known, { isShared: true });
    const { source, ages } = this.watch(ref);
    const toRole = this.converter(source.point, role);
    const tap = { role, source, ages, toRole, isShared: false };
    this.taps.set(key, tap);
    return tap;
  }

  /** Devices of one kind share their points, and so need only one converter for each. */
  private converter(point: PointDefinition, role: Role): RoleConverter {
    const byRole = this.converters.get(point) ?? {};
    this.converters.set(point, byRole);
    return (byRole[role] ??= roleConverter(point, role));
  }

  private watch(ref: PointRef): { source: PointSource; ages: AgeLimits } {
    const placement = this.placements.get(ref.device) ?? this.place(ref.device);
    const source = placement?.reader.watch(ref.point);
    if (!placement || !source) throw new Error(`The site has no point ${pointName(ref)}`);
    return { source, ages: placement.busReader.ages };
  }

  private place(deviceId: string): Placement | undefined {
    const device = this.site.devices.get(deviceId);
    const bus = device && this.site.buses.get(device.bus);
    if (!device || !bus) return undefined;
    const busReader =
      this.busReaders.get(bus.id) ?? new BusReader(bus, this.site.pollMs, this.clock);
    this.busReaders.set(bus.id, busReader);
    const placement = { busReader, ...busReader.member(device) };
    this.placements.set(deviceId, placement);
    return placement;
  }
}
