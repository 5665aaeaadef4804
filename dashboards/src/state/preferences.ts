import type { UnitSystem } from '../api/types.js';
import { Store } from './store.js';

/** Kept in the browser: a wall screen and a phone want different ones. */
export interface Preferences {
  theme: 'system' | 'light' | 'dark';
  units: 'site' | UnitSystem;
  sound: boolean;
  groupBy: 'area' | 'application';
}

const STORAGE_KEY = 'heatwarden-preferences';
const defaults: Preferences = { theme: 'system', units: 'site', sound: false, groupBy: 'area' };

function saved(): Partial<Preferences> {
  try {
    return JSON.parse(localStorage.getItem(STORAGE_KEY) ?? '{}') as Partial<Preferences>;
  } catch {
    return {};
  }
}

export const preferencesStore = new Store<Preferences>({ ...defaults, ...saved() });

export function prefer(change: Partial<Preferences>): void {
  preferencesStore.set({ ...preferencesStore.value, ...change });
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(preferencesStore.value));
  } catch {
    // Where storage is blocked, the choice lasts until the page is closed.
  }
}
