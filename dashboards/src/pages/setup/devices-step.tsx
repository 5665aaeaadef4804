import type { VNode } from 'preact';
import type { SiteSettings } from '../../api/types.js';
import { idsAt, textAt } from '../../site-edit/settings.js';
import { confirmEdits } from '../../site-edit/site-form.js';
import { Button } from '../../ui/button.js';
import { Card } from '../../ui/card.js';
import { useFirst } from '../../ui/show-more.js';
import { Empty } from '../../ui/states.js';
import { editDevice } from './fieldbus/device-form.js';
import { devicesOn } from './fieldbus/devices.js';
import { describePoints } from './fieldbus/point-form.js';
import { Scan } from './fieldbus/scan.js';
import { Row, Rows } from './rows.js';
import type { Step, StepProps } from './step.js';

const BUSES_AT_FIRST = 10;

function DeviceRow(device: { settings: SiteSettings; bus: string; id: string }): VNode {
  const { settings, id } = device;
  const written = (key: string): string | undefined => textAt(settings, ['devices', id, key]);
  const edits = [{ path: ['devices', id] }];
  return (
    <Row
      title={id}
      hint={`Unit ${written('unit') ?? ''} · ${written('profile') ?? 'its own points'}`}
    >
      <Button label={`Open ${id}`} onClick={() => editDevice(device)}>
        Open
      </Button>
      <Button kind="quiet" label={`Add a point to ${id}`} onClick={() => describePoints(device)}>
        Add a point
      </Button>
      <Button
        kind="quiet"
        label={`Remove ${id}`}
        onClick={() => confirmEdits(`Remove ${id}`, { settings, edits })}
      >
        Remove
      </Button>
    </Row>
  );
}

function BusCard({ settings, bus }: { settings: SiteSettings; bus: string }): VNode {
  const devices = devicesOn(settings, bus);
  return (
    <Card title={`Devices on ${bus}`} hint="A scan only reads, and watching goes on meanwhile.">
      <Scan settings={settings} bus={bus} />
      {devices.length > 0 && <h3>In the site</h3>}
      <Rows label={`In the site, on ${bus}`} items={devices}>
        {(id) => <DeviceRow key={id} settings={settings} bus={bus} id={id} />}
      </Rows>
    </Card>
  );
}

function View({ settings }: StepProps): VNode {
  const [buses, more] = useFirst(idsAt(settings, ['buses']), BUSES_AT_FIRST);
  if (buses.length === 0) {
    return (
      <Empty title="There is no connection yet">
        <a href="#/setup/connection">Add one</a>, and its devices can be found here.
      </Empty>
    );
  }
  return (
    <>
      {buses.map((bus) => (
        <BusCard key={bus} settings={settings} bus={bus} />
      ))}
      {more}
    </>
  );
}

export const devicesStep: Step = {
  id: 'devices',
  label: 'Devices',
  purpose: 'Find the meters and modules that answer.',
  useIsDone: (settings) => idsAt(settings, ['devices']).length > 0,
  View,
};
