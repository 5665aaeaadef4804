import type { VNode } from 'preact';
import { Button } from '../../../ui/button.js';

interface Props {
  /** What the row is called, for screen readers. */
  of: string;
  test: () => Promise<void>;
  change: () => void;
  remove: () => void;
}

export function RowActions({ of, test, change, remove }: Props): VNode {
  return (
    <div class="actions">
      <Button kind="quiet" label={`Send a test through ${of}`} onClick={test}>
        Send a test
      </Button>
      <Button kind="quiet" label={`Change ${of}`} onClick={change}>
        Change
      </Button>
      <Button kind="quiet" label={`Remove ${of}`} onClick={remove}>
        Remove
      </Button>
    </div>
  );
}
