import type { Role } from '../readings/roles.js';
import type { SensorRole } from './faults.js';
import type { Circuit } from './physics/circuit.js';
import { Exposed } from './physics/exposed.js';
import { noiseAt } from './random.js';

/** An insulation monitor shows no more than this. */
export const INSULATION_RANGE_MOHM = 10_000;
const INSULATION_NOISE_OVER_METER = 5;

/** What an instrument shows: a value in its role's unit, or that its sensor has failed. */
export type Indication = number | 'sensor-open' | 'sensor-short';

function quantise(value: number, step: number): number {
  // Dividing gives 0.3 where multiplying by 0.1 would not; adding 0 turns −0 into 0.
  const perUnit = 1 / step;
  return Math.round(value * perUnit) / perUnit + 0;
}

function noise(circuit: Circuit, channel: number, timeMs: number): number {
  return noiseAt(circuit.seed ^ Math.imul(channel, 0x632be5ab), timeMs);
}

/** The factor by which a meter is out at this moment. */
function meterError(circuit: Circuit, timeMs: number): number {
  const { meterGain, meterNoise } = circuit.deviations;
  return meterGain * (1 + meterNoise * noise(circuit, 1, timeMs));
}

/** The cable's current and a controller's own, which is partly out of phase with it. */
function meteredA(circuit: Circuit): number {
  const { currentA, standingW, voltageV, habits } = circuit;
  if (!habits.standingLoad || voltageV === 0) return currentA;
  const reactiveVar = Math.sqrt(habits.standingLoad.apparentVa ** 2 - standingW ** 2);
  return Math.hypot(currentA + standingW / voltageV, reactiveVar / voltageV);
}

function sense(circuit: Circuit, role: SensorRole, timeMs: number): Indication {
  const fault = circuit.effects.sensors[role];
  if (fault !== undefined) return typeof fault === 'number' ? quantise(fault, 0.1) : fault;
  const { deviations } = circuit;
  const noiseK = deviations.temperatureNoiseK * noise(circuit, role === 'ambient' ? 2 : 3, timeMs);
  return quantise(circuit.sensedC(role, timeMs) + noiseK, 0.1);
}

/** Reads one instrument at the plant's present time. Reading changes nothing. */
export function measure(circuit: Circuit, role: Role, timeMs: number): Indication {
  const { meterGain, meterNoise, currentStepA, energyStepKWh } = circuit.deviations;
  switch (role) {
    case 'current':
      return quantise(meteredA(circuit) * meterError(circuit, timeMs), currentStepA);
    case 'power':
      return quantise((circuit.powerW + circuit.standingW) * meterError(circuit, timeMs), 0.1);
    case 'voltage':
      return quantise(circuit.voltageV * (1 + (meterNoise / 4) * noise(circuit, 4, timeMs)), 0.1);
    case 'energy': {
      const countedKWh = (circuit.energyKWh + circuit.counterOffsetKWh) * meterGain;
      return quantise(countedKWh % circuit.deviations.energyRolloverKWh, energyStepKWh);
    }
    case 'temperature':
    case 'ambient':
      return sense(circuit, role, timeMs);
    case 'leakage':
      return quantise(circuit.leakageMa * (1 + meterNoise * noise(circuit, 5, timeMs)), 0.1);
    case 'insulationResistance': {
      const error = 1 + INSULATION_NOISE_OVER_METER * meterNoise * noise(circuit, 6, timeMs);
      const readMOhm = quantise(circuit.insulationMOhm(timeMs) * error, 0.001);
      return Math.min(INSULATION_RANGE_MOHM, readMOhm);
    }
    case 'demand':
      return Number(circuit.switchgear.status);
    case 'output':
      return Number(circuit.switchgear.coil);
    case 'trip':
      return Number(circuit.rcdTripped);
    case 'follow':
      return Number(circuit.switchgear.defrosting(timeMs));
    case 'moisture':
      return Number(circuit.body instanceof Exposed && circuit.body.sensorIsWet);
    case 'controllerAlarm':
      // A controller's common alarm contact: it asks for heat and sees no current.
      return Number(circuit.switchgear.heatCalled && circuit.powerW === 0);
  }
}
