import { Plant } from '../../src/simulator/index.js';

export const START_MS = Date.parse('2026-01-15T00:00:00Z');
export const HOUR_S = 3600;
export const DAY_S = 24 * HOUR_S;

/*
 * By hand, for each metre of this pipe (48.3 mm outside, 41.9 mm bore, 30 mm at 0.04, outdoors):
 *   insulation ln(108.3 / 48.3) / (2π · 0.04) = 3.2129, film 1 / (25 π · 0.1083) = 0.1176 m·K/W
 *   loss 1 / 3.3305 = 0.3003 W/K
 *   water 1.3789 kg · 4190 = 5777 J/K, steel 4.534 cm² · 7850 · 480 = 1708 J/K
 *   time constant 7485 / 0.3003 = 24,930 s
 */
export const pipe = {
  id: 'pipe',
  application: 'pipe-frost',
  cable: { type: 'ECflex 18T', lengthM: 52 },
  breakerA: 10,
  pipe: {
    size: 'DN40',
    lengthM: 50,
    material: 'metal',
    insulation: { thicknessMm: 30, conductivityWPerMK: 0.04 },
  },
  minAmbientC: -20,
  roles: ['current', 'voltage', 'power', 'energy', 'temperature', 'ambient', 'demand'],
};

export function describePlant(circuits, rest = {}) {
  const site = { id: 'test', name: 'Test', timezone: 'UTC' };
  return { site, seed: 1, weather: { fixedC: -10 }, circuits, ...rest };
}

/** A plant of the one pipe above, with `changes`, at −10 °C and 230 V. */
export function pipePlant(changes = {}, rest = {}) {
  return new Plant(describePlant([{ ...pipe, ...changes }], rest), START_MS);
}

export const alwaysOn = { switching: { kind: 'always-on' } };
export const relay = { switching: { kind: 'relay' } };

/** Steps until `reached`, and gives the seconds that it took. */
export function secondsUntil(plant, reached, dtS = 10, limitS = 60 * DAY_S) {
  for (let elapsedS = 0; elapsedS < limitS; elapsedS += dtS) {
    if (reached()) return elapsedS;
    plant.step(dtS);
  }
  throw new Error('The plant never got there');
}

/** The truth about a circuit after each step. */
export function record(plant, id, durationS, dtS = 60) {
  return Array.from({ length: durationS / dtS }, () => {
    plant.step(dtS);
    return plant.truth(id);
  });
}

export function mean(values) {
  return values.reduce((sum, value) => sum + Number(value), 0) / values.length;
}
