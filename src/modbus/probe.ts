// Reads every point of a site once, for commissioning. It never writes.
import { decodingHints } from '../devices/hints.js';
import type { Bus, Device, PointDefinition, Table } from '../devices/model.js';
import { roleConverter } from '../devices/role-value.js';
import { pointUses, type PointUse, type PolledSite } from '../devices/usage.js';
import type { BadCause, Reading } from '../readings/poll.js';
import { roleUnits, type Role } from '../readings/roles.js';
import { systemClock } from '../time/clock.js';
import { dimensionOf, type Unit } from '../units/units.js';
import { ChannelPool } from './channel-pool.js';
import type { Reads } from './channel.js';
import { DeviceReader } from './device-reader.js';
import { wasSent, type Failure } from './exchange.js';
import type { PointSource } from './point-source.js';

export interface ProbedPoint {
  id: string;
  table: Table;
  address: number;
  /** The registers as they came, or the bit. */
  raw: number[] | null;
  /** In the unit that a circuit would see. */
  value: number | null;
  unit: Unit | null;
  quality: 'good' | 'bad';
  cause?: BadCause;
  reason?: string;
  bound?: Reading['bound'];
  /** The labels of the alarm bits that are set. */
  flags?: string[];
  usedBy: PointUse[];
  hints: string[];
}

export interface ProbedDevice {
  id: string;
  bus: string;
  unit: number;
  profile: string | null;
  online: boolean;
  /** How it is offline. An `exception` comes from its gateway. */
  fault?: Failure['fault'];
  reason?: string;
  /** False if it is offline, or a point that matters is bad. A profile's spare inputs do not. */
  ok: boolean;
  points: ProbedPoint[];
}

export interface ProbeResult {
  ok: boolean;
  devices: ProbedDevice[];
}

const TRIES_WITHOUT_PROGRESS = 2;
const NO_AGE_LIMIT = { goodMs: Infinity, staleMs: Infinity };
const rolesByUnit: Role[] = ['voltage', 'power', 'energy', 'temperature', 'insulationResistance'];

/** The role by which an unused point is converted and judged. */
function likelyRole({ unit }: PointDefinition): Role | undefined {
  if (!unit) return undefined;
  if (dimensionOf(unit) === 'current') return unit === 'A' ? 'current' : 'leakage';
  return rolesByUnit.find((role) => dimensionOf(roleUnits[role] ?? '%') === dimensionOf(unit));
}

function describePoint(id: string, source: PointSource, usedBy: PointUse[]): ProbedPoint {
  const { point } = source;
  const role = usedBy[0]?.role ?? likelyRole(point);
  const toRole = role ? roleConverter(point, role) : (value: number) => value;
  const { value, cause, bound } = source.reading(toRole, systemClock.now(), NO_AGE_LIMIT);
  const unit = role ? roleUnits[role] : (point.unit ?? null);
  const { data, offset, count } = source.cells[0];
  const words = data?.subarray(offset, offset + 2 * count);
  const ownUnit = point.unit ?? unit;
  return {
    id,
    table: point.table,
    address: point.address,
    raw: words ? Array.from({ length: count }, (_, index) => words.readUInt16BE(2 * index)) : null,
    value,
    unit,
    quality: value === null ? 'bad' : 'good',
    cause,
    reason: source.problem(),
    bound,
    flags: point.flags?.filter(({ mask }) => (value ?? 0) & mask).map(({ label }) => label),
    usedBy,
    hints: words ? decodingHints(point, ownUnit, words) : [],
  };
}

/** Repeats rounds while they bring more. Gives the failure if the device never answered. */
async function readAll(reader: DeviceReader, channel: Reads): Promise<Failure | undefined> {
  const filled = (): number => [...reader.sources.values()].filter((s) => !s.emptyCell()).length;
  let answered = false;
  for (let fruitless = 0; fruitless < TRIES_WITHOUT_PROGRESS;) {
    const before = filled();
    reader.beginRound();
    while (await reader.step(channel));
    answered ||= reader.answered;
    if (!reader.failure || !wasSent(reader.failure)) break;
    if (filled() <= before) fruitless++;
  }
  return answered ? undefined : reader.failure;
}

function describeDevice(
  { device, sources }: DeviceReader,
  failure: Failure | undefined,
  uses: Map<string, PointUse[]> | undefined,
): ProbedDevice {
  const points = [...sources].map(([id, source]) => describePoint(id, source, uses?.get(id) ?? []));
  const bad = points.filter((point) => point.quality === 'bad');
  // Until circuits are wired to it, nonsense from any point shows that the profile does not fit.
  const matters = ({ usedBy, cause }: ProbedPoint): boolean =>
    !device.profile || usedBy.length > 0 || (!uses && cause === 'implausible');
  const { id, bus, unit, profile = null } = device;
  const ok = bad.length < points.length && !bad.some(matters);
  return {
    id,
    bus,
    unit,
    profile,
    online: !failure,
    fault: failure?.fault,
    reason: failure?.reason,
    ok,
    points,
  };
}

/** Reads devices of one bus, one after the other. */
export async function probeBus(
  bus: Bus,
  devices: readonly Device[],
  channel: Reads,
  uses?: ReturnType<typeof pointUses>,
): Promise<ProbedDevice[]> {
  const probed: ProbedDevice[] = [];
  let unreachable: Failure | undefined;
  for (const device of devices) {
    const reader = new DeviceReader(device, bus, systemClock);
    for (const name of device.points.keys()) reader.watch(name);
    const failure = unreachable ?? (await readAll(reader, channel));
    if (failure?.fault === 'unreachable') unreachable = failure;
    if (failure) reader.clear(failure, systemClock.now());
    probed.push(describeDevice(reader, failure, uses?.get(device.id)));
  }
  return probed;
}

export async function probe(site: PolledSite, devices: Device[]): Promise<ProbeResult> {
  const uses = pointUses(site);
  const pool = new ChannelPool();
  const work = [...site.buses.values()].map((bus) => {
    const own = devices.filter((device) => device.bus === bus.id);
    return probeBus(bus, own, pool.channelOf(bus), uses);
  });
  const results = await Promise.all(work).finally(() => pool.close());
  const byId = new Map(results.flat().map((result) => [result.id, result]));
  const probed = devices.flatMap(({ id }) => byId.get(id) ?? []);
  return { ok: probed.every((device) => device.ok), devices: probed };
}
