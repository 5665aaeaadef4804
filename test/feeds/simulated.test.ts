import { expect, test } from 'vitest';
import { solveThreePhase } from '../../src/simulator/physics/three-phase.js';
import { sharedMeterFleet, threePhaseFleet } from '../../src/simulator/index.js';
import { faultyFeeds, healthyFeeds } from '../bench/detection-parts/feeds.js';

const LIVE = [1, 1, 1];
const BLOWN = [undefined, 1, 1];

// By hand, for 10 A in each line of the healthy load.
test.each([
  ['star', [0, 1, 1], LIVE, [0, 10, 10], 66.7, 230],
  ['star', [1, 1, 1], BLOWN, [0, 10, 10], 66.7, 0],
  ['star-no-neutral', [0, 1, 1], LIVE, [0, 8.66, 8.66], 50, 230],
  ['star-no-neutral', [0.5, 1, 1], LIVE, [6, 9.17, 9.17], 80, 230],
  ['star-no-neutral', [0, 0, 1], LIVE, [0, 0, 0], 0, 230],
  ['star-no-neutral', [1, 1, 1], BLOWN, [0, 8.66, 8.66], 50, 115],
  ['delta', [1, 1, 1], LIVE, [10, 10, 10], 100, 230],
  ['delta', [0, 1, 1], LIVE, [5.77, 5.77, 10], 66.7, 230],
  ['delta', [0.5, 1, 1], LIVE, [7.64, 7.64, 10], 83.3, 230],
  ['delta', [1, 1, 1], BLOWN, [0, 8.66, 8.66], 50, 115],
])(
  'the simulator solves %s with elements %j on %j',
  (connection, elements, supply, linesA, percent, firstV) => {
    const { currents, voltages, power } = solveThreePhase(connection, elements, supply);
    expect(currents.map((share) => 10 * share)).toEqual(
      linesA.map((valueA) => expect.closeTo(valueA, 1.9)),
    );
    expect(100 * power).toBeCloseTo(percent, 0.9);
    expect(230 * voltages[0]).toBeCloseTo(firstV);
  },
);

test.each([
  ['shared meters', sharedMeterFleet(3, 2), { kind: 'open-cable' }],
  ['three phases', threePhaseFleet(3, 2), { kind: 'element-open', line: 2 }],
])('%s are quiet in January, count their energy once, and show a break', (_, fleet, fault) => {
  const { alarms, wrong, countedKwh, usedKwh } = healthyFeeds(
    fleet,
    120,
    Date.parse('2027-01-05'),
    3,
  );
  expect(alarms).toEqual([]);
  expect(wrong).toBe(0);
  expect(Math.abs(countedKwh / usedKwh - 1)).toBeLessThan(0.03);
  const episodes = faultyFeeds(fleet, 300, () => fault);
  expect(episodes.filter(({ found }) => !found)).toEqual([]);
});
