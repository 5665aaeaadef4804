import { useEffect, useState } from 'preact/hooks';
import { api, asApiError } from '../../api/client.js';
import type { SiteFileCheck } from '../../api/types.js';
import { sessionStore } from '../../state/session.js';
import { Store } from '../../state/store.js';

const TYPING_PAUSE_MS = 500;
const RETRY_MS = 3000;

/** Edits that are not applied yet, and the revision they began from. They outlive the page's tab. */
export const draftStore = new Store<{ text: string; revision: string } | undefined>(undefined);

addEventListener('beforeunload', (event) => {
  if (draftStore.value) event.preventDefault();
});

// A draft may hold a password that was typed into it, so it is for its author alone.
let author = sessionStore.value?.user?.name;
sessionStore.subscribe(() => {
  const name = sessionStore.value?.user?.name;
  if (name !== author) draftStore.set(undefined);
  author = name;
});

export interface Validation extends SiteFileCheck {
  pending: boolean;
  /** Why the text could not be checked. That says nothing of the text. */
  trouble?: string;
}

export function checkText(text: string): Promise<SiteFileCheck> {
  return api('POST', 'site/file/validate', { text });
}

/** Has the service look for mistakes whenever the typing pauses, or the saved file changes. */
export function useValidation(text: string, savedRevision: string): Validation {
  const [checked, setChecked] = useState<Omit<Validation, 'pending'> & { text: string }>();
  useEffect(() => {
    let wanted = true;
    let timer = setTimeout(check, TYPING_PAUSE_MS);
    function check(): void {
      checkText(text).then(
        (result) => {
          if (wanted) setChecked({ text, ...result });
        },
        (error: unknown) => {
          if (!wanted) return;
          setChecked({ text, problems: [], losses: [], trouble: asApiError(error).message });
          timer = setTimeout(check, RETRY_MS);
        },
      );
    }
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [text, savedRevision]);
  return { problems: [], losses: [], ...checked, pending: checked?.text !== text };
}
