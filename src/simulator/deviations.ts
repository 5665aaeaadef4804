import type { Deviations } from './description.js';
import type { Random } from './random.js';

/** A circuit that is exactly as labelled, read by perfect instruments. */
export const noDeviations: Deviations = {
  resistanceFactor: 1,
  resistancePerK: 0,
  outputFactor: 1,
  slopePerK: 0.016,
  voltageExponent: 1.2,
  inrushFactor: 4,
  inrushDecayS: 30,
  ageingPerYear: 0,
  heatLossFactor: 1,
  hysteresisK: 1,
  thermostatOffsetK: 0,
  temperatureOffsetK: 0,
  ambientOffsetK: 0,
  temperatureNoiseK: 0,
  meterNoise: 0,
  meterGain: 1,
  currentStepA: 0.001,
  energyStepKWh: 0.001,
  energyAtStartKWh: 0,
  energyRolloverKWh: 1_000_000,
  insulationAt20CMOhm: 1000,
  insulationHalvingK: 10,
  leakageMaPer100M: 2,
};

/** One healthy circuit as it might be found in a building. docs/simulator.md gives the sources. */
export function drawDeviations(random: Random): Deviations {
  return {
    resistanceFactor: random.between(0.95, 1.1),
    resistancePerK: random.between(0, 0.0005),
    outputFactor: random.between(0.9, 1.15),
    slopePerK: random.between(0.01, 0.022),
    voltageExponent: random.between(0.5, 2),
    inrushFactor: random.between(3, 7),
    inrushDecayS: random.between(15, 55),
    ageingPerYear: random.between(0, 0.03),
    heatLossFactor: random.between(0.85, 1.2),
    hysteresisK: random.between(0.4, 2),
    thermostatOffsetK: random.between(-0.3, 0.3),
    temperatureOffsetK: random.between(-0.5, 0.5),
    ambientOffsetK: random.between(-1, 1),
    temperatureNoiseK: random.between(0.02, 0.08),
    meterNoise: random.between(0.002, 0.01),
    meterGain: random.between(0.99, 1.01),
    currentStepA: random.pick([0.001, 0.01, 0.01, 0.1]),
    energyStepKWh: random.pick([0.001, 0.01, 0.1]),
    energyAtStartKWh: random.between(100, 5000),
    energyRolloverKWh: 10_000,
    insulationAt20CMOhm: random.between(900, 2500),
    insulationHalvingK: random.between(9, 16),
    leakageMaPer100M: random.between(1.5, 2.5),
  };
}
