import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { EditPreview } from '../api/types.js';
import { capitalise } from '../format/text.js';
import { Notice } from '../ui/notice.js';
import { useFirst } from '../ui/show-more.js';
import './site-edit.css';

function Change({ change }: { change: EditPreview['changes'][number] }): VNode {
  const { key, from, to } = change;
  return (
    <li>
      <strong>{capitalise(key.replaceAll('.', ' › '))}</strong> {to === null && 'is removed'}
      {to !== null && (from === null ? `is set to ${to}` : `changes from “${from}” to “${to}”`)}
    </li>
  );
}

/** What a change of the site file will do, shown before it is applied. */
export function ChangePreview({ preview }: { preview: EditPreview }): VNode {
  const { changes, effects, losses, conflict } = preview;
  const [shown, more] = useFirst(changes, 6);
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => element.current?.scrollIntoView({ block: 'nearest' }), [preview]);
  return (
    <div ref={element} class="change-preview stack tight">
      <h3>What this will do</h3>
      {conflict && (
        <Notice tone="high" role="alert">
          {conflict.message} What you typed is kept. Applying it replaces that change, as listed
          here.
        </Notice>
      )}
      {losses.map((loss) => (
        <Notice key={loss} tone="medium">
          {loss}
        </Notice>
      ))}
      {effects.map((effect) => (
        <p key={effect}>{effect}</p>
      ))}
      <ul>
        {shown.map((change) => (
          <Change key={change.key} change={change} />
        ))}
      </ul>
      {more}
    </div>
  );
}
