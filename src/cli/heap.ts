import { setFlagsFromString } from 'node:v8';

/**
 * Fits V8's garbage collector to a service that makes the same short-lived objects at every poll.
 * Call it once the modules are loaded: Node's own load more slowly under changed flags.
 */
export function tuneHeap(): void {
  // A poll's readings last until the next poll, so V8 takes them for long-lived and makes them in
  // the old generation, which only a full collection can empty.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // Where memory is plentiful, V8 lets the heap grow to four times what is alive.
  setFlagsFromString('--heap-growing-percent=30');
}
