import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { SECOND_MS } from '../../../../src/time/durations.js';
import { formatNumber } from '../../../../src/units/format.js';
import type { BusView, DeviceView } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { capitalise, count, matchesSearch } from '../../format/text.js';
import { useIsCurrent } from '../../state/live.js';
import { Badge, type Look } from '../../ui/badge.js';
import { Card } from '../../ui/card.js';
import { SearchBox } from '../../ui/fields.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Ago } from '../../ui/time.js';

const refresh = { refreshMs: 5 * SECOND_MS };

const transportWords: Record<BusView['transport'], string> = {
  tcp: 'Modbus TCP',
  rtuOverTcp: 'RTU over TCP',
  serial: 'Serial RTU',
};

function lookOf(link: BusView | DeviceView, current: boolean): Look {
  if ('points' in link && link.points === 0)
    return { label: 'Not used', tone: 'normal', icon: 'minus' };
  if (link.online === null || !current)
    return { label: 'Unknown', tone: 'unknown', icon: 'unknown' };
  if (!link.online) return { label: 'Offline', tone: 'high', icon: 'offline' };
  const badCount = 'badPoints' in link ? link.badPoints.length : 0;
  if (badCount > 0) return { label: count(badCount, 'bad point'), tone: 'medium', icon: 'notice' };
  return { label: 'Online', tone: 'normal', icon: 'check' };
}

function State({ link }: { link: BusView | DeviceView }): VNode {
  const badPoints = 'badPoints' in link && link.online ? link.badPoints : [];
  return (
    <>
      <Badge {...lookOf(link, useIsCurrent())} />
      {link.reason && <p class="hint">{capitalise(link.reason)}</p>}
      {badPoints.map(({ point, reason }) => (
        <p key={point} class="hint">
          {point}: {reason}
        </p>
      ))}
    </>
  );
}

function failures({ requests, replies }: BusView | DeviceView): string {
  return `${(requests - replies).toLocaleString('en')} of ${requests.toLocaleString('en')}`;
}

function milliseconds(seconds: number | null): string | null {
  return seconds === null ? null : `${formatNumber(seconds * SECOND_MS, 0)} ms`;
}

function troubleFirst<Link extends BusView | DeviceView>(links: Link[]): Link[] {
  const isWell = (link: Link): number => Number(lookOf(link, true).tone === 'normal');
  return links.toSorted((a, b) => isWell(a) - isWell(b));
}

function BusTable({ buses }: { buses: BusView[] }): VNode {
  return (
    <Table
      label="Buses"
      rows={troubleFirst(buses)}
      first={10}
      empty={<Empty title="The site file names no bus" />}
      columns={[
        { heading: 'Bus', cell: ({ id }) => <span class="name">{id}</span> },
        { heading: 'State', cell: (bus) => <State link={bus} /> },
        {
          heading: 'Address',
          cell: ({ transport, endpoint }) => `${transportWords[transport]}, ${endpoint}`,
        },
        { heading: 'One round', kind: 'number', cell: ({ cycleTime }) => milliseconds(cycleTime) },
        { heading: 'Rounds skipped', kind: 'number', cell: ({ skippedCycles }) => skippedCycles },
        { heading: 'Failed requests', kind: 'number', cell: failures },
      ]}
    />
  );
}

function DeviceTable({ devices }: { devices: DeviceView[] }): VNode {
  return (
    <Table
      label="Devices"
      rows={troubleFirst(devices)}
      empty={<Empty icon="search" title="No device found" />}
      columns={[
        {
          heading: 'Device',
          cell: ({ id, profile }) => (
            <>
              <span class="name">{id}</span>
              <p class="hint">{profile}</p>
            </>
          ),
        },
        { heading: 'State', cell: (device) => <State link={device} /> },
        { heading: 'Address', cell: ({ bus, unit }) => `${bus}, unit ${unit}` },
        {
          heading: 'Last reply',
          kind: 'short',
          cell: ({ lastReplyAt }) => (lastReplyAt ? <Ago time={lastReplyAt} /> : 'None'),
        },
        {
          heading: 'Answers in',
          kind: 'number',
          cell: ({ responseTime }) => milliseconds(responseTime),
        },
        { heading: 'Failed requests', kind: 'number', cell: failures },
      ]}
    />
  );
}

export function Devices(): VNode {
  const [search, setSearch] = useState('');
  const found = ({ id, bus, profile }: DeviceView): boolean =>
    matchesSearch(search, [id, bus, profile]);
  return (
    <>
      <Card title="Buses" hint="Counted since the site file was loaded." flush>
        <Loaded resource={useResource<BusView[]>('buses', refresh)}>
          {(buses) => <BusTable buses={buses} />}
        </Loaded>
      </Card>
      <Card
        title="Devices"
        actions={<SearchBox label="Search devices" value={search} onChange={setSearch} />}
        flush
      >
        <Loaded resource={useResource<DeviceView[]>('devices', refresh)}>
          {(devices) => <DeviceTable devices={devices.filter(found)} />}
        </Loaded>
      </Card>
    </>
  );
}
