import type { SiteService } from '../service/site-service.js';
import type { Plant } from '../simulator/index.js';

interface Episode {
  daysAgo: number;
  happen: (plant: Plant, service: SiteService) => void;
}

/** What befell the simulated site. The faults that nobody repaired are still there. */
export const story: readonly Episode[] = [
  { daysAgo: 41.3, happen: (plant) => plant.inject('freezer-b-door', { kind: 'breaker-tripped' }) },
  { daysAgo: 41.1, happen: (plant) => plant.repair('freezer-b-door') },
  { daysAgo: 23.5, happen: (plant) => plant.unplug('cold-store') },
  { daysAgo: 23.1, happen: (plant) => plant.plugIn('cold-store') },
  { daysAgo: 0.6, happen: (plant) => plant.inject('roof-condenser', { kind: 'partial-loss' }) },
];
