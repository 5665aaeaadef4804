// The pipe is that of fixtures.ts: 15.01 W/K, a time constant of 24,930 s, and 935 W of cable.
import { describe, expect, it } from 'vitest';
import { awkwardSites, Plant, siteFileText } from '../../src/simulator/index.js';
import { parseSite } from '../../src/site/load.js';
import {
  alwaysOn,
  DAY_S,
  HOUR_S,
  mean,
  pipePlant,
  record,
  relay,
  secondsUntil,
} from './fixtures.js';

const shown = (plant, role) => plant.measure('pipe', role);
const truth = (plant) => plant.truth('pipe');
const watch = (plant, role, durationS, dtS) =>
  Array.from({ length: durationS / dtS }, () => (plant.step(dtS), shown(plant, role)));
const expectNear = (value, wanted, most) => expect(Math.abs(value - wanted)).toBeLessThan(most);
const heatedShare = (truths) => mean(truths.map(({ energised }) => energised));

describe('thermostats', () => {
  it('cut in at 3 °C and out at 13 °C with a swing of 10 K and a dial 3 K out', () => {
    const plant = pipePlant({ deviations: { hysteresisK: 10, thermostatOffsetK: -3 } });
    secondsUntil(plant, () => !truth(plant).heatCalled);
    secondsUntil(plant, () => truth(plant).heatCalled);
    expect(truth(plant).temperatureC).toBeCloseTo(3, 1);
    secondsUntil(plant, () => !truth(plant).heatCalled);
    expect(truth(plant).temperatureC).toBeCloseTo(13, 1);
  });

  it('on the air heat for as long as it is cold, however warm the pipe', () => {
    const plant = pipePlant({ habits: { airThermostat: true } });
    plant.step(3 * DAY_S);
    expect(truth(plant).temperatureC).toBeCloseTo(-10 + 935 / 15.01, 1);
    const calls = [5.4, 5.6, 4.6, 4.4].map((airC) => {
      plant.holdWeather(airC);
      plant.step(60);
      return truth(plant).heatCalled;
    });
    expect(calls).toEqual([true, false, false, true]);
  });

  it.each([
    [48, 48],
    // Seven hours of cooling from 55 °C: 20 + 35 · exp(−25,200 / 26,250), with the indoor film.
    [undefined, 33.4],
  ])('of hot water follow a night programme to %s', (toC, morningC) => {
    const plant = pipePlant({
      application: 'hot-water',
      drawOffsPerDay: 0,
      deviations: { hysteresisK: 0.2 },
      habits: { setBack: { fromHour: 23, untilHour: 6, toC } },
    });
    plant.step(23 * HOUR_S);
    expect(truth(plant).temperatureC).toBeCloseTo(55, 0);
    plant.step(7 * HOUR_S - 60);
    expect(truth(plant).temperatureC).toBeCloseTo(morningC, 0);
    plant.step(60);
    expect(truth(plant).heatCalled).toBe(true);
  });
});

describe('proportional controllers', () => {
  const onAir = (plan, fixedC) => {
    const proportional = { periodS: 1200, bandK: 20, ...plan };
    return pipePlant({ habits: { airThermostat: true, proportional } }, { weather: { fixedC } });
  };

  it.each([
    [-10, 0.75],
    [-20, 1],
    [4, 0.1],
    [6, 0],
  ])('in air of %d °C heat for %d of the time', (airC, share) => {
    const plant = onAir({ leastShare: 0.1 }, airC);
    expect(heatedShare(record(plant, 'pipe', HOUR_S, 10))).toBeCloseTo(share, 6);
  });

  it('give pulses shorter than a step their true heat', () => {
    const plant = onAir({ periodS: 120 }, 0);
    plant.step(HOUR_S);
    expect(truth(plant).energyKWh).toBeCloseTo(0.935 / 4, 6);
  });

  it('may keep their status on between pulses, but not once they have failed', () => {
    expect(mean(watch(onAir({}, 0), 'demand', HOUR_S, 10))).toBeCloseTo(0.25, 6);
    const plant = onAir({ steadyStatus: true }, 0);
    expect(mean(watch(plant, 'demand', HOUR_S, 10))).toBe(1);
    plant.inject('pipe', { kind: 'thermostat-failed' });
    expect(shown(plant, 'demand')).toBe(0);
  });

  it('hold a pipe where the pulses meet its loss', () => {
    // 935 · (7 − T) / 4 = 15.01 · (T + 10)
    const plant = pipePlant({ habits: { proportional: { periodS: 600, bandK: 4 } } });
    plant.step(DAY_S);
    expectNear(mean(watch(plant, 'temperature', HOUR_S, 60)), 5.97, 0.1);
  });
});

