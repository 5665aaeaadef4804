import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { Button } from './button.js';
import { toast } from './toasts.js';

export function Copyable({ text }: { text: string }): VNode {
  const block = useRef<HTMLPreElement>(null);

  async function copy(): Promise<void> {
    // Browsers keep the clipboard from pages on plain HTTP, which is how many boxes are reached.
    if (isSecureContext) {
      await navigator.clipboard.writeText(text);
      toast('Copied.');
    } else if (block.current) {
      getSelection()?.selectAllChildren(block.current);
      toast('Selected. Press Ctrl+C to copy.');
    }
  }

  return (
    <div class="stack">
      <pre ref={block}>{text}</pre>
      <div class="actions">
        <Button onClick={copy}>Copy</Button>
      </div>
    </div>
  );
}
