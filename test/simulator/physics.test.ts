import { describe, expect, it } from 'vitest';
import { Plant } from '../../src/simulator/index.js';
import {
  alwaysOn,
  DAY_S,
  describePlant,
  HOUR_S,
  mean,
  pipe,
  pipePlant,
  record,
  relay,
  secondsUntil,
  START_MS,
} from './fixtures.js';

const temperatures = (truths) => truths.map((truth) => truth.temperatureC);

describe('a pipe', () => {
  it('starts and stays where its loss equals the heat put in', () => {
    // 935 W / (50 m · 0.3003) = 62.3 K above −10 °C.
    const plant = pipePlant(alwaysOn);
    expect(plant.truth('pipe').temperatureC).toBeCloseTo(52.3, 1);
    plant.step(3 * DAY_S);
    expect(plant.truth('pipe').temperatureC).toBeCloseTo(52.3, 1);
  });

  it.each([0.1, 1, 60, 300])('cools with its time constant, at steps of %s s', (dtS) => {
    const plant = pipePlant(relay);
    const startK = plant.truth('pipe').temperatureC + 10;
    for (let step = 0; step < 7200 / dtS; step++) plant.step(dtS);
    const endK = plant.truth('pipe').temperatureC + 10;
    expect(endK / startK).toBeCloseTo(Math.exp(-7200 / 24_930), 3);
    expect(plant.timeMs).toBe(START_MS + 7_200_000);
  });

  it('stays at 0 °C until its water has frozen, and thaws again', () => {
    // 1.3789 kg · 334 kJ / (0.3003 W/K · 10 K) = 42.6 h.
    const plant = pipePlant(relay);
    secondsUntil(plant, () => plant.truth('pipe').frozen);
    plant.step(21.3 * HOUR_S);
    expect(plant.truth('pipe').temperatureC).toBe(0);
    expect(plant.truth('pipe').iceShare).toBeCloseTo(0.5, 2);
    plant.step(22 * HOUR_S);
    expect(plant.truth('pipe').temperatureC).toBeLessThan(0);

    // The same heat, at 18.7 − 3.0 W/m, takes 8.15 h.
    plant.setOutput('pipe', true);
    const thawS = secondsUntil(plant, () => !plant.truth('pipe').frozen);
    expect(thawS / HOUR_S).toBeCloseTo(8.25, 0);
  });

  it.each([10, 60, 300])('runs at the duty that its loss needs, at steps of %s s', (dtS) => {
    // 50 m · 0.3003 · 15 K / 935 W = 24.1 %, which is 27.0 kWh in five days.
    const plant = pipePlant();
    const truths = record(plant, 'pipe', 5 * DAY_S, dtS);
    expect(Math.abs(mean(truths.map((truth) => truth.energised)) - 0.241)).toBeLessThan(0.01);
    expect(plant.truth('pipe').energyKWh).toBeCloseTo(27, 0);
    expect(Math.min(...temperatures(truths))).toBeCloseTo(4.45, 0);
    expect(Math.max(...temperatures(truths))).toBeCloseTo(5.6, 0);
  });

  it('never heats in mild weather', () => {
    const plant = pipePlant({}, { weather: { fixedC: 12 } });
    plant.step(DAY_S);
    expect(plant.truth('pipe').energyKWh).toBe(0);
    expect(plant.truth('pipe').temperatureC).toBeCloseTo(12);
  });
});

