import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from './button.js';

export const PAGE_SIZE = 50;

interface PagerProps {
  /** False where there is no such page. */
  onNewer: (() => void) | false;
  onOlder: (() => void) | false;
  note?: string;
}

export function Pager({ onNewer, onOlder, note }: PagerProps): VNode | null {
  if (!onNewer && !onOlder) return null;
  return (
    <div class="show-more pager">
      <Button kind="quiet" icon="left" disabled={!onNewer} onClick={() => onNewer && onNewer()}>
        Newer
      </Button>
      <span class="hint">{note}</span>
      <Button kind="quiet" icon="right" disabled={!onOlder} onClick={() => onOlder && onOlder()}>
        Older
      </Button>
    </div>
  );
}

interface Pages {
  /** The id that the shown entries are older than; undefined on the newest page. */
  before: number | undefined;
  buttons: (entries: readonly { id: number }[]) => VNode;
}

/** Pages through a log that the API gives newest first. */
export function usePages(): Pages {
  const [starts, setStarts] = useState<number[]>([]);
  return {
    before: starts.at(-1),
    buttons(entries) {
      const lastId = entries.length === PAGE_SIZE ? entries.at(-1)?.id : undefined;
      return (
        <Pager
          onNewer={starts.length > 0 && (() => setStarts(starts.slice(0, -1)))}
          onOlder={lastId !== undefined && (() => setStarts([...starts, lastId]))}
        />
      );
    },
  };
}
