import type { VNode } from 'preact';
import { Store, useStore } from '../state/store.js';
import { Icon } from './icon.js';

interface Toast {
  text: string;
  failed: boolean;
}

const CONFIRMATION_MS = 4000;
const toastStore = new Store<Toast | undefined>(undefined);

/** Confirms an action. A failure stays until it is closed. */
export function toast(text: string, { failed = false } = {}): void {
  const shown = { text, failed };
  toastStore.set(shown);
  if (failed) return;
  setTimeout(() => {
    if (toastStore.value === shown) toastStore.set(undefined);
  }, CONFIRMATION_MS);
}

export function Toasts(): VNode {
  const shown = useStore(toastStore);
  return (
    <div class="toasts" role="status">
      {shown && (
        <div class={shown.failed ? 'toast failed' : 'toast'}>
          <Icon name={shown.failed ? 'warning' : 'check'} />
          <span>{shown.text}</span>
          <button type="button" aria-label="Dismiss" onClick={() => toastStore.set(undefined)}>
            <Icon name="close" />
          </button>
        </div>
      )}
    </div>
  );
}
