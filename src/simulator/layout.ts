import type { Role } from '../readings/roles.js';
import { rolesOf, type CircuitDescription, type PlantDescription } from './description.js';
import { METER_ROLES } from './instruments.js';

export type Table = 'input' | 'holding' | 'discrete' | 'coil';

export interface PointLayout {
  name: string;
  circuit: string;
  role: Role;
  /** Of a three-phase circuit, from 0. */
  line?: number;
  table: Table;
  address: number;
  /** Left out for a bit. */
  type?: 'int16' | 'uint16' | 'float32';
  scale?: number;
}

export interface DeviceLayout {
  id: string;
  bus: string;
  unit: number;
  profile?: 'eastron-sdm630' | 'eletechsup-r4dcb08' | 'waveshare-io-8';
  points: PointLayout[];
}

/** Where channel 1 of a role lies. The other channels follow it. */
type Bank = Pick<PointLayout, 'table' | 'address' | 'type' | 'scale'> & {
  prefix: string;
  /** The number of channel 1, if it is not 1. */
  first?: number;
};

interface DeviceModel {
  label: string;
  channels: number;
  profile?: DeviceLayout['profile'];
  banks: Partial<Record<Role, Bank>>;
}

const HIGHEST_UNIT = 247;

function float(prefix: string, address: number): Bank {
  return { prefix, table: 'input', address, type: 'float32' };
}

function tenths(prefix: string, address: number): Bank {
  return { prefix, table: 'input', address, type: 'int16', scale: 0.1 };
}

const meter: DeviceModel = {
  label: 'meter',
  channels: 3,
  profile: 'eastron-sdm630',
  banks: {
    voltage: float('voltage-l', 0x0000),
    current: float('current-l', 0x0006),
    power: float('power-l', 0x000c),
    energy: float('energy-l', 0x015a),
  },
};

const ioModule: DeviceModel = {
  label: 'io',
  channels: 8,
  banks: {
    temperature: tenths('t', 0),
    ambient: tenths('air', 8),
    leakage: tenths('leakage', 16),
    insulationResistance: float('riso', 24),
    demand: { prefix: 'call', table: 'discrete', address: 0 },
    trip: { prefix: 'trip', table: 'discrete', address: 8 },
    follow: { prefix: 'defrost', table: 'discrete', address: 16 },
    controllerAlarm: { prefix: 'alarm', table: 'discrete', address: 24 },
    moisture: { prefix: 'wet', table: 'discrete', address: 32 },
    output: { prefix: 'relay', table: 'coil', address: 0 },
  },
};

/** Its usual roles, demand included, lie side by side, so that one request reads four circuits. */
const compactMonitor: DeviceModel = {
  label: 'box',
  channels: 4,
  banks: {
    ...ioModule.banks,
    current: float('current', 0),
    voltage: tenths('voltage', 8),
    temperature: tenths('t', 12),
    demand: { prefix: 'call', table: 'input', address: 16, type: 'uint16' },
    ambient: tenths('air', 20),
    leakage: tenths('leakage', 24),
    power: float('power', 28),
    energy: float('energy', 36),
    insulationResistance: float('riso', 44),
  },
};

/** Its last two probes hang in the air. */
const probeModule: DeviceModel = {
  label: 'probes',
  channels: 6,
  profile: 'eletechsup-r4dcb08',
  banks: {
    temperature: { ...tenths('t', 0), table: 'holding' },
    ambient: { ...tenths('t', 6), table: 'holding', first: 7 },
  },
};

const contactModule: DeviceModel = {
  label: 'contacts',
  channels: 8,
  profile: 'waveshare-io-8',
  banks: { demand: { prefix: 'input', table: 'discrete', address: 0 } },
};

const hardwareModels = {
  meters: [meter, ioModule],
  compact: [compactMonitor],
  stock: [meter, probeModule, contactModule],
};

function wiredRoles(model: DeviceModel, circuit: CircuitDescription): Role[] {
  const hasChannel = circuit.meterOf === undefined && !circuit.connection;
  return rolesOf(circuit).filter(
    (role) => role in model.banks && (hasChannel || !METER_ROLES.includes(role)),
  );
}

function channelPoints(
  model: DeviceModel,
  circuit: CircuitDescription,
  channel: number,
): PointLayout[] {
  const wired = wiredRoles(model, circuit);
  const banks = Object.entries(model.banks) as [Role, Bank][];
  // A meter fills all its registers, whichever of them the site reads.
  const served = model === meter ? banks : banks.filter(([role]) => wired.includes(role));
  return served.map(([role, { prefix, first = 1, ...bank }]) => ({
    ...bank,
    name: `${prefix}${channel + first}`,
    circuit: circuit.id,
    role,
    address: bank.address + channel * (bank.type === 'float32' ? 2 : 1),
  }));
}

/** A whole meter: each line's current and voltage, and the totals. */
function threePhasePoints({ id: circuit }: CircuitDescription): PointLayout[] {
  const point = { circuit, table: 'input', type: 'float32' } as const;
  const lines = [0, 1, 2].flatMap((line): PointLayout[] => [
    { ...point, name: `voltage-l${line + 1}`, role: 'voltage', line, address: 2 * line },
    { ...point, name: `current-l${line + 1}`, role: 'current', line, address: 6 + 2 * line },
  ]);
  return [
    ...lines,
    { ...point, name: 'power', role: 'power', address: 0x0034 },
    { ...point, name: 'energy', role: 'energy', address: 0x0048 },
  ];
}

function layOutBus(
  bus: string,
  circuits: CircuitDescription[],
  models: DeviceModel[],
): DeviceLayout[] {
  const devices: DeviceLayout[] = [];
  for (const model of models) {
    const wired = circuits.filter((circuit) => wiredRoles(model, circuit).length > 0);
    for (let first = 0; first < wired.length; first += model.channels) {
      devices.push({
        id: `${bus}-${model.label}-${first / model.channels + 1}`,
        bus,
        unit: devices.length + 1,
        profile: model.profile,
        points: wired
          .slice(first, first + model.channels)
          .flatMap((circuit, channel) => channelPoints(model, circuit, channel)),
      });
    }
  }
  for (const circuit of circuits.filter(({ connection }) => connection)) {
    const [unit, points] = [devices.length + 1, threePhasePoints(circuit)];
    devices.push({ id: `${circuit.id}-meter`, bus, unit, profile: meter.profile, points });
  }
  if (devices.length > HIGHEST_UNIT) {
    const need = `Gateway "${bus}" needs ${devices.length} devices`;
    throw new RangeError(`${need}, but Modbus addresses only ${HIGHEST_UNIT}`);
  }
  return devices;
}

/** Wires the circuits to devices. The servers and the site file both follow from this. */
export function layOutDevices(plant: PlantDescription): DeviceLayout[] {
  const models = hardwareModels[plant.hardware ?? 'meters'];
  const byBus = new Map<string, CircuitDescription[]>();
  for (const circuit of plant.circuits) {
    const bus = circuit.gateway ?? 'panel';
    if (!byBus.has(bus)) byBus.set(bus, []);
    byBus.get(bus)?.push(circuit);
  }
  return [...byBus].flatMap(([bus, circuits]) => layOutBus(bus, circuits, models));
}
