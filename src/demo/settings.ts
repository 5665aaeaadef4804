import { DAY_MS } from '../time/durations.js';

export const DETAILED_HISTORY_DAYS = 2;
export const SEASON_MS = 100 * DAY_MS;

/** Quick polls and short delays, so that a visitor sees an alarm within seconds. */
export function liveSettings(receiverUrl: string): Record<string, unknown> {
  return {
    poll: '1 s',
    history: { interval: '60 s', keep: `${DETAILED_HISTORY_DAYS} d` },
    alarms: { delay: '3 s' },
    notifications: { channels: { 'simulated-pager': { type: 'webhook', url: receiverUrl } } },
    maintenance: { energyPrice: 0.3, currency: 'EUR' },
  };
}
