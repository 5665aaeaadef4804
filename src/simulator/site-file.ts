import { Document, isCollection, isMap, isScalar, visit } from 'yaml';
import { roleUnits, type Role } from '../readings/roles.js';
import {
  NOMINAL_VOLTAGE_V,
  rolesOf,
  setpointOf,
  surroundingsOf,
  switchingOf,
  type Application,
  type CircuitDescription,
  type Insulation,
  type PipeDescription,
  type PlantDescription,
  type ZoneDescription,
} from './description.js';
import { layOutDevices, type DeviceLayout, type PointLayout } from './layout.js';
import { LOOPBACK } from './modbus/gateway.js';
import { sensorMarkers } from './modbus/registers.js';

type Keys = Record<string, unknown>;

export interface SiteFileOptions {
  /** The port of each bus, from `servePlant`. Without it the buses are placeholders. */
  ports?: Record<string, number>;
  /** Further top-level keys, such as `poll`, `alarms` or `influx`. */
  settings?: Keys;
}

/** Placeholder buses are never meant to be opened. Their ports lie where no service is assigned. */
const FIRST_PLACEHOLDER_PORT = 61_001;

/** The depth in the YAML tree of a circuit's keys. From there on, a value takes one line. */
const INLINE_DEPTH = 6;

/** How Heatwarden is told to switch a relay circuit. `siteKeys` can say otherwise. */
const controlModes: Record<Application, string> = {
  'pipe-frost': 'thermostat',
  'frost-heave': 'thermostat',
  'doorway-floor': 'thermostat',
  'door-frame': 'always-on',
  'drain-line': 'follow',
  'hot-water': 'hot-water',
  'roof-gutter': 'de-icing',
  'snow-melt': 'de-icing',
};

function withUnit(value: number | undefined, unit: string): string | undefined {
  return value === undefined ? undefined : `${value} ${unit}`;
}

function keyed<T>(items: readonly T[], entry: (item: T, index: number) => [string, unknown]): Keys {
  return Object.fromEntries(items.map(entry));
}

function pointKeys({ role, table, address, type, scale }: PointLayout): Keys {
  const keys = { table, address, type, scale, unit: roleUnits[role] ?? undefined };
  if (role !== 'temperature' && role !== 'ambient') return keys;
  const status = Object.entries(sensorMarkers).map(([means, is]) => ({ address, is, means }));
  return { ...keys, status };
}

function deviceKeys({ bus, unit, profile, points }: DeviceLayout): Keys {
  if (profile) return { bus, unit, profile };
  return { bus, unit, points: keyed(points, (point) => [point.name, pointKeys(point)]) };
}

function insulationKeys({ thicknessMm, conductivityWPerMK }: Insulation): Keys {
  return { thickness: withUnit(thicknessMm, 'mm'), conductivity: conductivityWPerMK };
}

function pipeKeys({ size, lengthM, material, insulation, valves }: PipeDescription): Keys {
  const length = withUnit(lengthM, 'm');
  return { size, length, material, insulation: insulationKeys(insulation), valves };
}

function switchingKeys(circuit: CircuitDescription): Keys {
  const switching = switchingOf(circuit);
  const mode = controlModes[circuit.application];
  if (mode === 'de-icing') {
    const control =
      switching.kind === 'relay' ? { mode, inverted: switching.normallyClosed } : undefined;
    return { setpoint: withUnit(circuit.setpointC, '°C'), control };
  }
  switch (switching.kind) {
    case 'thermostat':
      return {
        setpoint: withUnit(setpointOf(circuit), '°C'),
        disinfectionTemperature: withUnit(switching.disinfection?.targetC, '°C'),
      };
    case 'relay':
      return {
        setpoint: withUnit(setpointOf(circuit), '°C'),
        control: { mode, inverted: switching.normallyClosed },
      };
    default:
      return { setpoint: withUnit(circuit.setpointC, '°C') };
  }
}

