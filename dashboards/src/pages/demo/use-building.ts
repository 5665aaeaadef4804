import { useEffect } from 'preact/hooks';
import { SECOND_MS } from '../../../../src/time/durations.js';
import { api, path } from '../../api/client.js';
import type { BuildingView, DemoView } from '../../api/types.js';
import { Store, useStore } from '../../state/store.js';

const REFRESH_MS = 2 * SECOND_MS;
const buildingStore = new Store<BuildingView | undefined>(undefined);

/** The building of `demo --blank`. Any other site has none. */
export function useBuilding(): BuildingView | undefined {
  return useStore(buildingStore);
}

/** For the demo's banner, which is on every page. */
export function useFollowedBuilding(): BuildingView | undefined {
  useEffect(() => {
    let isBlank: boolean | undefined;
    async function refresh(): Promise<void> {
      isBlank ??= (await api<DemoView>('GET', 'demo')).blank;
      if (isBlank) buildingStore.set(await api<BuildingView>('GET', 'demo/building'));
    }
    // The page's own banner tells of a lost connection.
    const tryRefresh = (): void => void refresh().catch(() => undefined);
    const timer = setInterval(tryRefresh, REFRESH_MS);
    tryRefresh();
    return () => clearInterval(timer);
  }, []);
  return useBuilding();
}

export async function turnSwitch(id: string, position: string): Promise<void> {
  buildingStore.set(await api<BuildingView>('PUT', path`demo/switches/${id}`, { position }));
}
