import { path } from '../api/client.js';
import { Store, useStore } from './store.js';

export interface Route {
  segments: string[];
  query: URLSearchParams;
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

function currentRoute(): Route {
  const [address = '', query] = location.hash.slice(1).split('?');
  const segments = address.split('/').filter(Boolean).map(decode);
  return { segments, query: new URLSearchParams(query) };
}

const routeStore = new Store(currentRoute());
addEventListener('hashchange', () => routeStore.set(currentRoute()));

/** Takes effect at once, and leaves no way back to the present address. */
export function replaceRoute(hash: string): void {
  history.replaceState(null, '', hash);
  routeStore.set(currentRoute());
}

export function useRoute(): Route {
  return useStore(routeStore);
}

export function circuitLink(id: string): string {
  return path`#/circuits/${id}`;
}
