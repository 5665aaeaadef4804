import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 15;

/**
 * Maps `items` a few milliseconds at a time, so that polls get through in between. The first slice
 * runs at once. `afterSlice` gets each slice's results before anything else can run.
 */
export async function inSlices<Item, Result>(
  items: Iterable<Item>,
  work: (item: Item) => Result,
  afterSlice?: (results: Result[]) => void,
  isCancelled?: () => boolean,
): Promise<Result[]> {
  const results: Result[] = [];
  let sliceStart = 0;
  let startedMs = performance.now();
  for (const item of items) {
    if (results.length > sliceStart && performance.now() - startedMs >= SLICE_MS) {
      afterSlice?.(results.slice(sliceStart));
      sliceStart = results.length;
      await setImmediate();
      if (isCancelled?.()) return results;
      startedMs = performance.now();
    }
    results.push(work(item));
  }
  afterSlice?.(results.slice(sliceStart));
  return results;
}