function circuitKeys(circuit: CircuitDescription, points: Map<string, string[]>): Keys {
  const pointsFor = (role: Role): unknown => {
    const names =
      points.get(`${circuit.id} ${role}`) ?? points.get(`${circuit.meterOf ?? ''} ${role}`);
    return names?.length === 1 ? names[0] : names;
  };
  const { name, location, application, cable } = circuit;
  const onPipe = 'pipe' in circuit;
  return {
    name,
    location,
    application,
    cable: {
      type: cable.type,
      length: withUnit(cable.lengthM, 'm'),
      count: cable.count === 1 ? undefined : cable.count,
    },
    connection: circuit.connection,
    breaker: withUnit(circuit.breakerA, 'A'),
    pipe: onPipe ? pipeKeys(circuit.pipe) : undefined,
    indoors: onPipe && surroundingsOf(circuit) !== 'outdoor' ? true : undefined,
    area: 'areaM2' in circuit ? withUnit(circuit.areaM2, 'm2') : undefined,
    minAmbient: withUnit(circuit.minAmbientC, '°C'),
    ...switchingKeys(circuit),
    ...circuit.siteKeys,
    points: keyed(rolesOf(circuit), (role) => [role, pointsFor(role)]),
  };
}

function zoneKeys(zone: ZoneDescription): Keys {
  return {
    name: zone.name,
    area: withUnit(zone.areaM2, 'm2'),
    roomTemperature: withUnit(zone.roomC, '°C'),
    groundTemperature: withUnit(zone.groundC, '°C'),
    insulation: insulationKeys(zone.insulation),
    main: zone.main,
    reserve: zone.reserve,
  };
}

function busKeys(devices: DeviceLayout[], ports: SiteFileOptions['ports']): Keys {
  return keyed([...new Set(devices.map((device) => device.bus))], (bus, index) => {
    const port = ports ? ports[bus] : FIRST_PLACEHOLDER_PORT + index;
    if (port === undefined) throw new RangeError(`No port is given for the bus "${bus}"`);
    return [bus, { tcp: `${LOOPBACK}:${port}` }];
  });
}

/** The name in the site file of each circuit's point, keyed by "circuit role". */
function pointNames(devices: DeviceLayout[]): Map<string, string[]> {
  const names = new Map<string, string[]>();
  for (const { id, points } of devices) {
    for (const { circuit, role, name } of points) {
      const key = `${circuit} ${role}`;
      names.set(key, [...(names.get(key) ?? []), `${id}.${name}`]);
    }
  }
  return names;
}

/** The site file that the plant's owner would write: its design, and none of its deviations. */
export function siteFileText(plant: PlantDescription, options: SiteFileOptions = {}): string {
  const devices = layOutDevices(plant);
  const points = pointNames(devices);
  const site = {
    version: 1,
    site: { ...plant.site, voltage: withUnit(NOMINAL_VOLTAGE_V, 'V') },
    ...options.settings,
    buses: busKeys(devices, options.ports),
    devices: keyed(devices, (device) => [device.id, deviceKeys(device)]),
    circuits: keyed(plant.circuits, (circuit) => [circuit.id, circuitKeys(circuit, points)]),
    zones: plant.zones?.length
      ? keyed(plant.zones, (zone) => [zone.id, zoneKeys(zone)])
      : undefined,
  };
  const document = new Document(site, { aliasDuplicateObjects: false });
  document.commentBefore = ' A simulated site, written by the simulator from its plant.';
  visit(document, {
    Pair(_, { key, value }, path) {
      if (!isMap(value)) return undefined;
      const isPointList = isScalar(key) && key.value === 'points' && value.items.length > 4;
      const isPlain = !value.items.some((item) => isCollection(item.value));
      value.flow = !isPointList && (isPlain || path.length >= INLINE_DEPTH);
      return value.flow ? visit.SKIP : undefined;
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
