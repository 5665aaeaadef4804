// Which points a site uses, and the poll that their latest values make.
import type { PointRef } from '../devices/model.js';
import { roleConverter, type RoleConverter } from '../devices/role-value.js';
import { bindings, type PolledSite } from '../devices/usage.js';
import type { Poll, Reading, Readings } from '../readings/poll.js';
import type { Role } from '../readings/roles.js';
import type { Clock, Instant } from '../time/clock.js';
import { BusReader, type Member } from './bus-reader.js';
import type { AgeLimits, PointSource } from './point-source.js';

/** A point in one role. Circuits that share it, as they do a voltage, share its reading. */
interface Feed {
  role: Role;
  source: PointSource;
  toRole: RoleConverter;
  ages: AgeLimits;
  latest?: Reading;
}

export interface Placement extends Member {
  busReader: BusReader;
}

export class SiteReader {
  /** Only buses with a point in use. */
  readonly busReaders = new Map<string, BusReader>();
  /** Only devices with a point in use. */
  readonly placements = new Map<string, Placement>();

  private readonly feeds = new Map<string, Feed>();
  private readonly circuits: { id: string; feeds: Feed[] }[] = [];
  private readonly outputs = new Set<PointSource>();

  constructor(
    private readonly site: PolledSite,
    private readonly clock: Clock,
  ) {
    for (const { id, points } of site.circuits.values()) {
      const feeds = bindings(points).map(([role, ref]) => this.feed(ref, role));
      this.circuits.push({ id, feeds });
      if (points.output) this.outputs.add(this.watch(points.output).source);
    }
    for (const ref of site.extraPoints) this.outputs.add(this.watch(ref).source);
  }

  /** The point, if the site names it as an output. */
  output(ref: PointRef): PointSource | undefined {
    const source = this.placements.get(ref.device)?.reader.sources.get(ref.point);
    return source && this.outputs.has(source) ? source : undefined;
  }

  poll(now: Instant): Poll {
    for (const feed of this.feeds.values()) {
      feed.latest = feed.source.reading(feed.toRole, now, feed.ages);
    }
    const samples = this.circuits.map(({ id, feeds }) => {
      const readings: Readings = {};
      for (const feed of feeds) readings[feed.role] = feed.latest;
      return { circuit: id, readings };
    });
    const buses = Array.from(this.busReaders.values(), (reader) => reader.state);
    const devices = Array.from(this.placements.values(), (placed) =>
      placed.busReader.deviceState(placed),
    );
    return { timeMs: now.timeMs, monotonicMs: now.monotonicMs, samples, buses, devices };
  }

  private feed(ref: PointRef, role: Role): Feed {
    const key = `${ref.device}.${ref.point} ${role}`;
    const known = this.feeds.get(key);
    if (known) return known;
    const { source, ages } = this.watch(ref);
    const feed = {
      role,
      source,
      ages,
      toRole: roleConverter(source.point, role),
      latest: undefined,
    };
    this.feeds.set(key, feed);
    return feed;
  }

  private watch(ref: PointRef): { source: PointSource; ages: AgeLimits } {
    const placement = this.placements.get(ref.device) ?? this.place(ref.device);
    const source = placement?.reader.watch(ref.point);
    if (!placement || !source) throw new Error(`The site has no point ${ref.device}.${ref.point}`);
    return { source, ages: placement.busReader.ages };
  }

  private place(deviceId: string): Placement | undefined {
    const device = this.site.devices.get(deviceId);
    const bus = device && this.site.buses.get(device.bus);
    if (!device || !bus) return undefined;
    const busReader =
      this.busReaders.get(bus.id) ?? new BusReader(bus, this.site.pollMs, this.clock);
    this.busReaders.set(bus.id, busReader);
    const placement = { ...busReader.member(device), busReader };
    this.placements.set(deviceId, placement);
    return placement;
  }
}
