export type SensorRole = 'temperature' | 'ambient';

/** These mislead the thermostat on site. The monitor sees them only with the habit `oneSensor`. */
export type ThermostatSensorFault =
  | { kind: 'thermostat-sensor-drift'; kelvinPerDay?: number }
  /** It has fallen off the pipe, and hangs in a draught between a room and the pipe's air. */
  | { kind: 'thermostat-sensor-in-air'; roomC?: number }
  | { kind: 'thermostat-sensor-on-cable'; riseK?: number };

/** What can go wrong with a circuit. Figures that are left out take a typical value. */
export type Fault =
  | { kind: 'open-cable' }
  /** A `share` of the load, or a number of the feed's `cables`. Default: one cable, or 40 %. */
  | { kind: 'partial-loss'; share?: number; cables?: number }
  | { kind: 'breaker-tripped' }
  /** On three phases. In a delta, the element lies between `line` (1 to 3) and the next. */
  | { kind: 'element-open'; line?: number; share?: number }
  | { kind: 'phase-lost'; line?: number }
  | { kind: 'overcurrent'; factor?: number }
  | { kind: 'welded-contactor' }
  /** The thermostat on site never calls for heat. */
  | { kind: 'thermostat-failed' }
  | ThermostatSensorFault
  /** Flows while the cable is live. A total of `rcdTripMa` trips the RCD until the repair. */
  | { kind: 'ground-leakage'; leakageMa?: number }
  /** A track that burns in from nothing, for as long as the cable is live. */
  | { kind: 'leakage-growing'; maPerHour?: number }
  | { kind: 'rcd-tripped' }
  /** These strike the monitored sensor. A thermostat on site has its own. */
  | { kind: 'sensor-open' | 'sensor-short' | 'sensor-frozen'; role?: SensorRole }
  | { kind: 'soaked-insulation'; factor?: number }
  | { kind: 'insulation-low'; resistanceMOhm?: number }
  | { kind: 'insulation-decay'; halfLifeDays?: number }
  | { kind: 'disinfection-failed' }
  /** Happens once: the energy counter starts again from zero. */
  | { kind: 'meter-reset' };

export type FaultKind = Fault['kind'];

export const faultKinds: readonly FaultKind[] = [
  'open-cable',
  'partial-loss',
  'breaker-tripped',
  'element-open',
  'phase-lost',
  'overcurrent',
  'welded-contactor',
  'thermostat-failed',
  'thermostat-sensor-drift',
  'thermostat-sensor-in-air',
  'thermostat-sensor-on-cable',
  'ground-leakage',
  'leakage-growing',
  'rcd-tripped',
  'sensor-open',
  'sensor-short',
  'sensor-frozen',
  'soaked-insulation',
  'insulation-low',
  'insulation-decay',
  'disinfection-failed',
  'meter-reset',
];

/** A fault with the state of its circuit at the moment that it struck. */
export interface StandingFault {
  fault: Fault;
  sinceMs: number;
  sensedC: Record<SensorRole, number>;
}

/** What all the standing faults of a circuit add up to. */
export class FaultEffects {
  loadFactor = 1;
  heatLossFactor = 1;
  leakageMa = 0;
  leakageMaPerHour = 0;
  breakerOpen = false;
  /** What is left of each of three elements, and the line whose fuse has blown, from 0. */
  elements = [1, 1, 1];
  lostLine: number | undefined;
  rcdOpen = false;
  welded = false;
  thermostatDead = false;
  thermostatSensor: { fault: ThermostatSensorFault; sinceMs: number } | undefined;
  disinfectionDead = false;
  insulationMOhm: number | undefined;
  insulationDecay: { sinceMs: number; halfLifeDays: number } | undefined;
  /** What a faulty sensor gives: its failure, or the value that it is frozen at. */
  sensors: Partial<Record<SensorRole, 'sensor-open' | 'sensor-short' | number>> = {};

  constructor(faults: Iterable<StandingFault> = [], cableCount = 1) {
    for (const standing of faults) this.add(standing, cableCount);
  }

  private add({ fault, sinceMs, sensedC }: StandingFault, cableCount: number): void {
    switch (fault.kind) {
      case 'open-cable':
        this.loadFactor = 0;
        break;
      case 'partial-loss':
        this.loadFactor *= 1 - lostShare(fault, cableCount);
        break;
      case 'overcurrent':
        this.loadFactor *= fault.factor ?? 1.5;
        break;
      case 'breaker-tripped':
        this.breakerOpen = true;
        break;
      case 'element-open':
        this.elements[(fault.line ?? 1) - 1] = 1 - (fault.share ?? 1);
        break;
      case 'phase-lost':
        this.lostLine = (fault.line ?? 1) - 1;
        break;
      case 'rcd-tripped':
        this.rcdOpen = true;
        break;
      case 'welded-contactor':
        this.welded = true;
        break;
      case 'thermostat-failed':
        this.thermostatDead = true;
        break;
      case 'thermostat-sensor-drift':
      case 'thermostat-sensor-in-air':
      case 'thermostat-sensor-on-cable':
        this.thermostatSensor = { fault, sinceMs };
        break;
      case 'leakage-growing':
        this.leakageMaPerHour = fault.maPerHour ?? 0.3;
        break;
      case 'disinfection-failed':
        this.disinfectionDead = true;
        break;
      case 'ground-leakage':
        this.leakageMa = fault.leakageMa ?? 22;
        break;
      case 'soaked-insulation':
        this.heatLossFactor = fault.factor ?? 2;
        break;
      case 'insulation-low':
        this.insulationMOhm = fault.resistanceMOhm ?? 5;
        break;
      case 'insulation-decay':
        this.insulationDecay = { sinceMs, halfLifeDays: fault.halfLifeDays ?? 30 };
        break;
      case 'sensor-open':
      case 'sensor-short':
      case 'sensor-frozen': {
        const role = fault.role ?? 'temperature';
        this.sensors[role] = fault.kind === 'sensor-frozen' ? sensedC[role] : fault.kind;
        break;
      }
      case 'meter-reset':
        break;
    }
  }
}

function lostShare(fault: { share?: number; cables?: number }, cableCount: number): number {
  if (fault.share !== undefined) return fault.share;
  if (fault.cables !== undefined) return fault.cables / cableCount;
  return cableCount > 1 ? 1 / cableCount : 0.4;
}

/** Faults arrive from other processes and from the demo's panel, so types alone do not do. */
export function checkFault(fault: Fault, cableCount: number): void {
  if (!faultKinds.includes(fault.kind)) {
    throw new RangeError(`"${fault.kind}" is not a fault: use ${faultKinds.join(', ')}`);
  }
  for (const [key, value] of Object.entries<unknown>(fault)) {
    if (key === 'kind' || key === 'role' || value === undefined) continue;
    if (typeof value !== 'number' || !Number.isFinite(value) || value <= 0) {
      throw new RangeError(`The ${key} of ${fault.kind} must be a number above 0`);
    }
  }
  if ('line' in fault && ![undefined, 1, 2, 3].includes(fault.line)) {
    throw new RangeError(`The line of ${fault.kind} must be 1, 2 or 3`);
  }
  if (fault.kind === 'element-open' && (fault.share ?? 1) > 1) {
    throw new RangeError('An element cannot lose more than all of its load');
  }
  if (fault.kind === 'partial-loss' && lostShare(fault, cableCount) > 1) {
    throw new RangeError('A partial-loss cannot take more than the whole load');
  }
}
