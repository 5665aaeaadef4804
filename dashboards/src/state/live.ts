import { useRef } from 'preact/hooks';
import { MINUTE_MS, SECOND_MS } from '../../../src/time/durations.js';
import { apiUrl } from '../api/client.js';
import type { LiveMessage } from '../api/types.js';
import { applyMessage, disconnect, type Live } from './live-model.js';
import { Store, useSelection } from './store.js';

/** The service speaks every second, so this much silence means that the line is dead. */
const SILENCE_MS = 6 * SECOND_MS;
/** A large site's snapshot takes a while on a slow line. */
const SNAPSHOT_WAIT_MS = 20 * SECOND_MS;
const LONGEST_RETRY_MS = 5 * SECOND_MS;

/** Undefined until the first snapshot. */
export const liveStore = new Store<Live | undefined>(undefined);

async function serviceAnswers(): Promise<boolean> {
  const signal = AbortSignal.timeout(SILENCE_MS);
  const response = await fetch(apiUrl('session'), { signal }).catch(() => undefined);
  return response?.ok ?? false;
}

/** Keeps `liveStore` up to date, reconnecting for ever, until the returned function is called. */
export function followSite(onLost: () => void): () => void {
  let socket: WebSocket | undefined;
  let timer: number | undefined;
  let failures = 0;
  let stopped = false;

  function after(delayMs: number, action: () => void): void {
    clearTimeout(timer);
    timer = window.setTimeout(action, delayMs);
  }

  function hangUp(): void {
    if (!socket) return;
    socket.onmessage = socket.onclose = null;
    socket.close();
  }

  function lose(): void {
    hangUp();
    if (liveStore.value) liveStore.set(disconnect(liveStore.value));
    retryLater();
    onLost();
  }

  function retryLater(): void {
    after(Math.min(LONGEST_RETRY_MS, 500 * 2 ** failures++), () => void retry());
  }

  /** Asks by HTTP first: after failed WebSockets, Firefox holds the next back for up to a minute. */
  async function retry(): Promise<void> {
    const isBack = await serviceAnswers();
    if (stopped) return;
    if (isBack) connect();
    else retryLater();
  }

  function connect(): void {
    const address = new URL(apiUrl('live'), document.baseURI);
    address.protocol = address.protocol === 'https:' ? 'wss:' : 'ws:';
    socket = new WebSocket(address);
    socket.onclose = lose;
    socket.onmessage = ({ data }: MessageEvent<string>) => {
      failures = 0;
      after(SILENCE_MS, lose);
      const before = liveStore.value;
      const live = applyMessage(before, JSON.parse(data) as LiveMessage);
      // A wall screen stays open through upgrades of the service.
      if (before && live?.site.version !== before.site.version) location.reload();
      liveStore.set(live);
    };
    after(SNAPSHOT_WAIT_MS, lose);
  }

  connect();
  return () => {
    stopped = true;
    clearTimeout(timer);
    hangUp();
    liveStore.set(undefined);
  };
}

/** For components inside the shell, which is shown only once a snapshot has come. */
export function useLive<Part>(select: (live: Live) => Part): Part {
  // On signing out the store empties a moment before its components go.
  const last = useRef<Live | undefined>(undefined);
  return useSelection(liveStore, (live) => {
    last.current = live ?? last.current;
    if (!last.current) throw new Error('The site has not been loaded yet.');
    return select(last.current);
  });
}

export function serviceTimeMs(): number {
  return liveStore.value?.timeMs ?? Date.now();
}

/** The service's time, renewed each minute: enough for "3 h ago". */
export function useNowMs(): number {
  useLive((live) => Math.floor(live.timeMs / MINUTE_MS));
  return serviceTimeMs();
}

/** Whether what the page shows is the site as it is now. */
export function useIsCurrent(): boolean {
  return useLive(({ connected, health }) => connected && health.ok);
}

/** Changes when an alarm comes, goes or is handled, but not when only its readings move. */
export function useAlarmRevision(): string {
  const alarms = useLive((live) => live.alarms);
  return alarms.map(({ id, state, priority }) => `${id} ${state} ${priority}`).join();
}
