import { siteFileText, type PlantDescription } from '../simulator/index.js';
import { DAY_MS } from '../time/durations.js';

export const DETAILED_HISTORY_DAYS = 2;
export const SEASON_MS = 100 * DAY_MS;

export interface Wiring {
  ports?: Record<string, number>;
  receiverUrl?: string;
}

/** Quick polls and short delays, so that a visitor sees an alarm within seconds. */
export function liveSiteText(plant: PlantDescription, wiring: Wiring = {}): string {
  const { ports, receiverUrl: url } = wiring;
  const settings = {
    poll: '1 s',
    history: { interval: '60 s', keep: `${DETAILED_HISTORY_DAYS} d` },
    alarms: { delay: '3 s' },
    notifications: url && { channels: { 'simulated-pager': { type: 'webhook', url } } },
    maintenance: { energyPrice: 0.3, currency: 'EUR' },
  };
  return siteFileText(plant, { ports, settings });
}
