import { describe, expect, it } from 'vitest';
import { mixedFleet } from '../../src/simulator/index.js';
import { runClosedLoop, switched } from './closed-loop.js';

const fleet = switched(mixedFleet(10, 3));
const [{ main, reserve }] = fleet.zones;

describe('in closed loop with the simulator', () => {
  it('keeps pipes above freezing at their design minimum, and a floor through a main failure', () => {
    const { scores } = runClosedLoop(fleet, {
      start: '2027-01-10T00:00:00Z',
      days: 14,
      eachDay(day, plant) {
        plant.holdWeather(-20);
        if (day === 1) plant.inject(main, { kind: 'open-cable' });
      },
    });
    const guarded = scores.filter(({ application }) => /frost/.test(application));
    expect(guarded).toHaveLength(6);
    for (const { id, lowestC } of guarded) expect(lowestC, id).toBeGreaterThan(0);
    expect(scores.find(({ id }) => id === reserve).energyKwh).toBeGreaterThan(20);
  });

  it('finds in July the one cable that has died, and blames no other', () => {
    const { events } = runClosedLoop(fleet, {
      start: '2027-07-10T00:00:00Z',
      days: 3,
      eachDay: (day, plant) => day === 0 && plant.inject(reserve, { kind: 'open-cable' }),
    });
    const tests = events.filter(({ type }) => type === 'self-test').map(({ result }) => result);
    const circuitsThat = (outcome) =>
      new Set(tests.filter((test) => test.outcome === outcome).map(({ circuit }) => circuit));
    expect([...circuitsThat('failed')]).toEqual([reserve]);
    expect(circuitsThat('passed')).toContain('pipe-1');
  });
});
