import type { VNode } from 'preact';
import type { SiteSettings } from '../../../api/types.js';
import { fieldEdits, textAt } from '../../../site-edit/settings.js';
import { confirmEdits, editInDialog } from '../../../site-edit/site-form.js';
import { Button } from '../../../ui/button.js';
import { Card } from '../../../ui/card.js';
import { TextField } from '../../../ui/fields.js';
import { Heartbeat } from '../../system/messages.js';
import type { CardProps } from './channels-card.js';
import { savedAt, secretEdits, SecretField } from './secret-field.js';

const AT = ['notifications', 'heartbeat'];

function edit(settings: SiteSettings): void {
  // Written as a bare address, its mask cannot move under `url`, so it has to be typed again.
  const saved = savedAt(settings, AT, 'url');
  editInDialog('Heartbeat', {
    settings,
    at: AT,
    edits: (values) => [
      ...secretEdits(AT, ['url'], values),
      ...fieldEdits(AT, ['interval'], values),
    ],
    children: (
      <>
        <SecretField
          name="url"
          label="Address"
          hint="From a service that alerts you when the calls stop."
          saved={saved}
          isAddress
          required
        />
        <TextField
          name="interval"
          label="Call it every"
          hint="Usually 1 min."
          initial={textAt(settings, [...AT, 'interval'])}
        />
      </>
    ),
  });
}

export function HeartbeatCard({ settings, notifications: { data } }: CardProps): VNode {
  const remove = (): void =>
    confirmEdits('Stop the heartbeat?', { settings, edits: [{ path: AT }] });
  return (
    <Card
      title="Heartbeat"
      hint="Optional: Heatwarden calls an address for as long as it is watching."
    >
      {data && <Heartbeat heartbeat={data.heartbeat} />}
      <div class="actions">
        <Button onClick={() => edit(settings)}>
          {data?.heartbeat ? 'Change the heartbeat' : 'Set up a heartbeat'}
        </Button>
        {data?.heartbeat && <Button onClick={remove}>Stop the heartbeat</Button>}
      </div>
    </Card>
  );
}
