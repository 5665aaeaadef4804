import type { VNode } from 'preact';
import { ago } from '../format/time.js';
import { useFormat } from '../format/use-format.js';
import { useLive, useNowMs } from '../state/live.js';

/** "3 h ago", with the exact time on hovering. */
export function Ago({ time }: { time: string }): VNode {
  const format = useFormat();
  const nowMs = useNowMs();
  // Without a connection the page's clock stands still, and "just now" would last for ever.
  const connected = useLive((live) => live.connected);
  return (
    <time dateTime={time} title={format.dateTime(time)}>
      {connected ? ago(time, nowMs) : format.dateTime(time)}
    </time>
  );
}
