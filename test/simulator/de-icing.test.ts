import { describe, expect, it } from 'vitest';
import { Controller } from '../../src/control/controller.js';
import { sitePlan } from '../../src/control/plan.js';
import { Plant, siteFileText } from '../../src/simulator/index.js';
import { parseSite } from '../../src/site/load.js';
import { describePlant, START_MS } from './fixtures.js';

const HOUR_S = 3600;
const roles = ['current', 'ambient', 'temperature', 'moisture'];
const gutter = {
  id: 'a',
  application: 'roof-gutter',
  cable: { type: 'ECiceguard 18', lengthM: 50 },
  breakerA: 16,
  roles,
};
const ramp = {
  id: 'a',
  application: 'snow-melt',
  cable: { type: 'ECsnow 30T', lengthM: 140 },
  areaM2: 14,
  breakerA: 25,
  roles,
};

const described = (circuit, fixedC) => ({ ...describePlant([circuit]), weather: { fixedC } });
const plantAt = (circuit, fixedC) => new Plant(described(circuit, fixedC), START_MS);

describe('a simulated gutter', () => {
  it('rests in a dry frost, heats in snow, and runs on for an hour', () => {
    const plant = plantAt(gutter, -2);
    plant.step(HOUR_S);
    expect(plant.truth('a').powerW).toBe(0);
    plant.holdPrecipitation(1);
    plant.step(HOUR_S);
    expect(plant.truth('a').heatCalled).toBe(true);
    plant.holdPrecipitation(0);
    while (plant.measure('a', 'moisture')) plant.step(60);
    plant.step(55 * 60);
    expect(plant.truth('a').heatCalled).toBe(true);
    plant.step(10 * 60);
    expect(plant.truth('a').heatCalled).toBe(false);
  });

  it('gives its rating in still air, and about twice that in running water', () => {
    const plant = plantAt({ ...gutter, switching: { kind: 'always-on' } }, 0);
    plant.step(HOUR_S);
    expect(plant.truth('a').powerW).toBeCloseTo(50 * 18, 0);
    plant.holdWeather(2);
    plant.holdPrecipitation(20);
    plant.step(HOUR_S);
    expect(plant.truth('a').powerW).toBeGreaterThan(50 * 28);
    expect(plant.truth('a').powerW).toBeLessThan(50 * 40);
  });

  it('is left off under its lower limit, and fills with snow', () => {
    const plant = plantAt(gutter, -12);
    plant.holdPrecipitation(1);
    plant.step(3 * HOUR_S);
    expect(plant.truth('a').energyKWh).toBe(0);
    expect(plant.truth('a').iceKg).toBeGreaterThan(5);
  });
});

describe('a simulated ramp', () => {
  it('keeps all the snow that falls while its cable is open', () => {
    const plant = plantAt(ramp, -5);
    plant.inject('a', { kind: 'open-cable' });
    plant.holdPrecipitation(1);
    plant.step(4 * HOUR_S);
    // A millimetre is a kilogram on each of 14 m².
    expect(plant.truth('a').iceKg).toBeCloseTo(4 * 14, 0);
  });
});

describe('control against the simulator', () => {
  /** Gives the energy used in those hours. */
  function run(plant, controller, hours) {
    const beforeKWh = plant.truth('a').energyKWh;
    for (let minute = 0; minute < 60 * hours; minute++) {
      const poll = plant.poll();
      for (const { on } of controller.step(poll.samples, poll).commands) plant.setOutput('a', on);
      plant.step(60);
    }
    return plant.truth('a').energyKWh - beforeKWh;
  }

  it.each([
    ['gutter', gutter],
    ['ramp', ramp],
  ])('melts most of a snowfall in a %s, and uses nothing before or after', (_, circuit) => {
    const description = described({ ...circuit, switching: { kind: 'relay' } }, -4);
    const settings = { poll: '60 s', control: { selfTest: 'off' } };
    const controller = new Controller(sitePlan(parseSite(siteFileText(description, { settings }))));
    const plant = new Plant(description, START_MS);
    const unheated = new Plant(description, START_MS);
    unheated.holdPrecipitation(1);
    unheated.step(5 * HOUR_S);
    expect(run(plant, controller, 6)).toBe(0);
    plant.holdPrecipitation(1);
    run(plant, controller, 5);
    plant.holdPrecipitation(0);
    run(plant, controller, 6);
    expect(plant.truth('a').iceKg).toBeLessThan(unheated.truth('a').iceKg / 2);
    expect(run(plant, controller, 6)).toBe(0);
  });
});
