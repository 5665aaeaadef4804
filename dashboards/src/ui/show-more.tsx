import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from './button.js';

const STEP = 100;

/** The start of a long list, and a button for more. It keeps a large site's pages light. */
export function useFirst<T>(items: readonly T[], first: number): [T[], VNode | null] {
  const [added, setAdded] = useState(0);
  const limit = first + added;
  const hidden = items.length - limit;
  const more = (
    <div class="show-more">
      <Button kind="quiet" onClick={() => setAdded(added + STEP)}>
        {hidden > STEP ? `Show ${STEP} more of ${hidden}` : `Show ${hidden} more`}
      </Button>
    </div>
  );
  return [items.slice(0, limit), hidden > 0 ? more : null];
}
