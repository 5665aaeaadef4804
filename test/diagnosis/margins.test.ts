// Faults that are close to what a healthy cable can do, and the healthy cases beside them.
import { describe, expect, it } from 'vitest';
import { DAYS, heatingPipe, HOURS, idlePipe, MINUTES, PIPE_A, pipeSite, rig } from './rig.js';

const POLL_S = 120;
const cable = { type: 'ECpipeguard 25', length: '46 m' };
/** 25 W/m at 10 °C, and 1.5 % more for each kelvin colder. */
const steadyA = (temperatureC) => ((25 * 46) / 230) * (1 + 0.015 * (10 - temperatureC));
const inrush = (ageS, decayS) => 1 + 5 * Math.exp(-ageS / decayS);

/** Heats for `runS` of every `cycleS`. `currentA` is given the age of the run. */
const cycling = (cycleS, runS, currentA, readings) => (goneS) => {
  const ageS = goneS % cycleS;
  const on = ageS < runS;
  return { voltage: 230, ...readings, demand: Number(on), current: on ? currentA(ageS) : 0 };
};

describe('self-limiting cable in runs of a few minutes', () => {
  // In coarse steps, a steady temperature is not taken for a frozen sensor.
  const runs = (runS, factor, decayS, temperature = 5) =>
    cycling(HOURS, runS, (ageS) => factor * steadyA(temperature) * inrush(ageS + 60, decayS), {
      temperature,
    });
  function learned(decayS) {
    const site = rig(pipeSite({ cable }), POLL_S);
    site.pipe(DAYS, runs(20 * MINUTES, 1, decayS));
    return site;
  }

  it('shows a high current that falls too slowly to be inrush', () => {
    const site = learned(30);
    site.pipe(6 * HOURS, runs(4 * MINUTES, 1, 30));
    expect(site.raised).toEqual([]);
    site.pipe(6 * HOURS, runs(4 * MINUTES, 1.5, 30));
    expect(site.raised).toEqual(['current-high']);
  });

  it('is left alone if its inrush has always been slow', () => {
    // Each run ends at 1 + 5 × exp(−180 / 120) = 2.1 times the steady current.
    const site = learned(120);
    site.pipe(DAYS, runs(4 * MINUTES, 1, 120));
    expect(site.raised).toEqual([]);
  });

  it('is left alone in the longer inrush of a much colder start', () => {
    const site = learned(30);
    site.pipe(DAYS, runs(4 * MINUTES, 1, 120, -5));
    expect(site.raised).not.toContain('current-high');
  });
});

describe('self-limiting cable on a frost pipe without a sensor', () => {
  const runs = (currentA) => cycling(HOURS, 20 * MINUTES, () => currentA);
  function learned() {
    const site = rig(pipeSite({ cable }, ['current', 'voltage', 'demand']), POLL_S);
    site.pipe(DAYS, runs(steadyA(5)));
    return site;
  }

  it('is near its setpoint while the thermostat cycles, so 40 % more is too much', () => {
    const site = learned();
    site.pipe(6 * HOURS, runs(steadyA(0)));
    expect(site.raised).toEqual([]);
    site.pipe(6 * HOURS, runs(1.4 * steadyA(5)));
    site.pipe(6 * HOURS, { current: 1.4 * steadyA(5), voltage: 230, demand: 1 });
    expect(site.told).toEqual(['raised current-high']);
  });

  it.each([
    ['a long call for heat', { current: steadyA(5), voltage: 230, demand: 1 }],
    ['a power cut that took the call away', { current: 0, voltage: 0, demand: 0 }],
  ])('may be as cold as the air after %s', (_, before) => {
    const site = learned();
    site.pipe(8 * HOURS, before);
    site.pipe(HOURS, { current: steadyA(-20), voltage: 230, demand: 1 });
    expect(site.raised).not.toContain('current-high');
  });
});

describe('a drain heater without a sensor', () => {
  const keys = { cable, application: 'drain-line', setpoint: undefined, minAmbient: '-25 °C' };
  /** It warms by 20 K in its first 6 min, toward 60 K over the room. */
  const defrosts = (factor, roomC) =>
    cycling(
      6 * HOURS,
      45 * MINUTES,
      (ageS) => factor * steadyA(roomC + 60 * (1 - Math.exp(-ageS / 890))) * inrush(ageS, 30),
    );
  function learned(roomC) {
    const site = rig(pipeSite(keys, ['current', 'voltage', 'demand']), POLL_S);
    site.pipe(25 * DAYS, defrosts(1, roomC));
    return site;
  }

  it('is held against its own earlier defrosts', () => {
    const site = learned(-25);
    site.pipe(2 * DAYS, defrosts(1, -32));
    expect(site.raised).toEqual([]);
    site.pipe(2 * DAYS, defrosts(1.4, -25));
    expect(site.told).toEqual(['raised current-high']);
    site.pipe(DAYS, defrosts(1, -25));
    expect(site.kinds()).toEqual([]);
  });

  it('may have been learned before the room was cold', () => {
    const site = learned(5);
    site.pipe(2 * DAYS, defrosts(1, -25));
    expect(site.raised).toEqual([]);
  });
});

describe('a loss at the edge of the band', () => {
  const drawing = (share) => ({ ...heatingPipe, current: share * PIPE_A });

  it('is not ended by a few lucky readings, but by its repair', () => {
    const site = rig(pipeSite({}, ['current', 'voltage', 'demand']), POLL_S);
    site.pipe(4 * HOURS, drawing(1));
    site.pipe(DAYS, (s) => drawing(s % (2 * HOURS) < 114 * MINUTES ? 0.925 : 0.97));
    site.pipe(HOURS, drawing(0.925));
    expect(site.told).toEqual(['raised current-low']);
    site.pipe(20 * MINUTES, drawing(1));
    expect(site.kinds()).toEqual([]);
  });

  it('does not slow the end of a large one', () => {
    const site = rig(pipeSite(), POLL_S);
    site.pipe(HOURS, drawing(0.6));
    site.pipe(4 * MINUTES, drawing(1));
    site.pipe(2 * MINUTES, idlePipe);
    expect(site.told).toEqual(['raised current-low', 'cleared current-low']);
  });
});
