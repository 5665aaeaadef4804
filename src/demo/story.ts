import type { AlarmKind } from '../readings/conditions.js';
import type { SiteService } from '../service/site-service.js';
import type { Plant } from '../simulator/index.js';
import { recordPastInspections } from './past-inspections.js';

interface Episode {
  daysAgo: number;
  happen: (plant: Plant, service: SiteService) => void;
}

function acknowledge(kind: AlarmKind, comment: string): Episode['happen'] {
  return (_, { alarms }) => {
    const waiting = alarms.list().filter((alarm) => alarm.kind === kind);
    alarms.acknowledge(waiting, { name: 'operator', comment });
  };
}

export function injectStandingFault(plant: Plant): void {
  plant.inject('roof-condenser', { kind: 'partial-loss' });
}

/** What befell the simulated site. The faults that nobody repaired are still there. */
export const story: readonly Episode[] = [
  { daysAgo: 44, happen: (_, service) => recordPastInspections(service) },
  { daysAgo: 43, happen: acknowledge('insulation-resistance-drift', 'End seal to be opened.') },
  { daysAgo: 41.3, happen: (plant) => plant.inject('freezer-b-door', { kind: 'breaker-tripped' }) },
  { daysAgo: 41.2, happen: acknowledge('supply-lost', 'Tripped during wash-down.') },
  { daysAgo: 41.1, happen: (plant) => plant.repair('freezer-b-door') },
  { daysAgo: 23.5, happen: (plant) => plant.unplug('cold-store') },
  { daysAgo: 23.4, happen: acknowledge('bus-offline', 'The network switch is being replaced.') },
  { daysAgo: 23.1, happen: (plant) => plant.plugIn('cold-store') },
  { daysAgo: 16, happen: (plant) => plant.inject('freezer-a-main', { kind: 'breaker-tripped' }) },
  { daysAgo: 15.9, happen: acknowledge('supply-lost', 'The breaker is faulty. Part ordered.') },
  { daysAgo: 13, happen: (plant) => plant.callForHeat('freezer-a-reserve') },
  { daysAgo: 12.9, happen: acknowledge('reserve-active', 'Expected until the repair.') },
  { daysAgo: 12, happen: (plant) => plant.repair('freezer-a-main') },
  { daysAgo: 0.6, happen: injectStandingFault },
];
