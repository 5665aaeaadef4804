import { describe, expect, it } from 'vitest';
import { weekView } from '../../src/diagnosis/hot-water.js';
import { memoryFor } from '../../src/diagnosis/memory.js';
import { circuitRecord } from '../../src/diagnosis/record.js';
import { DAYS, HOURS, MINUTES, PIPE_A, pipeSite, rig } from './rig.js';

describe('heat loss', () => {
  const roles = ['current', 'voltage', 'temperature', 'ambient', 'demand'];
  const record = (site) => {
    const { circuit, memory } = site.watch.circuits.get('pipe').scene;
    return circuitRecord(circuit, memory).heatLoss;
  };
  /** 935 W on 50 m, for so many minutes of each 20, at a difference of 15 K. */
  const duty = (minutes) => (s) => {
    const demand = Number(s % 1200 < minutes * 60);
    const ripple = s % 120 === 0 ? 0.1 : -0.1;
    return {
      current: demand * PIPE_A,
      voltage: 230,
      demand,
      temperature: 5 + ripple,
      ambient: -10 + ripple,
    };
  };

  it('fits the loss, and the coldest air that the cable can hold', () => {
    const site = rig(pipeSite({}, roles), 60);
    site.pipe(4 * DAYS, duty(5));
    // A quarter of 18.7 W/m over 15 K, and four times 15 K under the setpoint.
    expect(record(site)).toMatchObject({ state: 'normal', basis: 'measured' });
    expect(record(site).measured).toBeCloseTo(0.312, 2);
    expect(record(site).coldestAmbient).toBeCloseTo(-55, 0);
    expect(site.raised).toEqual([]);
  });

  it('keeps the safety factor in the coldest air until the loss is measured', () => {
    const site = rig(pipeSite({}, roles), 60);
    site.pipe(MINUTES, duty(5));
    const { basis, design, coldestAmbient } = record(site);
    expect(basis).toBe('design');
    expect(coldestAmbient).toBeCloseTo(5 - 18.7 / (1.3 * design), 0);
  });

  it('says how to protect a pipe that freezes although its cable heats', () => {
    const site = rig(pipeSite({}, roles), 60);
    site.pipe(HOURS, { current: PIPE_A, voltage: 230, demand: 1, temperature: -2, ambient: -15 });
    expect(site.alarm('temperature-low').advice).toMatch(/insulation.*drain the pipe\.$/);
  });

  it('flags a rise against its own past after three cold days, and clears when it is mended', () => {
    const site = rig(pipeSite({}, roles), 60);
    site.pipe(4 * DAYS, duty(4));
    site.pipe(2 * DAYS, duty(6));
    expect(site.raised).toEqual([]);
    site.pipe(1.2 * DAYS, duty(6));
    expect(site.alarm('heat-loss-high').message).toContain('0.37 W/(m·K), 50 % more');
    site.pipe(2 * DAYS, duty(4));
    expect(site.kinds()).toEqual([]);
  });

  it('takes the energy from the counter, where slow polls miss the heating', () => {
    const site = rig(pipeSite({}, [...roles, 'energy']), 60);
    site.pipe(3.1 * DAYS, (s) => ({ ...duty(0)(s), energy: (0.25 * 0.935 * s) / HOURS }));
    expect(record(site).measured).toBeCloseTo(0.312, 2);
  });

  it('flags a pipe that never met its design', () => {
    const site = rig(pipeSite({}, roles), 60);
    site.pipe(3.2 * DAYS, duty(9));
    expect(site.alarm('heat-loss-high').evidence.cause).toBe('above-design');
  });

  it('flags a fourfold loss after an hour', () => {
    const site = rig({ ...pipeSite({}, roles), alarms: { delay: '1 s' } }, 60);
    site.pipe(55 * MINUTES, duty(20));
    expect(site.raised).toEqual([]);
    site.pipe(10 * MINUTES, duty(20));
    expect(site.raised).toEqual(['heat-loss-high']);
  });
});

