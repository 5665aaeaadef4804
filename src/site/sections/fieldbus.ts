// The site file's `buses`, `devices` and `profiles`.
import { resolve } from 'node:path';
import { serialize } from 'node:v8';
import { z } from 'zod';
import { busSchema } from '../../devices/bus-schema.js';
import {
  defaultLimits,
  layoutMistakes,
  limitsSchema,
  readPoints,
  under,
  watchdogSchema,
  withLimits,
} from '../../devices/layout.js';
import {
  endpointOf,
  LAST_SERIAL_UNIT,
  type Bus,
  type Device,
  type PointDefinition,
} from '../../devices/model.js';
import { oneOrMore } from '../../devices/point-schema.js';
import { ProfileLibrary } from '../../devices/profile-library.js';
import type { Layout } from '../../devices/profile.js';
import {
  IDENTIFIER_RULE,
  isIdentifier,
  isRecord,
  plainNumber,
  reference,
  text,
} from '../../input/fields.js';
import { errorMessage } from '../../input/problems.js';
import { validate, type Mistake, type Validated } from '../../input/validate.js';

export interface Fieldbus {
  buses: Map<string, Bus>;
  devices: Map<string, Device>;
  /** `unreadable` for a device that is defined but has mistakes; undefined for an unknown one. */
  pointsOf: (deviceId: string) => ReadonlyMap<string, PointDefinition> | 'unreadable' | undefined;
  /** Of every device in the file, broken ones included. */
  deviceIds: string[];
  profilePaths: string[];
  mistakes: Mistake[];
}

const mapping = z.record(z.string(), z.unknown());
const noProfile: Layout = { points: new Map(), written: new Map(), limits: defaultLimits };

const deviceKeys = z.strictObject({
  bus: text(),
  unit: plainNumber({ whole: true, min: 0, max: 255 }),
  profile: text().optional(),
  parameters: mapping.optional(),
  limits: limitsSchema.optional(),
  watchdog: watchdogSchema.optional(),
  points: mapping.optional(),
});

interface DeviceContext {
  schema: z.ZodType<z.infer<typeof deviceKeys>>;
  buses: Map<string, Bus>;
  library: ProfileLibrary;
  /** By what was written. Large sites repeat a few kinds of device hundreds of times. */
  layouts: Map<string, Validated<Layout>>;
}

/** Reads a mapping entry by entry, so that a broken one hides no other mistake. */
function readEntries<T>(
  key: string,
  raw: unknown,
  read: (id: string, entry: unknown) => Validated<T>,
): { ids: string[]; entries: Map<string, T>; mistakes: Mistake[] } {
  const section = validate(mapping, raw ?? {});
  const written = section.ok ? Object.entries(section.value) : [];
  const mistakes = section.ok ? [] : under([key], section.mistakes);
  const entries = new Map<string, T>();
  for (const [id, entry] of written) {
    if (!isIdentifier(id)) mistakes.push({ path: [key, id], message: IDENTIFIER_RULE });
    const result = read(id, entry);
    if (result.ok) entries.set(id, result.value);
    else mistakes.push(...under([key, id], result.mistakes));
  }
  return { ids: written.map(([id]) => id), entries, mistakes };
}

function openLibrary(raw: unknown, siteFolder: string, mistakes: Mistake[]): ProfileLibrary {
  const library = new ProfileLibrary();
  const paths = validate(oneOrMore(text(500)), raw ?? []);
  if (!paths.ok) mistakes.push(...under(['profiles'], paths.mistakes));
  for (const path of paths.ok ? paths.value : []) {
    try {
      library.add(resolve(siteFolder, path));
    } catch (error) {
      mistakes.push({ path: ['profiles'], message: errorMessage(error) });
    }
  }
  return library;
}

function profileLayout(entry: Record<string, unknown>, library: ProfileLibrary): Validated<Layout> {
  const { profile, parameters } = entry;
  if (profile !== undefined) {
    const id = text().safeParse(profile).data;
    if (id === undefined) return { ok: false, mistakes: [] };
    return library.layout(id, isRecord(parameters) ? parameters : {});
  }
  if (parameters === undefined) return { ok: true, value: noProfile };
  return {
    ok: false,
    mistakes: [{ path: ['parameters'], message: 'needs a profile to apply to' }],
  };
}

