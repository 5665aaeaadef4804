import type { Role } from '../readings/roles.js';
import { NOMINAL_VOLTAGE_V } from './description.js';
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

function total(feed: readonly Circuit[], amount: (circuit: Circuit) => number): number {
  let sum = 0;
  for (const circuit of feed) sum += amount(circuit);
  return sum;
}

function standingVar({ standingW, habits }: Circuit): number {
  return standingW > 0
    ? Math.sqrt((habits.standingLoad?.apparentVa ?? 0) ** 2 - standingW ** 2)
    : 0;
}

const meteredW = (circuit: Circuit): number => circuit.powerW + circuit.standingW;
const meteredKWh = (circuit: Circuit): number => circuit.energyKWh + circuit.counterOffsetKWh;

/** The cables' current and the controllers' own, which is partly out of phase with it. */
function meteredA({ feed, phase }: Circuit): number {
  return (
    Math.hypot(total(feed, meteredW), total(feed, standingVar)) / (NOMINAL_VOLTAGE_V * phase.ratio)
  );
}

function meteredV(circuit: Circuit, line: number | undefined): number {
  const { feed, phase, threePhase, voltageV, effects, energised } = circuit;
  if (feed.length > 1) return NOMINAL_VOLTAGE_V * phase.ratio;
  return line === undefined
    ? voltageV
    : voltageV * (threePhase?.voltageShare(line, effects, energised) ?? 1);
}

function sense(circuit: Circuit, role: SensorRole, timeMs: number): Indication {
  const fault = circuit.effects.sensors[role];
  if (fault !== undefined) return typeof fault === 'number' ? quantise(fault, 0.1) : fault;
  const { deviations } = circuit;
  const noiseK = deviations.temperatureNoiseK * noise(circuit, role === 'ambient' ? 2 : 3, timeMs);
  return quantise(circuit.sensedC(role, timeMs) + noiseK, 0.1);
}

export const METER_ROLES: readonly Role[] = ['current', 'voltage', 'power', 'energy'];

/** Reads one instrument at the plant's present time, or one `line` of it. Reading changes nothing. */
export function measure(own: Circuit, role: Role, timeMs: number, line?: number): Indication {
  const circuit = own.feed.length > 1 && METER_ROLES.includes(role) ? (own.feed[0] ?? own) : own;
  const { meterGain, meterNoise, currentStepA, energyStepKWh } = circuit.deviations;
  switch (role) {
    case 'current': {
      const currentA = line === undefined ? meteredA(circuit) : circuit.lineCurrentA(line);
      return quantise(currentA * meterError(circuit, timeMs + (line ?? 0)), currentStepA);
    }
    case 'power':
      return quantise(total(circuit.feed, meteredW) * meterError(circuit, timeMs), 0.1);
    case 'voltage':
      return quantise(
        meteredV(circuit, line) * (1 + (meterNoise / 4) * noise(circuit, 4, timeMs)),
        0.1,
      );
    case 'energy': {
      const countedKWh = total(circuit.feed, meteredKWh) * meterGain;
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
