import type { VNode } from 'preact';
import { api, path } from '../../api/client.js';
import type { CircuitView, OutOfService } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { signed } from '../../format/text.js';
import { useFormat } from '../../format/use-format.js';
import { useMay } from '../../state/session.js';
import { Button } from '../../ui/button.js';
import { FormButton } from '../../ui/dialog.js';
import { NoteField } from '../../ui/fields.js';
import { Notice } from '../../ui/notice.js';
import { toast } from '../../ui/toasts.js';

export function OutOfServiceNotice({ id }: { id: string }): VNode {
  const format = useFormat();
  const { data } = useResource<OutOfService[]>('alarms/out-of-service');
  const entry = data?.find(({ circuit }) => circuit === id);
  return (
    <Notice tone="unknown" icon="blocked">
      <strong>Nobody is told of a fault on this circuit.</strong>{' '}
      {entry && signed(`Taken out of service ${format.dateTime(entry.at)}`, entry)}
    </Notice>
  );
}

export function ServiceButton({ circuit }: { circuit: CircuitView }): VNode | null {
  if (!useMay('operator')) return null;

  async function set(outOfService: boolean, comment?: string): Promise<void> {
    await api('PUT', path`circuits/${circuit.id}/out-of-service`, { outOfService, comment });
    toast(outOfService ? 'The circuit is out of service.' : 'The circuit is back in service.');
  }

  if (circuit.status === 'out-of-service') {
    return (
      <Button kind="primary" onClick={() => set(false)}>
        Return to service
      </Button>
    );
  }
  return (
    <FormButton
      text="Take out of service"
      title={`Take ${circuit.name} out of service?`}
      submitLabel="Take out of service"
      danger
      onSubmit={({ comment }) => set(true, comment)}
    >
      <p class="muted">
        Its alarms stay silent until someone returns it to service. This switches nothing off: the
        cable may still be live.
      </p>
      <NoteField name="comment" label="Reason (optional)" />
    </FormButton>
  );
}
