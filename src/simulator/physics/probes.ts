import { DAY_MS, HOUR_MS, SECOND_MS } from '../../time/durations.js';
import type { FaultEffects, SensorRole } from '../faults.js';
import type { Habits } from '../habits.js';
import { wanderAt } from '../random.js';
import type { Body } from './body.js';
import { hourOfDay } from './hours.js';

/** The time constant with which a sensor follows the cable beside it, or the air it fell into. */
const PROBE_LAG_S = 240;
/** The share of the way from its room to the pipe's air at which a fallen sensor hangs. */
const DRAUGHT_SHARE = 0.2;
const WINTER_SUN = { riseHour: 8, hours: 8 };
const CLOUDS_CHANGE_MS = 5 * HOUR_MS;

/** 1 at a clear noon, and 0 by night or under cloud. */
function sunshine(seed: number, timeMs: number): number {
  const dayShare = (hourOfDay(timeMs) - WINTER_SUN.riseHour) / WINTER_SUN.hours;
  if (dayShare <= 0 || dayShare >= 1) return 0;
  const clearness = 0.5 + 1.5 * wanderAt(seed, timeMs / CLOUDS_CHANGE_MS);
  return Math.sin(Math.PI * dayShare) * Math.max(0, Math.min(1, clearness));
}

/** The temperatures at the places where a circuit's sensors really are. */
export class Probes {
  /** 0 beside a cable that has long been off, and 1 beside one that has long been on. */
  private cableWarmth = 0;

  constructor(
    private readonly body: Body,
    private readonly habits: Habits,
    private readonly skySeed: number,
  ) {}

  step(dtS: number, heating: boolean): void {
    const gap = Number(heating) - this.cableWarmth;
    this.cableWarmth += Math.abs(gap) < 1e-6 ? gap : (gap * dtS) / (PROBE_LAG_S + dtS / 2);
  }

  thermostatC(timeMs: number, { thermostatSensor }: FaultEffects): number {
    const { body } = this;
    const soundC = this.habits.airThermostat ? body.air.temperatureC : body.temperatureC;
    if (!thermostatSensor) return soundC;
    const { fault, sinceMs } = thermostatSensor;
    const settled = -Math.expm1((sinceMs - timeMs) / SECOND_MS / PROBE_LAG_S);
    switch (fault.kind) {
      case 'thermostat-sensor-drift':
        return soundC + ((fault.kelvinPerDay ?? 0.7) * (timeMs - sinceMs)) / DAY_MS;
      case 'thermostat-sensor-on-cable':
        return soundC + settled * (fault.riseK ?? 25) * this.cableWarmth;
      case 'thermostat-sensor-in-air': {
        const { roomC = 15 } = fault;
        const spotC = roomC + DRAUGHT_SHARE * (body.air.temperatureC - roomC);
        return soundC + settled * (spotC - soundC);
      }
    }
  }

  monitoredC(role: SensorRole, timeMs: number, effects: FaultEffects): number {
    const { oneSensor, valveShare = 0, besideCableK = 0, sunK } = this.habits;
    const airC = this.body.air.temperatureC;
    const bySunK = sunK ? (sunK[role] ?? 0) * sunshine(this.skySeed, timeMs) : 0;
    if (role === 'ambient') return airC + bySunK;
    if (oneSensor) return this.thermostatC(timeMs, effects);
    const pipeC = this.body.temperatureC;
    return pipeC + valveShare * (airC - pipeC) + besideCableK * this.cableWarmth + bySunK;
  }
}
