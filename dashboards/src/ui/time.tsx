import type { VNode } from 'preact';
import { ago } from '../format/time.js';
import { useFormat } from '../format/use-format.js';
import { useNowMs } from '../state/live.js';

/** "3 h ago", with the exact time on hovering. */
export function Ago({ time }: { time: string }): VNode {
  const format = useFormat();
  return (
    <time dateTime={time} title={format.dateTime(time)}>
      {ago(time, useNowMs())}
    </time>
  );
}
