import type { VNode } from 'preact';
import type { SiteSettings } from '../../api/types.js';
import { idsAt, textAt } from '../../site-edit/settings.js';
import { confirmEdits, editInDialog, SiteForm } from '../../site-edit/site-form.js';
import { Button } from '../../ui/button.js';
import { Card } from '../../ui/card.js';
import { connectionForm, TRANSPORTS } from './fieldbus/connection-form.js';
import { devicesOn } from './fieldbus/devices.js';
import { Row, Rows } from './rows.js';
import type { Step, StepProps } from './step.js';

function Actions({ settings, id }: { settings: SiteSettings; id: string }): VNode {
  const paths = [['buses', id], ...devicesOn(settings, id).map((device) => ['devices', device])];
  const edits = paths.map((path) => ({ path }));
  return (
    <>
      <Button
        label={`Change ${id}`}
        onClick={() => editInDialog(`Connection ${id}`, connectionForm(settings, id))}
      >
        Change
      </Button>
      <Button
        kind="quiet"
        label={`Remove ${id}`}
        onClick={() => confirmEdits(`Remove ${id} and its devices`, { settings, edits })}
      >
        Remove
      </Button>
    </>
  );
}

function View({ settings, next }: StepProps): VNode {
  const rows = idsAt(settings, ['buses']).flatMap((id) =>
    TRANSPORTS.flatMap(([key, kind]) => {
      const address = textAt(settings, ['buses', id, key]);
      return address === undefined ? [] : [{ id, kind, address }];
    }),
  );
  if (rows.length === 0) {
    return (
      <Card
        title="The first connection"
        hint="The next step looks for devices on it, and on nothing else."
      >
        <SiteForm {...connectionForm(settings)} onSaved={next} />
      </Card>
    );
  }
  const add = (): void => editInDialog('New connection', connectionForm(settings));
  return (
    <Card
      title="Connections"
      actions={
        <Button icon="plus" onClick={add}>
          Add a connection
        </Button>
      }
    >
      <Rows label="Connections" items={rows}>
        {({ id, kind, address }) => (
          <Row key={id} title={id} hint={`${kind} · ${address}`}>
            <Actions settings={settings} id={id} />
          </Row>
        )}
      </Rows>
    </Card>
  );
}

export const connectionStep: Step = {
  id: 'connection',
  label: 'Connection',
  purpose: 'Say how Heatwarden reaches the meters and modules in the panel.',
  useIsDone: (settings) => idsAt(settings, ['buses']).length > 0,
  View,
};
