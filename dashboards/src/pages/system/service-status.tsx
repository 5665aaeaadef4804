import type { VNode } from 'preact';
import { formatDuration, SECOND_MS } from '../../../../src/time/durations.js';
import { formatNumber } from '../../../../src/units/format.js';
import { apiUrl } from '../../api/client.js';
import type { InfluxStatus, SystemView } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { count } from '../../format/text.js';
import { useFormat } from '../../format/use-format.js';
import { useLive } from '../../state/live.js';
import { Badge, type Look } from '../../ui/badge.js';
import { Card } from '../../ui/card.js';
import { Facts } from '../../ui/facts.js';
import { Notice } from '../../ui/notice.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Ago } from '../../ui/time.js';

const influxLooks: Record<InfluxStatus['state'], Look> = {
  starting: { label: 'Connecting', tone: 'unknown', icon: 'clock' },
  connected: { label: 'Connected', tone: 'normal', icon: 'check' },
  incomplete: { label: 'Takes only part', tone: 'medium', icon: 'offline' },
  unreachable: { label: 'Unreachable', tone: 'medium', icon: 'offline' },
  refused: { label: 'Refuses our data', tone: 'high', icon: 'warning' },
};

function Influx({ status }: { status: InfluxStatus | null }): VNode {
  if (!status) {
    return (
      <Empty title="Not set up">
        History is kept on this computer. To send a copy to InfluxDB, add it to the site file.
      </Empty>
    );
  }
  return (
    <>
      <Facts
        facts={[
          ['State', <Badge {...influxLooks[status.state]} />],
          [
            'Waiting to be sent',
            status.backlog === 0 ? 'Nothing' : count(status.backlog, 'batch', 'batches'),
          ],
          [
            'Dropped from a full queue',
            status.droppedEntries > 0 && count(status.droppedEntries, 'batch', 'batches'),
          ],
          ['Oldest waiting', status.oldestQueuedAt && <Ago time={status.oldestQueuedAt} />],
          [
            'Rejected and given up',
            status.rejectedPoints > 0 && count(status.rejectedPoints, 'point'),
          ],
        ]}
      />
      {status.state === 'incomplete' && (
        <Notice tone="medium">
          Not everything arrives: {status.error}. The rest is kept on this computer, and is not sent
          again.
        </Notice>
      )}
      {status.error && status.state !== 'incomplete' && (
        <Notice tone="medium">
          {status.error} History waits here for up to {count(status.queueLimit.days, 'day')}, and is
          sent once InfluxDB takes it again.
        </Notice>
      )}
    </>
  );
}

const clockWords: Record<NonNullable<SystemView['storage']['clockDoubt']>, string> = {
  unset: 'This computer’s clock is not set.',
  behind: 'This computer’s clock is behind the newest record.',
  resumed: 'This computer’s clock may have stood still while it was off.',
  stepped: 'This computer’s clock has jumped.',
};

function sizeText(bytes: number | null): string | null {
  if (bytes === null) return null;
  return bytes < 1e9 ? `${formatNumber(bytes / 1e6)} MB` : `${formatNumber(bytes / 1e9)} GB`;
}

function Service({ system }: { system: SystemView }): VNode {
  const format = useFormat();
  const site = useLive((live) => live.site);
  const health = useLive((live) => live.health);
  const connected = useLive((live) => live.connected);
  const state = (ok: boolean, good: string, bad: string): VNode => {
    if (!connected) return <Badge label="Unknown" tone="unknown" icon="unknown" />;
    return ok ? (
      <Badge label={good} tone="normal" icon="check" />
    ) : (
      <Badge label={bad} tone="critical" icon="critical" />
    );
  };
  return (
    <>
      <Facts
        facts={[
          ['Monitoring', state(health.ok, 'Running', 'Stopped')],
          ['Disk', state(system.storage.fault === null, 'Saving', 'Cannot save')],
          ['Stored data', sizeText(system.storage.storeBytes)],
          ['Free space', sizeText(system.storage.freeBytes)],
          ['Last reading', health.polledAt ? format.clockWithSeconds(health.polledAt) : 'None yet'],
          ['Reads every', `${site.poll} s`],
          ['Running for', formatDuration(system.uptime * SECOND_MS)],
          ['Version', site.version],
          ['For scripts', <a href={apiUrl('openapi.json')}>OpenAPI document</a>],
        ]}
      />
      {system.storage.fault && <Notice tone="critical">{system.storage.fault}</Notice>}
      {system.storage.clockDoubt && (
        <Notice tone="medium" icon="clock">
          {clockWords[system.storage.clockDoubt]} New history is held until its date is certain.
        </Notice>
      )}
      {system.notices.map((notice) => (
        <Notice key={notice} tone="medium">
          {notice}
        </Notice>
      ))}
    </>
  );
}

export function ServiceStatus(): VNode {
  const resource = useResource<SystemView>('system', { refreshMs: 5 * SECOND_MS });
  return (
    <Loaded resource={resource}>
      {(system) => (
        <div class="columns">
          <Card title="Heatwarden">
            <Service system={system} />
          </Card>
          <Card title="InfluxDB">
            <Influx status={system.influx} />
          </Card>
        </div>
      )}
    </Loaded>
  );
}
