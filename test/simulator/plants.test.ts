import { describe, expect, it } from 'vitest';
import { applicationOf, applications } from '../../src/applications/index.js';
import { demoPlant, loadPlant, mixedFleet, Plant } from '../../src/simulator/index.js';
import { DAY_S, mean, START_MS } from './fixtures.js';

const applicationsOf = (plant) => new Set(plant.circuits.map((circuit) => circuit.application));
const heating = (plant) => plant.description.circuits.filter(({ id }) => plant.truth(id).currentA);

/** Runs the plant, and names the circuits that froze and the reserves that ran. */
function troubles(plant, days) {
  const { circuits, zones } = plant.description;
  const watched = circuits.filter(
    (circuit) => circuit.application !== 'drain-line' && !applicationOf(circuit).deIcing,
  );
  const found = new Set();
  for (let step = 0; step < days * 48; step++) {
    plant.step(1800);
    for (const { id } of watched) if (plant.truth(id).frozen) found.add(id);
  }
  return [...found, ...zones.filter((zone) => plant.truth(zone.reserve).energyKWh > 0)];
}

describe('the demo', () => {
  it('has every application, two gateways and two freezers', () => {
    const plant = new Plant(demoPlant(), START_MS);
    expect(applicationsOf(plant.description)).toEqual(new Set(applications));
    expect(plant.links.buses).toHaveLength(2);
    expect(plant.description.zones).toHaveLength(2);
  });

  it('is freezing outside, with several circuits heating, on any day of the year', () => {
    for (let day = 0; day < 366; day++) {
      const plant = new Plant(demoPlant(), START_MS + day * 25 * 3_600_000);
      expect(plant.outdoorC).toBeLessThan(0);
      expect(heating(plant).length).toBeGreaterThanOrEqual(3);
    }
  });

  it('can make any circuit heat at once, so that a cut cable shows', () => {
    for (const { id } of demoPlant().circuits) {
      const plant = new Plant(demoPlant(), START_MS);
      plant.callForHeat(id);
      plant.step(5);
      expect(plant.truth(id).currentA, id).toBeGreaterThan(0.5);
    }
  });

  it('runs a healthy season from autumn up to a day in July', () => {
    const nowMs = Date.parse('2026-07-15T12:00:00Z');
    const plant = new Plant(demoPlant(nowMs), nowMs - 150 * DAY_S * 1000);
    expect(plant.outdoorC).toBeGreaterThan(5);
    expect(troubles(plant, 150)).toEqual([]);
    expect(plant.outdoorC).toBeLessThan(0);
  });
});

describe('the mixed fleet', () => {
  it.each([1, 3, 10, 120])('has exactly %i circuits', (count) => {
    expect(mixedFleet(count, 1).circuits).toHaveLength(count);
  });

  it('has every application', () => {
    expect(applicationsOf(mixedFleet(10, 1)).size).toBe(6);
  });

  it('stays unfrozen at the design cold on the lowest voltage', () => {
    const plant = new Plant(mixedFleet(300, 2), START_MS);
    plant.holdWeather(-20);
    plant.holdVoltage(207);
    expect(troubles(plant, 5)).toEqual([]);
  });

  it('has seasons, cold spells, and a supply that uses its ±10 %', () => {
    const plant = new Plant(mixedFleet(1, 1), Date.parse('2026-01-01'));
    const hours = Array.from({ length: 365 * 24 }, () => {
      plant.step(3600);
      return { outdoorC: plant.outdoorC, voltageV: plant.truth('pipe-1').voltageV };
    });
    const outdoorC = hours.map((hour) => hour.outdoorC);
    const voltageV = hours.map((hour) => hour.voltageV);
    expect(mean(outdoorC.slice(0, 60 * 24))).toBeLessThan(0);
    expect(mean(outdoorC.slice(180 * 24, 240 * 24))).toBeGreaterThan(13);
    expect(Math.min(...outdoorC)).toBeLessThan(-12);
    expect(Math.min(...voltageV)).toBeCloseTo(207, 0);
    expect(Math.max(...voltageV)).toBeCloseTo(253, 0);
  });

  it('repeats with its seed, however often it is looked at, and after a trip through JSON', () => {
    function run(description, look) {
      const plant = new Plant(description, START_MS);
      for (let step = 0; step < 600; step++) {
        plant.step(60);
        if (look) plant.poll();
      }
      return plant.poll();
    }
    const first = run(mixedFleet(20, 7), true);
    expect(run(JSON.parse(JSON.stringify(mixedFleet(20, 7))), false)).toEqual(first);
    expect(run(mixedFleet(20, 8), false)).not.toEqual(first);
  });
});

describe('the load plant', () => {
  it('has four circuits to a device, in one short block', () => {
    const { devices, description } = new Plant(loadPlant({ buses: 10, devicesPerBus: 25 }), 0);
    expect([description.circuits.length, devices.length]).toEqual([1000, 250]);
    const points = devices.flatMap((device) => device.points);
    expect(points.filter(({ table, address }) => table !== 'input' || address >= 20)).toEqual([]);
  });

  it('refuses more devices than a bus can address', () => {
    expect(() => new Plant(loadPlant({ buses: 1, devicesPerBus: 248 }), 0)).toThrow(/only 247/);
  });
});
