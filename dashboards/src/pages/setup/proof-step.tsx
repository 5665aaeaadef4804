import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { api, download } from '../../api/client.js';
import type { Check, Commissioning, TestAlarmsSent } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { count } from '../../format/text.js';
import { circuitLink } from '../../state/route.js';
import { Store, useStore } from '../../state/store.js';
import { Badge, type Look } from '../../ui/badge.js';
import { Button } from '../../ui/button.js';
import { Card } from '../../ui/card.js';
import { TextField } from '../../ui/fields.js';
import { Form, type FormValues } from '../../ui/form.js';
import { Notice } from '../../ui/notice.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { toast } from '../../ui/toasts.js';
import type { Step } from './step.js';

const REFRESH_MS = 3000;
const looks: Record<Check['state'], Look> = {
  passed: { label: 'Yes', tone: 'normal', icon: 'check' },
  open: { label: 'Not shown', tone: 'unknown', icon: 'clock' },
  failed: { label: 'No', tone: 'high', icon: 'warning' },
};

/** What the open step last saw, so that the guide's own tick follows it. */
const lastSummary = new Store('');

function CheckCell({ state, detail }: Check): VNode {
  return (
    <>
      <Badge {...looks[state]} />
      <p class="hint">{detail}</p>
    </>
  );
}

function TestAlarm({
  awaitingCode,
  reload,
}: {
  awaitingCode: string[];
  reload: () => void;
}): VNode {
  const [outcome, setOutcome] = useState<TestAlarmsSent>();
  async function send(): Promise<void> {
    setOutcome(await api<TestAlarmsSent>('POST', 'commissioning/test-alarms', {}));
    reload();
  }
  async function confirm(values: FormValues): Promise<void> {
    const { channel } = await api<{ channel: string }>(
      'POST',
      'commissioning/confirmations',
      values,
    );
    toast(`The test alarm by ${channel} has reached a person.`);
    reload();
  }
  return (
    <Card
      title="Does an alarm reach someone?"
      hint="A test alarm takes the routes that each circuit's failure would take now. It carries a code, which shows that a person has read it."
    >
      <div class="actions">
        <Button icon="bell" onClick={send}>
          Send a test alarm
        </Button>
      </div>
      {outcome && outcome.unrouted.length > 0 && (
        <Notice tone="high" role="alert">
          At this hour nobody would hear of {count(outcome.unrouted.length, 'circuit')}. See{' '}
          <a href="#/setup/messages">who is told</a>.
        </Notice>
      )}
      {awaitingCode.length > 0 && (
        <Form key={awaitingCode.join()} submitLabel="Confirm" onSubmit={confirm}>
          <TextField
            name="code"
            label="Code from the message"
            hint={`Awaited from ${awaitingCode.join(', ')}.`}
            autocomplete="one-time-code"
            required
          />
        </Form>
      )}
    </Card>
  );
}

function Checklist({ summary, circuits }: Commissioning): VNode {
  return (
    <Card
      title="Checklist"
      hint={summary}
      flush
      actions={
        <Button icon="download" onClick={() => download('commissioning/record')}>
          Commissioning record (PDF)
        </Button>
      }
    >
      <Table
        label="Checklist"
        rows={circuits}
        rowKey={({ id }) => id}
        columns={[
          { heading: 'Circuit', cell: ({ id, name }) => <a href={circuitLink(id)}>{name}</a> },
          { heading: 'Read', cell: ({ read }) => <CheckCell {...read} /> },
          { heading: 'Seen heating', cell: ({ heating }) => <CheckCell {...heating} /> },
          { heading: 'Reached someone', cell: ({ told }) => <CheckCell {...told} /> },
        ]}
      />
    </Card>
  );
}

function View(): VNode {
  const resource = useResource<Commissioning>('commissioning', { refreshMs: REFRESH_MS });
  const summary = resource.data?.summary;
  useEffect(() => lastSummary.set(summary ?? ''), [summary]);
  return (
    <Loaded resource={resource}>
      {(result) =>
        result.circuits.length === 0 ? (
          <Empty title="There are no circuits yet">
            <a href="#/setup/circuits">Add some</a>, and they can be proven here.
          </Empty>
        ) : (
          <>
            <TestAlarm awaitingCode={result.awaitingCode} reload={resource.reload} />
            <Checklist {...result} />
          </>
        )
      }
    </Loaded>
  );
}

export const proofStep: Step = {
  id: 'proof',
  label: 'Proof',
  purpose: 'See that each circuit is read, heats, and can raise an alarm.',
  useIsDone() {
    const { data } = useResource<Commissioning>('commissioning', {
      revision: useStore(lastSummary),
    });
    return (
      data !== undefined && data.counts.circuits > 0 && data.counts.proven === data.counts.circuits
    );
  },
  View,
};
