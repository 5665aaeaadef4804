// Faults that lie inside every absolute limit.
import { describe, expect, it } from 'vitest';
import { DAYS, heatingPipe, HOURS, MINUTES, PIPE_A, pipeSite, rig } from './rig.js';

describe('self-limiting cable under an air thermostat, with no pipe sensor', () => {
  const keys = { cable: { type: 'ECpipeguard 10', length: '52 m' }, thermostat: { sensor: 'air' } };
  const start = () => rig(pipeSite(keys, ['current', 'voltage', 'ambient', 'demand']), 120);
  const drawing = (currentA) => (s) => ({
    current: currentA + (s % 360) / 24_000,
    voltage: 230,
    ambient: -2 + (s % 600) / 3000,
    demand: 1,
  });

  it('is weak within half an hour of a step down by a quarter, until it steps back', () => {
    const site = start();
    site.pipe(12 * HOURS, drawing(1.6));
    site.pipe(30 * MINUTES, drawing(1.2));
    expect(site.alarm('current-low').message).toContain('about 13 m of 52 m');
    // A cold start draws as much as the whole cable did when it was warm.
    site.pipe(HOURS, { current: 0, voltage: 230, ambient: 6, demand: 0 });
    site.pipe(2 * HOURS, (s) => drawing(1.8 - (0.3 * s) / HOURS)(s));
    site.pipe(4 * HOURS, drawing(1.2));
    expect(site.told).toEqual(['raised current-low']);
    site.pipe(20 * MINUTES, drawing(1.6));
    expect(site.kinds()).toEqual([]);
  });

  it('is healthy when its current sags as far over hours, or dips for a moment', () => {
    const site = start();
    site.pipe(6 * HOURS, (s) => drawing(2.2 - (0.1 * s) / HOURS)(s));
    site.pipe(6 * MINUTES, drawing(1.2));
    site.pipe(HOURS, drawing(1.6));
    expect(site.raised).toEqual([]);
  });

  it('is weak if it draws too little ever to warm its pipe that far', () => {
    const site = start();
    // 2.3 W/m holds this pipe about 8 K over the air, where the cable gives 10 W/m.
    site.pipe(DAYS, drawing(0.52));
    expect(site.raised).toEqual(['current-low']);
  });
});

describe("a pipe's sensor", () => {
  const ROLES = ['current', 'voltage', 'temperature', 'ambient', 'demand'];
  /** A quarter of 18.7 W/m holds 15 K over the air. */
  const cycling = (s) => {
    const isOn = s % 2400 < 600;
    return {
      current: isOn ? PIPE_A : 0,
      voltage: 230,
      demand: Number(isOn),
      temperature: 5 + (s % 240) / 1200,
      ambient: -10 + (s % 360) / 1200,
    };
  };
  const resting = (temperature) => (s) => ({
    ...cycling(s),
    current: 0,
    demand: 0,
    temperature: temperature + (s % 240) / 1200,
  });

  it('that shows warm in frost with no heat is told before the ice', () => {
    const site = rig(pipeSite({}, ROLES), 120);
    site.pipe(4.5 * DAYS, cycling);
    // Its time constant is about 6.5 h, so the water reaches 0 °C after 6.5 h × ln(15/10) = 2.6 h.
    site.pipe(2.5 * HOURS, resting(9));
    expect(site.alarm('sensor-fault')).toMatchObject({
      priority: 'high',
      evidence: { cause: 'too-warm' },
    });
    site.pipe(12 * HOURS, (s) => ({ ...cycling(s), current: PIPE_A, demand: 1 }));
    expect(site.alarm('sensor-fault')).toBeUndefined();
  });

  it('is not blamed while the water stays at 0 °C and freezes', () => {
    const site = rig(pipeSite({}, ROLES), 120);
    site.pipe(2 * DAYS, cycling);
    site.pipe(DAYS, resting(-0.1));
    expect(site.raised).toEqual(['temperature-low']);
  });

  it('that has never agreed with the air is a question, and no alarm', () => {
    const site = rig(pipeSite({}, ROLES), 120);
    site.pipe(2 * DAYS, resting(9));
    expect(site.engine.list()).toMatchObject([
      { priority: 'low', evidence: { cause: 'other-air' } },
    ]);
  });

  it('that shows the frosty air under a heating cable has come off', () => {
    const site = rig(pipeSite({}, ROLES), 120);
    site.pipe(2 * DAYS, cycling);
    site.pipe(20 * MINUTES, (s) => ({
      ...cycling(s),
      current: PIPE_A,
      demand: 1,
      temperature: -9.5,
    }));
    expect(site.alarm('sensor-fault').evidence.cause).toBe('follows-air');
  });
});

it('a pipe with no sensor that rests far longer in frost than it ever has is a failed circuit', () => {
  const site = rig(pipeSite({}, ['current', 'ambient']), 120);
  const air = (s) => -5 + (s % 600) / 3000;
  site.pipe(8 * HOURS, (s) => ({
    current: s % (2 * HOURS) >= 90 * MINUTES ? PIPE_A : 0,
    ambient: air(s),
  }));
  // Rests of 1.5 h at 10 K make 15 Kh. Three times that and 10 Kh more take 5.5 h.
  site.pipe(5 * HOURS, (s) => ({ current: 0, ambient: air(s) }));
  expect(site.raised).toEqual([]);
  site.pipe(HOURS, (s) => ({ current: 0, ambient: air(s) }));
  expect(site.raised).toEqual(['circuit-failed']);
});

it('leakage is told before half of the RCD rating, and a loss of heat after that is its trip', () => {
  const site = rig(pipeSite({}, ['current', 'voltage', 'temperature', 'demand', 'leakage']));
  site.pipe(MINUTES, { ...heatingPipe, leakage: 11 });
  expect(site.raised).toEqual([]);
  site.pipe(MINUTES, { ...heatingPipe, leakage: 13 });
  expect(site.raised).toEqual(['ground-fault']);
  site.pipe(MINUTES, { ...heatingPipe, leakage: 16 });
  site.pipe(10 * MINUTES, { ...heatingPipe, current: 0, leakage: 0 });
  expect(site.engine.list()).toMatchObject([
    { kind: 'ground-fault', evidence: { cause: 'tripped' } },
  ]);
});