describe('the monitored sensor', () => {
  const errorK = (plant) => shown(plant, 'temperature') - truth(plant).temperatureC;

  it('at a valve lies a fifth of the way to the air', () => {
    const plant = pipePlant({ deviations: { hysteresisK: 0 }, habits: { valveShare: 0.2 } });
    expect(shown(plant, 'temperature')).toBe(2);
  });

  it('beside the cable follows it in 4 min', () => {
    const plant = pipePlant({ ...relay, habits: { besideCableK: 10 } });
    plant.setOutput('pipe', true);
    plant.step(240);
    expectNear(errorK(plant), 10 * (1 - 1 / Math.E), 0.06);
    plant.step(HOUR_S);
    expectNear(errorK(plant), 10, 0.06);
    plant.setOutput('pipe', false);
    plant.step(HOUR_S);
    expectNear(errorK(plant), 0, 0.06);
  });

  it('in the sun reads up to 12 K high at noon, by the clouds, and true at night', () => {
    const plant = pipePlant({ habits: { sunK: { ambient: 12 } } });
    const hourly = watch(plant, 'ambient', 20 * DAY_S, HOUR_S);
    const at = (hour) => hourly.filter((_, index) => (index + 1) % 24 === hour);
    expect([Math.min(...at(12)), Math.max(...at(12))]).toEqual([-10, 2]);
    expect(new Set([0, 8, 16].flatMap(at))).toEqual(new Set([-10]));
  });
});

describe('a controller on the meter', () => {
  it('adds its 23 VA as a phasor, until the breaker trips', () => {
    const standingLoad = { apparentVa: 23, powerFactor: 0.6 };
    const plant = pipePlant({ ...relay, habits: { standingLoad } });
    plant.step(10 * HOUR_S);
    expect(['current', 'power', 'energy'].map((role) => shown(plant, role))).toEqual([
      0.1, 13.8, 0.138,
    ]);
    plant.setOutput('pipe', true);
    // √((935 + 13.8)² + 18.4²) / 230
    expect(shown(plant, 'current')).toBe(4.126);
    plant.inject('pipe', { kind: 'breaker-tripped' });
    expect(shown(plant, 'current')).toBe(0);
  });
});

describe('cold water', () => {
  it('flows by day only, and holds the pipe near its own temperature against the cable', () => {
    const coldFlow = { waterC: 3, fromHour: 6, untilHour: 18, share: 1 };
    const plant = pipePlant({ habits: { coldFlow } });
    const night = record(plant, 'pipe', 6 * HOUR_S);
    expect(Math.min(...night.map(({ temperatureC }) => temperatureC))).toBeGreaterThan(4.3);
    plant.step(HOUR_S);
    const day = record(plant, 'pipe', HOUR_S, 10);
    expect(heatedShare(day)).toBe(1);
    // 374 kJ/K flushed in 300 s is 1248 W/K: (935 − 150.1 + 3 · 1248) / (1248 + 15.01)
    expect(day.at(-1).temperatureC).toBeCloseTo(3.59, 1);
  });
});

