import type { VNode } from 'preact';
import { useFormat } from '../format/use-format.js';
import { AlarmSound } from '../pages/alarms/alarm-sound.js';
import { DemoPanel } from '../pages/demo/demo-panel.js';
import { useLive } from '../state/live.js';
import { stallHeadline, stallOf } from '../state/stall.js';
import { Icon } from '../ui/icon.js';

function useOutage(): [headline: string, detail: string] | undefined {
  const format = useFormat();
  const lostAtMs = useLive((live) => (live.connected ? undefined : live.timeMs));
  const stalledAt = useLive(({ health }) => (health.ok ? null : health.polledAt));
  const stall = useLive((live) => stallOf(live)?.message);
  const headline = useLive(stallHeadline);
  if (lostAtMs !== undefined) {
    const since = format.dateTime(lostAtMs);
    return ['Connection lost.', `What you see is from ${since}. Reconnecting…`];
  }
  const last = stalledAt && `The last readings are from ${format.dateTime(stalledAt)}.`;
  const detail = [stall, last].filter(Boolean).join(' ');
  return detail === '' ? undefined : [`${headline}.`, detail];
}

/** Whatever makes the page less than the live truth. They stay in sight on every page. */
export function Banners(): VNode {
  const { simulated, dryRun } = useLive((live) => live.site);
  const outage = useOutage();
  return (
    <div class="banners">
      {outage && (
        <div class="banner outage" role="alert">
          <Icon name="offline" />
          <p>
            <strong>{outage[0]}</strong> {outage[1]}
          </p>
        </div>
      )}
      {simulated && (
        <div class="banner">
          <Icon name="flask" />
          <p>
            <strong>Simulated site.</strong>{' '}
            <span class="wide-only">No reading here comes from real equipment.</span>
          </p>
          <DemoPanel />
        </div>
      )}
      <AlarmSound />
      {dryRun && (
        <div class="banner">
          <Icon name="blocked" />
          <p>
            <strong>Dry run.</strong> Heatwarden decides, but switches nothing.
          </p>
        </div>
      )}
    </div>
  );
}
