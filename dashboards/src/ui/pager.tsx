import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from './button.js';

export const PAGE_SIZE = 50;

interface Pages {
  /** The id that the shown entries are older than; undefined on the newest page. */
  before: number | undefined;
  buttons: (entries: readonly { id: number }[]) => VNode | null;
}

/** Pages through a log that the API gives newest first. */
export function usePages(): Pages {
  const [starts, setStarts] = useState<number[]>([]);
  return {
    before: starts.at(-1),
    buttons(entries) {
      const lastId = entries.length === PAGE_SIZE ? entries.at(-1)?.id : undefined;
      if (starts.length === 0 && lastId === undefined) return null;
      return (
        <div class="show-more">
          {starts.length > 0 && (
            <Button kind="quiet" icon="left" onClick={() => setStarts(starts.slice(0, -1))}>
              Newer
            </Button>
          )}
          {lastId !== undefined && (
            <Button kind="quiet" icon="right" onClick={() => setStarts([...starts, lastId])}>
              Older
            </Button>
          )}
        </div>
      );
    },
  };
}
