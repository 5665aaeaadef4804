import { useCallback, useEffect, useState } from 'preact/hooks';
import { useLive } from '../state/live.js';
import { api, asApiError, type ApiError } from './client.js';

export interface Resource<T> {
  /** The last answer. It stays while a refresh is under way or has failed. */
  data: T | undefined;
  error: ApiError | undefined;
  reload: () => void;
}

interface Options {
  refreshMs?: number;
  /** Loads again when this changes. */
  revision?: unknown;
}

/** Loads when `key` changes, and again after a reconnection or a new site file. */
export function useLoaded<T>(
  key: string,
  load: () => Promise<T>,
  { refreshMs, revision }: Options = {},
): Resource<T> {
  const [result, setResult] = useState<{ key: string; data?: T; error?: ApiError }>();
  const [attempt, setAttempt] = useState(0);
  const reload = useCallback(() => setAttempt((count) => count + 1), []);
  const site = useLive((live) => live.site);

  useEffect(() => {
    let wanted = true;
    let timer: number | undefined;
    void load()
      .then((data) => {
        if (wanted) setResult({ key, data });
      })
      .catch((error: unknown) => {
        if (!wanted) return;
        setResult((last) => ({ ...(last?.key === key && last), key, error: asApiError(error) }));
      })
      .finally(() => {
        if (wanted && refreshMs) timer = window.setTimeout(reload, refreshMs);
      });
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [key, attempt, revision, site]);

  const current = result?.key === key ? result : undefined;
  return { data: current?.data, error: current?.error, reload };
}

export function useResource<T>(address: string, options?: Options): Resource<T> {
  return useLoaded(address, () => api<T>('GET', address), options);
}
