import type { VNode } from 'preact';
import { SECOND_MS } from '../../../../src/time/durations.js';
import { api } from '../../api/client.js';
import type { OutputView } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { useMay } from '../../state/session.js';
import { Badge } from '../../ui/badge.js';
import { Card } from '../../ui/card.js';
import { FormButton } from '../../ui/dialog.js';
import { Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';

const signalWords: Record<OutputView['signal'], string> = {
  light: 'Alarm light',
  sounder: 'Sounder',
  healthyRelay: 'All-well relay',
};

function state({ wanted, confirmed, problem }: OutputView): VNode {
  const position = wanted ? 'on' : 'off';
  if (confirmed) return <Badge label={`Is ${position}`} tone="normal" icon="check" />;
  return (
    <>
      <Badge label={`Should be ${position}`} tone={problem ? 'high' : 'unknown'} icon="unknown" />
      {problem && <p class="hint">{problem}</p>}
    </>
  );
}

/** The light, the sounder and the relay on site, where there are any. */
export function Signals(): VNode | null {
  const resource = useResource<OutputView[]>('alarms/outputs', { refreshMs: 2 * SECOND_MS });
  const mayTest = useMay('operator');
  if (!resource.data?.length) return null;
  const test = mayTest && resource.data.some(({ signal }) => signal !== 'healthyRelay') && (
    <FormButton
      text="Test"
      title="Test the light and the sounder?"
      submitLabel="Test"
      onSubmit={() => api('POST', 'alarms/outputs/test').then(resource.reload)}
    >
      <p>They come on for 10 seconds. Warn the people nearby.</p>
    </FormButton>
  );
  return (
    <Card title="Signals on site" actions={test} flush>
      <Loaded resource={resource}>
        {(outputs) => (
          <Table
            label="Signals on site"
            rows={outputs}
            columns={[
              { heading: 'Signal', cell: ({ signal }) => signalWords[signal] },
              { heading: 'Output', cell: ({ point }) => point },
              { heading: 'State', cell: state },
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}
