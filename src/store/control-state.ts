import type { Kept } from '../control/loop.js';
import { StateTable } from './state.js';
import type { Store } from './store.js';

/** Each switched circuit's orders, trip and schedules, by its id. */
export function controlStates(store: Store): StateTable<Kept> {
  return new StateTable(store, 'control');
}
