import type { VNode } from 'preact';
import { useFormat } from '../../format/use-format.js';
import { useIsCurrent, useLive } from '../../state/live.js';
import { Page } from '../../ui/page.js';
import { Attention } from './attention.js';
import { CircuitList } from './circuit-list.js';
import './overview.css';
import { VerdictPanel } from './verdict-panel.js';

function LastReading(): VNode | null {
  const format = useFormat();
  const polledAt = useLive(({ health }) => health.polledAt);
  const current = useIsCurrent();
  if (polledAt === null) return null;
  return (
    <span class="hint">
      {current
        ? `Live, read at ${format.clockWithSeconds(polledAt)}`
        : `Last read ${format.dateTime(polledAt)}`}
    </span>
  );
}

export function OverviewPage(): VNode {
  const name = useLive((live) => live.site.name);
  return (
    <Page title={name} actions={<LastReading />}>
      <VerdictPanel />
      <Attention />
      <CircuitList />
    </Page>
  );
}