describe("a fault of the thermostat's sensor", () => {
  const oneSensor = { habits: { oneSensor: true } };

  it('that drifts 1 K a day shows 5 °C while the pipe sinks to ice', () => {
    const plant = pipePlant(oneSensor);
    plant.inject('pipe', { kind: 'thermostat-sensor-drift', kelvinPerDay: 1 });
    const days = secondsUntil(plant, () => truth(plant).frozen, 60) / DAY_S;
    // The band's lower end is 4.5 °C.
    expectNear(days, 4.5, 0.1);
    expectNear(shown(plant, 'temperature'), 4.5, 0.1);
  });

  it.each([
    // 15 °C, and a fifth of the way to −10 °C.
    [oneSensor, 10],
    [{}, 0],
  ])('that hangs in warmer air stops the heat, and with %o reads %d °C', (changes, shownC) => {
    const plant = pipePlant(changes);
    plant.inject('pipe', { kind: 'thermostat-sensor-in-air', roomC: 15 });
    plant.step(4 * HOUR_S);
    expect(truth(plant)).toMatchObject({ frozen: true, heatCalled: false });
    expect(shown(plant, 'temperature')).toBe(shownC);
  });

  it('that lies on the cable cuts the heat short', () => {
    const plant = pipePlant(oneSensor);
    plant.inject('pipe', { kind: 'thermostat-sensor-on-cable', riseK: 20 });
    plant.step(DAY_S);
    const truths = record(plant, 'pipe', DAY_S, 2);
    // T + 20 · share = 5, and 935 · share = 15.01 · (T + 10)
    expectNear(truths.at(-1).temperatureC, 1.35, 0.15);
    expectNear(heatedShare(truths), 0.182, 0.01);
  });
});

describe('growing leakage', () => {
  it('trips a 30 mA RCD at 16 mA, and is gone with the repair', () => {
    const plant = pipePlant({ ...alwaysOn, habits: { rcdTripMa: 16 } });
    plant.inject('pipe', { kind: 'leakage-growing', maPerHour: 2 });
    // The cable's own 1.04 mA leave 14.96 mA.
    expect(secondsUntil(plant, () => truth(plant).rcdTripped) / HOUR_S).toBeCloseTo(7.48, 2);
    plant.repair('pipe', 'leakage-growing');
    expect(truth(plant).leakageMa).toBeCloseTo(1.04);
  });

  it('does not grow in an idle cable', () => {
    const plant = pipePlant(relay);
    plant.inject('pipe', { kind: 'leakage-growing', maPerHour: 2 });
    plant.step(DAY_S);
    plant.setOutput('pipe', true);
    expect(truth(plant).leakageMa).toBeCloseTo(1.04);
  });
});

describe('the awkward sites', () => {
  const sites = awkwardSites(32, 3);

  it('depend on the seed, and not on how many there are', () => {
    expect(awkwardSites(5, 3)).toEqual(sites.slice(0, 5));
    expect(awkwardSites(5, 4)).not.toEqual(sites.slice(0, 5));
  });

  it('have site files that load, and say "air" only where it is declared', () => {
    const saysAir = sites.filter(({ id, plant }) => {
      const { design } = parseSite(siteFileText(plant)).circuits.get(id);
      return design.thermostat?.sensor === 'air';
    });
    expect(new Set(saysAir.map(({ habit }) => habit))).toEqual(
      new Set(['air', 'air-only', 'pulsed-air']),
    );
  });

  it.each([-17, -5, 1])('are healthy: no pipe nears ice in air of %d °C', (fixedC) => {
    for (const { id, plant: description, startMs } of sites) {
      const plant = new Plant({ ...description, weather: { fixedC } }, startMs);
      const pipeC = record(plant, id, 2 * DAY_S, 600).map(({ temperatureC }) => temperatureC);
      expect(Math.min(...pipeC), id).toBeGreaterThan(1.5);
    }
  });
});
