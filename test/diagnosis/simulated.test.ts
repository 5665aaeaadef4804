import { expect, it } from 'vitest';
import { OfflineWatch } from '../../src/diagnosis/offline-watch.js';
import { mixedFleet, Plant, siteFileText } from '../../src/simulator/index.js';
import { parseSite } from '../../src/site/load.js';

it('gives times to freeze that hold for simulated pipes in steady air', () => {
  const fleet = { ...mixedFleet(60, 5), weather: { fixedC: -12 }, dropouts: undefined };
  const pipes = fleet.circuits.filter(
    ({ application, roles }) => application === 'pipe-frost' && roles.includes('demand'),
  );
  const plant = new Plant(fleet, 0);
  const offline = new OfflineWatch(parseSite(siteFileText(fleet)));
  for (const { id } of pipes) {
    plant.inject(id, { kind: 'open-cable' });
    plant.callForHeat(id);
  }
  offline.take(plant.poll());

  const frozeAfterHours = new Map();
  while (plant.timeMs < 48 * 3.6e6) {
    plant.step(60);
    for (const { id } of pipes) {
      if (!frozeAfterHours.has(id) && plant.truth(id).frozen)
        frozeAfterHours.set(id, plant.timeMs / 3.6e6);
    }
  }
  expect(pipes.length).toBeGreaterThan(20);
  for (const { id } of pipes) {
    const { min, max } = offline.watch.view(id, 0).timeToFreeze;
    expect(frozeAfterHours.get(id), id).toBeGreaterThanOrEqual(min);
    expect(frozeAfterHours.get(id), id).toBeLessThanOrEqual(max);
  }
});