describe('constant-wattage cable', () => {
  it('follows the square of the voltage', () => {
    // The manual: 0.91 of the rated output at 220 V.
    const plant = pipePlant(alwaysOn);
    expect(plant.truth('pipe').currentA).toBeCloseTo(935 / 230);
    plant.holdVoltage(220);
    expect(plant.truth('pipe').powerW / 935).toBeCloseTo(0.915, 3);
  });

  it('draws less with a resistance at the top of its tolerance, and more with more cables', () => {
    const cable = { ...pipe.cable, count: 3 };
    const plant = pipePlant({ ...alwaysOn, cable, deviations: { resistanceFactor: 1.1 } });
    expect(plant.truth('pipe').powerW).toBeCloseTo(2550);
  });

  it('gains resistance as it warms', () => {
    // A conductor at about 66 °C: 1 + 0.0005 · 46.
    const plant = pipePlant({ ...alwaysOn, deviations: { resistancePerK: 0.0005 } });
    expect(plant.truth('pipe').powerW).toBeCloseTo(935 / 1.023, 0);
  });

  it('exists only in the lengths that are sold', () => {
    expect(() => pipePlant({ cable: { type: 'ECflex 18T', lengthM: 50 } })).toThrow(/not sold/);
  });
});

describe('self-limiting cable', () => {
  const cable = { type: 'ECpipeguard 10', lengthM: 50 };

  it('settles where its falling output meets the loss', () => {
    // 10 · (1 − 0.02 (T − 10)) = 0.3003 (T + 10) gives 17.98 °C and 8.40 W/m.
    const truth = pipePlant({ ...alwaysOn, cable, deviations: { slopePerK: 0.02 } }).truth('pipe');
    expect(truth.temperatureC).toBeCloseTo(17.98, 1);
    expect(truth.powerW / 50).toBeCloseTo(8.4, 1);
  });

  it('follows its own voltage exponent', () => {
    const plant = pipePlant({ ...alwaysOn, cable, deviations: { voltageExponent: 0.7 } });
    const beforeW = plant.truth('pipe').powerW;
    plant.holdVoltage(207);
    expect(plant.truth('pipe').powerW / beforeW).toBeCloseTo(0.929, 3);
  });

  it('draws an inrush that is over in five minutes', () => {
    const deviations = { slopePerK: 0, inrushFactor: 7, inrushDecayS: 55 };
    const plant = pipePlant({ ...relay, cable, deviations });
    plant.setOutput('pipe', true);
    expect(plant.truth('pipe').powerW).toBeCloseTo(3500);
    plant.step(55);
    expect(plant.truth('pipe').powerW).toBeCloseTo(500 + 3000 / Math.E);
    plant.step(245);
    expect(plant.truth('pipe').powerW).toBeLessThan(515);
    // 500 W for 300 s, and 3000 W for one time constant.
    expect(plant.truth('pipe').energyKWh).toBeCloseTo(0.0873, 3);
  });

  it('ages', () => {
    const deviations = { slopePerK: 0, ageingPerYear: 0.02 };
    const plant = pipePlant({ ...alwaysOn, cable, deviations });
    plant.step(182.5 * DAY_S);
    expect(plant.truth('pipe').powerW).toBeCloseTo(495, 0);
  });
});

describe('a cold-store floor', () => {
  function floorPlant() {
    const floor = {
      application: 'frost-heave',
      cable: { type: 'ECflex 10T', lengthM: 140 },
      breakerA: 10,
      roles: ['current'],
    };
    const insulation = { thicknessMm: 200, conductivityWPerMK: 0.04 };
    const zone = { id: 'z', areaM2: 46, roomC: -25, groundC: 5, insulation };
    const circuits = [
      { ...floor, id: 'main', setpointC: 5 },
      { ...floor, id: 'reserve', setpointC: 3 },
    ];
    const zones = [{ ...zone, main: 'main', reserve: 'reserve' }];
    return new Plant(describePlant(circuits, { zones }), START_MS);
  }

  it('is held by the main alone, with the loss through its insulation', () => {
    // 30 K / 5.25 m²K/W · 46 m² = 263 W, or 379 kWh in 60 days, give or take one cycle's 6 kWh.
    const plant = floorPlant();
    plant.step(60 * DAY_S);
    expect(Math.abs(plant.truth('main').energyKWh - 379)).toBeLessThan(8);
    expect(plant.truth('reserve').energyKWh).toBe(0);
  });

  it('passes to the reserve days after the main fails, and freezes only when both have', () => {
    const plant = floorPlant();
    plant.inject('main', { kind: 'open-cable' });
    const handOverS = secondsUntil(plant, () => plant.truth('reserve').energised, 300);
    expect(handOverS / DAY_S).toBeGreaterThan(1.5);
    expect(handOverS / DAY_S).toBeLessThan(3.5);
    expect(Math.min(...temperatures(record(plant, 'main', 10 * DAY_S, 300)))).toBeGreaterThan(2.4);
    plant.inject('reserve', { kind: 'open-cable' });
    plant.step(7 * DAY_S);
    expect(plant.truth('main').frozen).toBe(true);
  });
});

