import type { VNode } from 'preact';
import { formatNumber } from '../../../../src/units/format.js';
import type { AlarmLoad } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { useAlarmRevision } from '../../state/live.js';
import { Card } from '../../ui/card.js';
import { Figure } from '../../ui/figures.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { alarmName } from './alarm-words.js';

interface OffendersProps {
  title: string;
  hint: string;
  rows: AlarmLoad['worstOffenders'];
}

function Offenders({ title, hint, rows }: OffendersProps): VNode {
  return (
    <Card title={title} hint={hint} flush>
      <Table
        label={title}
        rows={rows}
        empty={<Empty icon="idle" title="None" />}
        columns={[
          { heading: 'Alarm', cell: alarmName },
          { heading: 'Times', kind: 'number', cell: ({ count }) => count },
        ]}
      />
    </Card>
  );
}

/** Whether the alarms are few enough to be a help. The aims are those of ISA-18.2. */
export function AlarmFigures(): VNode {
  const resource = useResource<AlarmLoad>('alarms/load', { revision: useAlarmRevision() });
  return (
    <Loaded resource={resource}>
      {(load) => (
        <>
          <dl class="figures">
            <Figure
              label="Alarms in 30 days"
              value={load.total}
              note={load.perDay < 1 ? 'Fewer than one a day' : `${formatNumber(load.perDay)} a day`}
            />
            <Figure
              label="Most in 10 minutes"
              value={load.peakTenMinutes}
              note="Aim for 10 or fewer"
            />
            <Figure label="Floods of alarms" value={load.floods} note="Aim for none" />
            <Figure
              label="Standing for over a day"
              value={load.stale.length}
              note="Aim for fewer than 5"
            />
          </dl>
          <div class="columns">
            <Offenders
              title="Most frequent"
              hint="In the last 30 days."
              rows={load.worstOffenders}
            />
            <Offenders
              title="Coming and going"
              hint="Raised three times within an hour."
              rows={load.chattering}
            />
          </div>
        </>
      )}
    </Loaded>
  );
}
