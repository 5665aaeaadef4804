import { useEffect, useState } from 'preact/hooks';
import { api, asApiError } from '../../api/client.js';
import type { Problem } from '../../api/types.js';
import { sessionStore } from '../../state/session.js';
import { Store } from '../../state/store.js';

const TYPING_PAUSE_MS = 500;

/** Edits that are not applied yet, and the revision they began from. They outlive the page's tab. */
export const draftStore = new Store<{ text: string; revision: string } | undefined>(undefined);

addEventListener('beforeunload', (event) => {
  if (draftStore.value) event.preventDefault();
});

// A draft may hold a password that was typed into it.
sessionStore.subscribe(() => {
  if (!sessionStore.value?.user) draftStore.set(undefined);
});

export interface Validation {
  pending: boolean;
  problems: Problem[];
}

/** Has the service look for mistakes whenever the typing pauses. */
export function useValidation(text: string): Validation {
  const [checked, setChecked] = useState<{ text: string; problems: Problem[] }>();
  useEffect(() => {
    let wanted = true;
    const timer = setTimeout(() => {
      void api<{ problems: Problem[] }>('POST', 'site/file/validate', { text })
        .catch((error: unknown) => ({ problems: [{ message: asApiError(error).message }] }))
        .then(({ problems }) => {
          if (wanted) setChecked({ text, problems });
        });
    }, TYPING_PAUSE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [text]);
  return { pending: checked?.text !== text, problems: checked?.problems ?? [] };
}