describe('hot water', () => {
  const hotWater = (keys) =>
    rig(
      pipeSite(
        {
          application: 'hot-water',
          cable: { type: 'EChotwatt 70', length: '52 m' },
          setpoint: 55,
          minAmbient: 18,
          ...keys,
        },
        ['temperature'],
      ),
      60,
    );
  const around = (temperature) => (s) => ({ temperature: temperature + (s % 120 === 0 ? 0 : 0.1) });
  const week = (site) => weekView(site.watch.circuits.get('pipe').hotWater.runningWeek);

  it('counts the hours in the growth range, and no gap', () => {
    const site = hotWater();
    site.pipe(MINUTES, around(55));
    site.pipe(3 * HOURS, around(38));
    site.pipe(5 * HOURS, { temperature: null });
    expect(site.raised).toEqual(['legionella-range']);
    // Monday in Copenhagen.
    expect(week(site)).toMatchObject({
      start: '2026-01-11T23:00:00.000Z',
      growthHours: 3,
      observedHours: 3,
    });
  });

  it('warns of a pipe that is set to be tepid and is never disinfected', () => {
    const site = hotWater({ use: 'healthcare', setpoint: 42 });
    site.pipe(HOURS, around(41));
    expect(site.alarm('legionella-range').evidence.cause).toBe('setpoint');
    expect(site.alarm('legionella-range').advice).toContain(
      'hold 55 °C or more with a mixing valve at each outlet, or disinfect weekly at 55 °C or more',
    );
    // That alarm stands all the time, so it must not hide a pipe that goes cold.
    site.pipe(2 * HOURS, around(30));
    expect(site.raised).toEqual(['legionella-range', 'temperature-low']);
  });

  it.each([
    [{ use: 'healthcare', setpoint: 42, disinfectionTemperature: 65 }, 41],
    [{ use: 'healthcare', setpoint: 46, disinfectionTemperature: 65 }, 44.8],
    [{ use: 'safety-shower', setpoint: 25 }, 25],
  ])('only counts the tepid hours of %j', (keys, temperature) => {
    const site = hotWater(keys);
    site.pipe(3 * HOURS + 60, around(temperature));
    expect(site.raised).toEqual([]);
    expect(week(site).growthHours).toBe(3);
  });

  it('counts a hold that runs past Sunday midnight once', () => {
    const site = hotWater({ disinfectionTemperature: 65 });
    // From Thursday 01:00 in Copenhagen to Sunday 23:45.
    site.pipe(3 * DAYS + 22 * HOURS + 45 * MINUTES, around(55));
    site.pipe(20 * MINUTES, around(66));
    const [before] = site.watch.circuits.get('pipe').hotWater.ended;
    expect(weekView(before).disinfection.reachedAt).toBe('2026-01-18T22:55:00.000Z');
    expect(week(site).disinfection.reachedAt).toBeNull();
  });

  it('counts no more hours than a week has', () => {
    const site = hotWater();
    site.clock.step(30_000);
    site.pipe(11 * DAYS, around(55));
    const [, whole] = site.watch.circuits.get('pipe').hotWater.ended;
    expect(whole.observedMs / 3.6e6).toBeGreaterThan(167.9);
    expect(whole.observedMs / 3.6e6).toBeLessThanOrEqual(168);
  });

  it('lets a cool draw-off and its own off period pass, but not a lasting dip', () => {
    const site = hotWater();
    site.pipe(HOURS, around(47));
    site.activities.pipe = { offPeriod: true };
    site.pipe(6 * HOURS, around(35));
    site.activities.pipe = {};
    site.pipe(2 * HOURS, around(42));
    site.pipe(HOURS, around(55));
    expect(site.raised).toEqual([]);
    site.pipe(2 * HOURS, around(47));
    expect(site.raised).toEqual(['temperature-low']);
  });

  it("follows another controller's weekly hold, in which a gap is no hold time", () => {
    const site = hotWater({ disinfectionTemperature: 65 });
    site.pipe(12 * MINUTES, around(66));
    expect(week(site).disinfection).toMatchObject({
      hold: 600,
      held: 660,
      reachedAt: '2026-01-15T00:10:00.000Z',
    });
    site.pipe(7 * DAYS, around(55));
    site.pipe(7 * MINUTES, around(66));
    site.pipe(5 * MINUTES, { temperature: null });
    site.pipe(7 * MINUTES, around(66));
    expect(site.raised).toEqual([]);
    site.pipe(12 * HOURS, around(55));
    expect(site.alarm('disinfection-missed').evidence.cause).toBe('too-short');
    expect(week(site).disinfection).toMatchObject({ held: 360, reachedAt: null });
    site.pipe(12 * MINUTES, around(66));
    expect(site.kinds()).toEqual([]);
  });
});

describe('counters', () => {
  it('counts hours, starts and energy from the current', () => {
    const site = rig(pipeSite({}, ['current', 'voltage']), 60);
    site.pipe(4 * HOURS, (s) => ({ current: s % HOURS >= 1800 ? PIPE_A : 0, voltage: 230 }));
    const { runMs, switchCycles, energyKwh } = site.memory().counters;
    expect([runMs / 3.6e6, switchCycles]).toEqual([2, 4]);
    expect(energyKwh).toBeCloseTo(1.87, 3);
  });

  it.each([
    ['a rollover', (kwh) => (9998 + kwh) % 10_000],
    ['a reset', (kwh) => (kwh < 2 ? 500 + kwh : kwh - 2)],
    ['a new meter with a higher count', (kwh) => (kwh < 2 ? kwh : 70_000 + kwh)],
    ['one reading of zero', (kwh) => (kwh === 2 ? 0 : 500 + kwh)],
    ['an outage', (kwh) => (kwh > 1 && kwh < 3 ? null : 500 + kwh)],
  ])('survives %s', (_, shown) => {
    const site = rig(pipeSite({}, ['power', 'energy']), 60);
    site.pipe(4 * HOURS + 60, (s) => ({ power: 1000, energy: shown(s / HOURS) }));
    expect(site.memory().counters.energyKwh).toBeCloseTo(4, 2);
  });

  it('keeps what was estimated before the counter is first read', () => {
    const site = rig(pipeSite({}, ['power', 'energy']), 60);
    site.pipe(2 * HOURS + 60, { power: 1000, energy: null });
    site.pipe(60, { power: 0, energy: 500 });
    expect(site.memory().counters.energyKwh).toBeCloseTo(2, 2);
  });

  it('forgets the reading of a counter that the site file no longer names', () => {
    const site = rig(pipeSite({}, ['power', 'energy']), 60);
    site.pipe(60, { power: 0, energy: 500 });
    const { circuit, memory } = site.watch.circuits.get('pipe').scene;
    expect(memoryFor(circuit, memory).counters.meter.kwh).toBe(500);
    const points = { ...circuit.points, energy: { device: 'meter', point: 'energy-l2' } };
    expect(memoryFor({ ...circuit, points }, memory).counters.meter).toBeNull();
  });
});