describe('hot water', () => {
  const disinfection = { weekday: 0, hour: 1, targetC: 65, holdMin: 30 };
  const insulation = { thicknessMm: 40, conductivityWPerMK: 0.035 };
  const hotWater = {
    application: 'hot-water',
    cable: { type: 'EChotwatt 70', lengthM: 50 },
    pipe: { ...pipe.pipe, size: 'DN20', insulation },
    switching: { kind: 'thermostat', disinfection },
  };

  it('is disinfected once a week, on its day', () => {
    const plant = pipePlant({ ...hotWater, drawOffsPerDay: 0 });
    const truths = record(plant, 'pipe', 14 * DAY_S);
    const completed = new Set(truths.map((truth) => truth.lastDisinfectionMs).filter(Boolean));
    const days = [...completed].map((timeMs) => new Date(timeMs).toISOString().slice(0, 10));
    expect(days).toEqual(['2026-01-18', '2026-01-25']);
    expect(truths.filter((truth) => truth.temperatureC >= 65).length).toBeGreaterThanOrEqual(60);
  });

  it('stays at its setpoint when the programme has failed', () => {
    const plant = pipePlant({ ...hotWater, drawOffsPerDay: 0 });
    plant.inject('pipe', { kind: 'disinfection-failed' });
    expect(Math.max(...temperatures(record(plant, 'pipe', 7 * DAY_S)))).toBeLessThan(57);
    expect(plant.truth('pipe').lastDisinfectionMs).toBeUndefined();
  });

  it('is warmed by draw-offs in the day, which hides a dead cable until night', () => {
    const plant = pipePlant({ ...hotWater, drawOffsPerDay: 40 });
    plant.inject('pipe', { kind: 'open-cable' });
    const minutes = temperatures(record(plant, 'pipe', 10 * DAY_S));
    const atHour = (hour) => mean(minutes.filter((_, at) => Math.floor(at / 60) % 24 === hour));
    expect(atHour(15)).toBeGreaterThan(50);
    expect(atHour(5)).toBeLessThan(40);
  });
});

describe('a drain line', () => {
  it('heats for 45 minutes in every six hours', () => {
    const truths = record(pipePlant({ application: 'drain-line' }), 'pipe', DAY_S);
    expect(truths.filter((truth) => truth.energised)).toHaveLength(4 * 45);
  });
});

describe('a relay', () => {
  it('leaves the heat on with a normally closed contactor until its coil is driven', () => {
    const plant = pipePlant({ switching: { kind: 'relay', normallyClosed: true } });
    expect([plant.truth('pipe').energised, plant.measure('pipe', 'output')]).toEqual([true, 0]);
    plant.setOutput('pipe', true);
    expect([plant.truth('pipe').energised, plant.measure('pipe', 'output')]).toEqual([false, 1]);
  });

  it('is worked by its stand-in only until the first write', () => {
    const plant = pipePlant({ switching: { kind: 'relay', standIn: true } });
    plant.step(DAY_S);
    expect(plant.truth('pipe').temperatureC).toBeGreaterThan(4);
    plant.setOutput('pipe', false);
    plant.step(DAY_S);
    expect(plant.truth('pipe').frozen).toBe(true);
  });

  it('does not exist on a watched circuit', () => {
    expect(() => pipePlant().setOutput('pipe', true)).toThrow(/not switched by a relay/);
  });
});