function ownLayout(entry: Record<string, unknown>, library: ProfileLibrary): Validated<Layout> {
  const base = profileLayout(entry, library);
  if (!base.ok || !isRecord(entry.points)) return base;
  const { points, mistakes } = readPoints(entry.points, base.value.written);
  if (mistakes.length > 0) return { ok: false, mistakes };
  return { ok: true, value: { ...base.value, points: new Map([...base.value.points, ...points]) } };
}

function sharedLayout(entry: Record<string, unknown>, context: DeviceContext): Validated<Layout> {
  // Unlike JSON, this keeps a blank key apart from a missing one.
  const key = serialize([entry.profile, entry.parameters, entry.points]).toString('latin1');
  const layout = context.layouts.get(key) ?? ownLayout(entry, context.library);
  context.layouts.set(key, layout);
  return layout;
}

function readDevice(id: string, entry: unknown, context: DeviceContext): Validated<Device> {
  const keys = validate(context.schema, entry);
  const mistakes = keys.ok ? [] : keys.mistakes;
  if (!isRecord(entry)) return { ok: false, mistakes };

  const layout = sharedLayout(entry, context);
  if (!layout.ok) return { ok: false, mistakes: [...mistakes, ...layout.mistakes] };
  if (!keys.ok) return { ok: false, mistakes };

  const base = layout.value;
  const { points } = base;
  const { bus, unit, profile, watchdog = base.watchdog } = keys.value;
  const limits = withLimits(base.limits, keys.value.limits);
  mistakes.push(...layoutMistakes(points, limits, watchdog));
  if (points.size === 0) mistakes.push({ path: [], message: 'needs a profile or points' });
  const transport = context.buses.get(bus)?.transport ?? 'tcp';
  if (transport !== 'tcp' && (unit < 1 || unit > LAST_SERIAL_UNIT)) {
    const message = `must be between 1 and ${LAST_SERIAL_UNIT} on an RTU bus, where 0 addresses every device`;
    mistakes.push({ path: ['unit'], message });
  }
  if (mistakes.length > 0) return { ok: false, mistakes };
  return { ok: true, value: { id, bus, unit, profile, points, limits, watchdog } };
}

/** A device as the site file would have it, for trying it out before it is saved. */
export function readTrialDevice(
  entry: Record<string, unknown>,
  bus: Bus,
  library: ProfileLibrary,
): Validated<Device> {
  const context = {
    schema: deviceKeys,
    buses: new Map([[bus.id, bus]]),
    library,
    layouts: new Map(),
  };
  return readDevice('trial', { ...entry, bus: bus.id }, context);
}

/** Buses at one endpoint share a connection, so they must agree on how it is opened. */
function sharedEndpointMistakes(buses: Iterable<Bus>): Mistake[] {
  const settingsOf = (bus: Bus): string =>
    bus.transport === 'serial' ? JSON.stringify(bus.line) : bus.transport;
  const firstAt = new Map<string, Bus>();
  const mistakes: Mistake[] = [];
  for (const bus of buses) {
    const first = firstAt.get(endpointOf(bus)) ?? bus;
    firstAt.set(endpointOf(bus), first);
    if (settingsOf(first) === settingsOf(bus)) continue;
    const message = `the bus "${first.id}" uses ${endpointOf(bus)} too, with other settings`;
    mistakes.push({ path: ['buses', bus.id, bus.transport], message });
  }
  return mistakes;
}

export function readFieldbus(
  raw: { buses?: unknown; devices?: unknown; profiles?: unknown },
  siteFolder: string,
): Fieldbus {
  const mistakes: Mistake[] = [];
  const library = openLibrary(raw.profiles, siteFolder, mistakes);
  const buses = readEntries('buses', raw.buses, (id, entry) => validate(busSchema(id), entry));
  const schema = deviceKeys.extend({ bus: reference('bus', buses.ids) });
  const context = { schema, buses: buses.entries, library, layouts: new Map() };
  const devices = readEntries('devices', raw.devices, (id, entry) =>
    readDevice(id, entry, context),
  );
  const defined = new Set(devices.ids);
  return {
    buses: buses.entries,
    devices: devices.entries,
    pointsOf: (id) =>
      devices.entries.get(id)?.points ?? (defined.has(id) ? 'unreadable' : undefined),
    deviceIds: devices.ids,
    profilePaths: library.ownPaths,
    mistakes: mistakes.concat(
      buses.mistakes,
      sharedEndpointMistakes(buses.entries.values()),
      devices.mistakes,
    ),
  };
}
