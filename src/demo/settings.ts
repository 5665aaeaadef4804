import { applicationOf } from '../applications/index.js';
import { kindDescriptions } from '../readings/alarm-kinds.js';
import {
  siteFileText,
  type CircuitDescription,
  type PlantDescription,
} from '../simulator/index.js';
import { DAY_MS, MINUTE_MS } from '../time/durations.js';

export const DETAILED_HISTORY_DAYS = 2;
export const SEASON_MS = 100 * DAY_MS;

/** A short delay also shortens the draw-off allowance, but the pipes warm up in real time. */
function withUsualDrawOff(circuit: CircuitDescription): CircuitDescription {
  if (!applicationOf(circuit).holdsHotWater) return circuit;
  const onDelay = `${(kindDescriptions['temperature-low'].delays?.onMs ?? 0) / MINUTE_MS} min`;
  const alarms = { kinds: { 'temperature-low': { onDelay } } };
  return { ...circuit, siteKeys: { ...circuit.siteKeys, alarms } };
}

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
  const circuits = plant.circuits.map(withUsualDrawOff);
  return siteFileText({ ...plant, circuits }, { ports, settings });
}
