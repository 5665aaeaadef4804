import type { RefObject, VNode } from 'preact';
import { useState } from 'preact/hooks';

/** The same in the style sheet. */
const LINE_PX = 20;
const DRAWN_LINES = 80;

export function goToLine(area: HTMLTextAreaElement, line: number): void {
  const lines = area.value.split('\n');
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  area.focus();
  area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  area.scrollTop = line * LINE_PX - area.clientHeight / 2;
}

interface Props {
  label: string;
  text: string;
  markedLines: ReadonlySet<number | undefined>;
  area: RefObject<HTMLTextAreaElement | null>;
  onChange: (text: string) => void;
}

/** A plain text area over numbered lines. Only those in sight are drawn. */
export function CodeEditor({ label, text, markedLines, area, onChange }: Props): VNode {
  const [scrollPx, setScrollPx] = useState(0);
  const above = Math.floor(scrollPx / LINE_PX);
  const length = Math.min(DRAWN_LINES, text.split('\n').length - above);
  const numbers = Array.from({ length }, (_, index) => above + index + 1);
  return (
    <div class="code-editor">
      <div class="code-lines" aria-hidden="true" style={{ top: `${-(scrollPx % LINE_PX)}px` }}>
        {numbers.map((line) => (
          <div key={line} class={markedLines.has(line) ? 'marked' : undefined}>
            <span>{line}</span>
          </div>
        ))}
      </div>
      <textarea
        ref={area}
        aria-label={label}
        value={text}
        wrap="off"
        spellcheck={false}
        autocapitalize="off"
        onInput={(event) => onChange(event.currentTarget.value)}
        onScroll={(event) => setScrollPx(event.currentTarget.scrollTop)}
      />
    </div>
  );
}
