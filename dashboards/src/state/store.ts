import { useLayoutEffect, useReducer, useRef } from 'preact/hooks';

/** A value that components can follow. */
export class Store<T> {
  private readonly listeners = new Set<() => void>();

  constructor(private current: T) {}

  get value(): T {
    return this.current;
  }

  set(value: T): void {
    this.current = value;
    for (const listener of this.listeners) listener();
  }

  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }
}

/** Renders again only when the selected part changes. */
export function useSelection<T, Part>(store: Store<T>, select: (value: T) => Part): Part {
  const [, rerender] = useReducer<number, undefined>((count) => count + 1, 0);
  const selected = select(store.value);
  const latest = useRef({ select, selected });
  latest.current = { select, selected };

  useLayoutEffect(() => {
    const check = (): void => {
      const shown = latest.current;
      if (!Object.is(shown.select(store.value), shown.selected)) rerender(undefined);
    };
    check();
    return store.subscribe(check);
  }, [store]);
  return selected;
}

export function useStore<T>(store: Store<T>): T {
  return useSelection(store, (value) => value);
}
