import type { StandingAlarms } from '../../diagnosis/findings.js';
import { SiteWatch } from '../../diagnosis/site-watch.js';
import { circuitMemories, keptWeeks, zoneMemories } from '../../store/diagnosis.js';
import type { ServiceContext } from '../context.js';

/** Goes on from the store, and from a copy of what the diagnosis before a reload has in memory. */
export function resumeWatch(
  { site, store }: Pick<ServiceContext, 'site' | 'store'>,
  alarms: StandingAlarms,
  earlier: SiteWatch | undefined,
): SiteWatch {
  const circuits = circuitMemories(store).all();
  const zones = zoneMemories(store).all();
  for (const [id, { scene }] of earlier?.circuits ?? []) {
    circuits.set(id, structuredClone(scene.memory));
  }
  for (const [id, { memory }] of earlier?.zones ?? []) zones.set(id, structuredClone(memory));

  const watch = new SiteWatch(site, alarms, {
    circuits,
    zones,
    findWeek: (circuit, startMs) =>
      store
        .tryRead(() => keptWeeks(store, circuit, { fromMs: startMs, toMs: startMs }))
        ?.find((week) => week.startMs === startMs),
  });
  for (const [id, { hotWater }] of watch.circuits) {
    hotWater?.ended.push(...(earlier?.circuits.get(id)?.hotWater?.ended ?? []));
  }
  return watch;
}
